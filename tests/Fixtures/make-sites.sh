#!/usr/bin/env bash
# Stores stopped searches with a width, several sites, a mean and weight ranges: make-sites.sh SITING FOLDER
set -euo pipefail
for problem in "$(dirname "$0")"/sites/*.toml; do
  "$1" solve "$problem" --threads 1 --time-limit 0.6s --out "$2/$(basename "$problem" .toml)"
done

# Only what is read again is kept.
find "$2" -mindepth 2 -maxdepth 2 -type f ! -name result.json -delete

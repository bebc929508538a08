#!/usr/bin/env bash
# Stores what release 1.0.0 left for problems that it measured on the map, not on the ground: make-mercator.sh SITING FOLDER
set -euo pipefail
for problem in slope area; do
  "$1" solve "$(dirname "$0")/mercator/$problem.toml" --threads 1 --time-limit 1s --out "$2/$problem"
done

# Only what is read again is kept.
find "$2" -mindepth 2 -maxdepth 2 -type f -delete
find "$2" -name checkpoint.previous -delete

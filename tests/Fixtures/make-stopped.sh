#!/usr/bin/env bash
# Stores a stopped search for each problem in a folder: make-stopped.sh SITING PROBLEMS FOLDER [LIMIT]
set -euo pipefail
for problem in "$2"/*.toml; do
  "$1" solve "$problem" --threads 1 --time-limit "${4:-0.5s}" --out "$3/$(basename "$problem" .toml)"
done

# Only what is read again is kept.
find "$3" -mindepth 2 -maxdepth 2 -type f ! -name result.json -delete

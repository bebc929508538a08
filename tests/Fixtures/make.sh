#!/usr/bin/env bash
# Stores what a release leaves on disk, for later releases to open: make.sh SITING FOLDER
# Run it once for each new format. The folder of a released format is never made again.
set -euo pipefail
siting=$1 folder=$2 inputs=$(dirname "$0")/inputs
join="--join @$folder/seed/join.txt"
for problem in "$inputs"/*.toml; do
  # On two threads, two scenarios are unfinished at once.
  [[ $problem == */scenarios.toml ]] && threads=2 || threads=1
  "$siting" solve "$problem" --threads $threads --time-limit 0.4s --out "$folder/$(basename "$problem" .toml)"
done

"$siting" seed --data "$folder/seed" --port 0 --threads 1 > /dev/null &
until [ -f "$folder/seed/join.txt" ]; do sleep 0.2; done
for problem in "$inputs"/*.toml; do
  "$siting" solve "$problem" $join --json > /dev/null
  "$siting" solve "$problem" $join --json --time-limit 0.5s > /dev/null
done

# Only what is read again is kept.
find "$folder" -mindepth 2 -maxdepth 2 -type f ! -path "*/seed/*" ! -name result.json -delete

# One job is forgotten, and one is left running on a drained seed.
job=$("$siting" solve "$inputs/cover.toml" $join --detach)
"$siting" cancel "$job" $join
"$siting" forget "$job" $join
"$siting" solve "$inputs/cover.toml" $join --detach --priority high
"$siting" drain seed $join
kill $!
wait

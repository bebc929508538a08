#!/usr/bin/env bash
# Stores what release 1.0.0 left for problems that it rounded or prepared otherwise: make-doubted.sh SITING FOLDER
set -euo pipefail
siting=$1 folder=$2 inputs=$(dirname "$0")/money
join="--join @$folder/seed/join.txt"
for problem in weighted singles tenths; do
  "$siting" solve "$inputs/$problem.toml" --threads 1 --time-limit 1s --out "$folder/$problem"
done

"$siting" seed --data "$folder/seed" --port 0 --threads 1 > /dev/null &
until [ -f "$folder/seed/join.txt" ]; do sleep 0.2; done
for problem in "$inputs"/*/problem.toml; do
  "$siting" solve "$problem" $join --json > /dev/null
done
kill $!
wait

# Only what is read again is kept.
find "$folder" -mindepth 2 -maxdepth 2 -type f ! -path "*/seed/*" -delete
find "$folder" -name checkpoint.previous -delete

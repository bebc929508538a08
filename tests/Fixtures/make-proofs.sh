#!/usr/bin/env bash
# Stores a result and its certificate for each problem in a folder, beside it: make-proofs.sh SITING FOLDER
set -euo pipefail
for problem in "$2"/*.toml; do
  "$1" solve "$problem" --threads 1 --certificate --out "${problem%.toml}"
done

# Only what is read again is kept.
find "$2" -mindepth 2 -maxdepth 2 -type f ! -name result.json ! -name proof.sitingproof -delete

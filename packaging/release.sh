#!/usr/bin/env bash
# Builds all that a release ships into artifacts/release, with their checksums: release.sh [PLATFORM...]
set -euo pipefail
cd "$(dirname "$0")/.."
rm -rf artifacts/release artifacts/archives
dotnet pack -o artifacts/release
packaging/archives.sh "$@"
python3 packaging/qgis/make_zip.py
mv artifacts/archives/* artifacts/release
cd artifacts/release
sha256sum -- * > SHA256SUMS
cat SHA256SUMS

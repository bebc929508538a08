#!/usr/bin/env bash
# Builds archives that need no .NET into artifacts/archives: archives.sh [PLATFORM...]
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- linux-x64 linux-arm64 win-x64 osx-x64 osx-arm64
version=$(dotnet msbuild src/Cli -getProperty:Version)
mkdir -p artifacts/archives
out=$PWD/artifacts/archives work=$(mktemp -d) failed=()
trap 'rm -rf "$work"' EXIT

for platform in "$@"; do
  name=siting-$version-$platform
  if ! dotnet publish src/Cli -c Release -r "$platform" --self-contained -p:DebugType=none -o "$work/$name"; then
    failed+=("$platform")
    continue
  fi
  rm -f "$work/$name"/*.xml "$out/$name".*
  git ls-files -z README.md CHANGELOG.md CONTRIBUTING.md docs examples hocon ':!examples/generator' | xargs -0 cp --parents -t "$work/$name"

  # The runtime travels with the program, and so do its licences.
  packages=$(dotnet msbuild src/Cli -getProperty:NuGetPackageRoot)
  for pack in netcore aspnetcore; do
    folder=$(printf '%s\n' "$packages/microsoft.$pack.app.runtime.$platform"/* | sort -V | tail -1)
    find "$folder" -maxdepth 1 \( -iname 'license*' -o -iname 'third-party*' \) -exec cat {} + > "$work/$name/NOTICES-$pack.txt"
  done

  if [[ $platform == win-* ]]; then
    (cd "$work" && python3 -m zipfile -c "$out/$name.zip" "$name")
  else
    tar -C "$work" -czf "$out/$name.tar.gz" "$name"
  fi
  rm -rf "${work:?}/$name"
done

ls "$out"
[ ${#failed[@]} -eq 0 ] || { echo "Not built: ${failed[*]}. See above; the platform's runtime pack may not be available." >&2; exit 1; }

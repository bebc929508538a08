#!/usr/bin/env bash
# Runs under Wine what can be run of the Windows archive: wine.sh [ARCHIVE.zip]
# Wine cannot import the cluster's elliptic-curve key, so no seed or node connects here.
set -uo pipefail
cd "$(dirname "$0")/.."
if [ $# -eq 0 ]; then
  packaging/archives.sh win-x64 || exit
  set -- "artifacts/archives/siting-$(dotnet msbuild src/Cli -getProperty:Version)-win-x64.zip"
fi
work=$(mktemp -d) failed=0
export WINEPREFIX=$work/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree=n,b;mshtml=" DOTNET_ROOT=
trap 'wineserver -k; wineserver -w; rm -rf "$work"' EXIT
python3 -m zipfile -e "$1" "$work"
program=$(echo "$work"/siting-*/siting.exe)
cd "$work"
wineboot --init > /dev/null 2>&1

# check NAME PATTERN ARGUMENT...: what the program prints must match.
check() {
  local name=$1 pattern=$2
  shift 2
  timeout -s KILL 120 wine "$program" "$@" > said 2>&1 < /dev/null
  if grep -qE "$pattern" said; then echo "ok      $name"; else echo "FAILED  $name"; head -5 said; failed=1; fi
}

for model in site cover undesirable; do
  check "init $model" problem.toml init $model $model
  check "solve $model" '^Proved' solve $model/problem.toml --out $model/out
  check "evaluate $model" '"valid": true' evaluate $model/problem.toml $model/out/result.json --json
done

check "stop with a checkpoint" 'with --resume' solve undesirable/problem.toml --out stopped --time-limit 0.01s
check "resume" '^Proved' solve undesirable/problem.toml --out stopped --resume

join=siting://0123456789abcdef@127.0.0.1:1
check "ask about the owner" 'Taking no work until this PC is idle' node --join $join --when-idle 1s
check "show a service" 'sc.exe create SitingNode' service install node --join $join --name 'pc "7"' --print
check "no service yet" 'is not installed' service status node
check "install a service" 'The service SitingNode is|this step failed: Run: sc.exe (sidtype|start)' service install node --join $join
check "report it" 'SitingNode is (running|starting|stopped)' service status node
check "remove it" 'is not installed' service remove node
exit $failed

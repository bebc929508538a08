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
  timeout -s KILL 60 wine "$program" "$@" > said 2>&1 < /dev/null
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

# Wine's sc.exe has no config, and fails with 1 where Windows says that there is no such service. The node that is started
# here waits for its join string, which the step after config would have written.
check "create a service" 'this step failed: Run: sc.exe config' service install node --join $join
check "find it stopped" 'SitingNode is stopped' service status node
wineserver -k; wineserver -w; wineserver -p
wine net start SitingNode > /dev/null 2>&1
check "find it running" 'SitingNode is running' service status node
check "remove it" 'this step failed: Run: sc.exe query' service remove node
exit $failed

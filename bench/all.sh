#!/usr/bin/env bash
# Measures all of docs/performance.md with one build, into one log for each part: all.sh [PART...]
# SITING_EARLIER names a built release 1.0.0, and SITING_PYTHON a Python that has scipy.
set -uo pipefail
cd "$(dirname "$0")/.."
out=artifacts/bench cases=../shared/cases
mkdir -p $out
[ -d $out/cli ] || dotnet publish src/Cli -c Release -o $out/cli || exit
[ -d $out/bin ] || dotnet build bench -c Release -o $out/bin || exit

bench() { $out/bin/Siting.Bench "$@" --siting "$PWD/$out/cli/siting"; }

# The drawn problems that took over 10 s.
slow() { awk '/^[0-9]+, / && $NF == "s" && $(NF - 1) > 10 { print $1 + 0 }' $out/cliffs.log; }

measure() {
  case $1 in
    site | cover | undesirable) bench compare $cases "$1-*" --tier core ;;
    hard-sites) bench compare $cases 'site-*' --tier hard --limit 60 --alone ;;
    hard-points) bench compare $cases 'cover-*' 'undesirable-*' --tier hard --limit 60 ;;
    methods) bench methods $cases 'cover-*' --tier core ;;
    against) bench against "$SITING_EARLIER" $cases --tier core ;;
    against-largest) bench against "$SITING_EARLIER" $cases site-wake-10100-w1000 ;;
    cliffs) bench cliffs 2000 200 --keep $out/drawn ;;
    cliffs-earlier) for seed in $(slow); do $out/bin/Siting.Bench cliffs "$seed" 1 --siting "$SITING_EARLIER" | sed -n 1p; done ;;
    restarts) bench restarts $(slow | sed "s|.*|$out/drawn/&/problem.toml|") $cases/{site-wake-10100-w1000,cover-uniform700-22-16,cover-manhattan-two-level,undesirable-yang-p1}.toml --limit 20 ;;
    *) bench target "$1" ;;
  esac
}

# A part that has its log is not run again, so a run that was cut off can go on.
run() {
  for part in "$@"; do
    [ -f "$out/$part.log" ] && continue
    local started=$SECONDS
    measure "$part" > "$out/$part.draft" 2>&1 && mv "$out/$part.draft" "$out/$part.log"
    echo "$part: $([ -f "$out/$part.log" ] && echo done || echo FAILED) in $((SECONDS - started)) s"
  done
}

if [ $# -gt 0 ]; then
  run "$@"
  exit
fi

# These use one thread, so two run at a time.
run site certificates &
run cover undesirable hard-sites hard-points methods against against-largest site-rules buildable two-stage questions province large-cover plan
wait
run start-up time-limits large-access cliffs cliffs-earlier restarts threads explore prepare outputs roads reading
run cluster checkpoints sharing guest burst soak

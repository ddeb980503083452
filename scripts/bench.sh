#!/usr/bin/env bash
# Builds what a benchmark times, then runs it. Paths stay relative to the caller's folder.
source "$(dirname "$0")/tools.sh"

case " $* " in
  *" --help "* | *" -h "*) need_node_modules ;;
  " page "*)
    need_browsers
    "$root/scripts/build.sh" site >&2
    cd "$root"
    exec node tests/browser/bench.mjs "${@:2}"
    ;;
  *" --browser "*)
    need_browsers
    "$root/scripts/build.sh" npm site >&2
    ;;
  *" --native "*)
    need_node_modules
    [[ " $* " == *" --alone "* ]] || need_python scip pyscipopt==6.3.0
    "$root/scripts/build.sh" cli >&2
    ;;
  *) "$root/scripts/build.sh" npm >&2 ;;
esac
NDSR_BIN=$CARGO_TARGET_DIR/release/ndsr exec node "$root/bench/main.js" "$@"

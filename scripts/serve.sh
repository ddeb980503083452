#!/usr/bin/env bash
# Builds the page, serves it on localhost and rebuilds it when a file changes.
source "$(dirname "$0")/tools.sh"
cd "$root"

need_trunk
# A release build, since the solver is many times slower without it. Trunk prints the address.
for_wasm trunk serve --release --offline "$@"

#!/usr/bin/env bash
# The release builds: the site in dist/, the npm package in pkg/ and the command line.
source "$(dirname "$0")/tools.sh"
cd "$root"

build_site() {
  need_trunk
  for_wasm trunk build --release --offline --locked --public-url ./
}

build_npm() {
  need_wasm_tools
  for_wasm cargo rustc --locked --profile solver --lib --crate-type cdylib --target $WASM \
    --no-default-features --features js
  node scripts/package.js "$CARGO_TARGET_DIR/$WASM/solver/ndsr.wasm"
}

build_cli() {
  need_rust
  cargo build --locked --release --bin ndsr
}

(($#)) || set -- site npm cli
for target; do
  [[ $(type -t "build_$target") == function ]] ||
    fail "unknown target \"$target\"; choose from site, npm, cli"
  say "Building $target"
  "build_$target"
done

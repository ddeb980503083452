#!/usr/bin/env bash
# Every check, in stages from the quickest to the slowest.
source "$(dirname "$0")/tools.sh"
cd "$root"

test_lint() {
  need_linters
  cargo fmt --check
  # Only a build with every feature can tell which code is unused.
  cargo clippy --locked --all-targets --all-features -- -D warnings
  cargo clippy --locked -- -D warnings
  cargo clippy --locked --no-default-features -- -D warnings
  for features in web worker js; do
    for_wasm cargo clippy --locked --target $WASM --no-default-features --features $features \
      -- -D warnings
  done
  RUSTDOCFLAGS="-D warnings" cargo doc --locked --lib --no-deps
  shellcheck dev .ci/run scripts/*.sh
  eslint --max-warnings 0 .
  tsc -p tsconfig.json
  tsc -p tsconfig.worker.json
  stylelint 'www/**/*.css'
  ruff format --no-cache --check .
  ruff check --no-cache .
  mypy --cache-dir "$NDSR_CACHE/mypy" bench
}

test_native() {
  need_rust
  cargo test --locked
}

# The tests that run under Node call the native command line as NDSR_BIN.
node_test() {
  need_node_modules
  cargo build --locked --bin ndsr
  NDSR_BIN=$CARGO_TARGET_DIR/debug/ndsr node --test --test-concurrency=2 --test-reporter=spec "$@"
}

# The release builds mostly use one core, so a full run makes them beside the first stages.
builder=
build_ahead() {
  need_trunk
  build_log=$(mktemp)
  # A process group of its own lets a failed stage end the builds too.
  set -m
  scripts/build.sh npm site >"$build_log" 2>&1 </dev/null &
  builder=$!
  set +m
  trap '[[ -z $builder ]] || kill -- "-$builder" 2>/dev/null; rm -f "$build_log"' EXIT
}

# Builds a release target unless that is done or under way.
built=" "
build_once() {
  if [[ -n $builder ]]; then
    local status=0
    wait "$builder" || status=$?
    builder=
    cat "$build_log" >&2
    ((status == 0)) || fail "the release builds failed"
    built+="npm site "
  fi
  [[ $built == *" $1 "* ]] || scripts/build.sh "$1"
  built+="$1 "
}

test_wasm() {
  build_once npm
  node_test tests/wasm/*.test.mjs
}

test_browser() {
  need_browsers
  build_once site
  node_test tests/browser/*.test.mjs
}

test_packages() {
  need_browsers
  build_once npm
  build_once site
  node_test tests/packages/*.test.mjs
}

if (($# == 0)); then
  set -- lint native wasm browser packages
  need_linters
  build_ahead
fi
[[ -n ${NDSR_SHARED:-} ]] || say "NDSR_SHARED is not set: tests on published files will be skipped"
for stage; do
  [[ $(type -t "test_$stage") == function ]] ||
    fail "unknown stage \"$stage\"; choose from lint, native, wasm, browser, packages"
  say "Stage $stage"
  started=$SECONDS
  "test_$stage"
  say "Stage $stage passed in $((SECONDS - started)) s"
done

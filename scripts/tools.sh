# shellcheck shell=bash
# Finds or installs the tools. Each need_* function does nothing when its tools are present.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export NDSR_CACHE=${NDSR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ndsr}
export PATH="$NDSR_CACHE/tools/bin:$root/node_modules/.bin:$PATH"
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}

readonly WASM=wasm32-unknown-unknown
readonly TRUNK_VERSION=0.21.14
# Settings that `for_wasm` adds to a command's environment.
wasm_environment=()

say() { printf '==> %s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null; }
fail() {
  printf 'error: %s\n' "$*" >&2
  exit 2
}

# Installs those of the named Debian packages that are missing.
apt_install() {
  have apt-get || fail "install these with your package manager, then try again: $*"
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  for package; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  say "Installing ${missing[*]}"
  "${apt[@]}" update >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2
}

need_rust() {
  have cargo || fail "Rust is missing; install it with rustup, then try again"
}

need_wasm_target() {
  need_rust
  [[ -d $(rustc --print target-libdir --target $WASM) ]] && return
  say "Adding the $WASM target"
  have rustup && rustup target add $WASM >&2 && return
  say "rustup cannot add it, so Debian's compiler will build the standard library from source"
  use_debian_rust_for_wasm
}

use_debian_rust_for_wasm() {
  local shim=$NDSR_CACHE/debian-rust linker llvm
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy
  linker=$(rustc --print target-libdir)/../bin/rust-lld
  if [[ ! -x $linker ]]; then
    llvm=$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
    apt_install "lld-$llvm"
    linker=/usr/lib/llvm-$llvm/bin/wasm-ld
  fi
  mkdir -p "$shim"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$shim"
  wasm_environment=(
    "PATH=$shim:$PATH"
    RUSTC_BOOTSTRAP=1
    "CARGO_UNSTABLE_BUILD_STD=std,panic_abort"
    "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker"
  )
}

# Runs a command that compiles for wasm32, after `need_wasm_target`.
for_wasm() { env ${wasm_environment[@]+"${wasm_environment[@]}"} "$@"; }

# Tools are built unoptimised, which takes a fraction of the time and runs fast enough.
cargo_install() {
  say "Building $1, once; this takes several minutes"
  cargo install --debug --force --root "$NDSR_CACHE/tools" "$@"
}

need_wasm_bindgen() {
  local version
  # The tool and the crate must be of one version.
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$root/Cargo.lock")
  [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $version" ]] ||
    cargo_install wasm-bindgen-cli --version "$version" --bin wasm-bindgen
}

need_node_modules() {
  have npm || fail "Node.js 20 or later is missing; install it, then try again"
  local stamp=$root/node_modules/.installed-lock.json
  cmp -s "$root/package-lock.json" "$stamp" && return
  say "Installing the npm packages"
  (cd "$root" && npm ci >&2 && cp package-lock.json "$stamp")
}

# The compiler, wasm-bindgen and wasm-opt.
need_wasm_tools() {
  need_wasm_target
  need_wasm_bindgen
  need_node_modules
}

need_trunk() {
  need_wasm_tools
  have trunk || cargo_install trunk --version $TRUNK_VERSION --locked --no-default-features
  # Trunk runs offline so that it uses the tools above; it then cannot fetch crates either.
  (cd "$root" && cargo fetch --locked && for_wasm cargo fetch --locked --target $WASM)
}

need_browsers() {
  have chromium || have chromium-browser || have google-chrome ||
    apt_install chromium fonts-dejavu-core
  have firefox-esr || have firefox || apt_install firefox-esr
}

# need_python NAME REQUIREMENT...: puts a virtual environment of that name on the PATH.
need_python() {
  local venv=$NDSR_CACHE/python-$1
  shift
  if [[ $(cat "$venv/requirements" 2>/dev/null) != "$*" ]]; then
    say "Installing $*"
    python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet "$@" >&2
    echo "$*" >"$venv/requirements"
  fi
  PATH="$venv/bin:$PATH"
}

need_linters() {
  need_wasm_target
  need_node_modules
  cargo fmt --version &>/dev/null || rustup component add rustfmt
  cargo clippy --version &>/dev/null || rustup component add clippy
  have shellcheck || apt_install shellcheck
  need_python lint ruff==0.17.8 mypy==2.5.0
}

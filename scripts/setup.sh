# Sourced by the other scripts. Each function installs what it finds missing, and says so first.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

TRUNK_VERSION=0.21.14
WASM=wasm32-unknown-unknown
TOOLS="${XDG_CACHE_HOME:-$HOME/.cache}/shiftwork/tools"
export PATH="$TOOLS/bin:$PWD/node_modules/.bin:$PATH"
wasm_environment=()

say() { printf '==> %s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
has() { command -v "$1" >/dev/null; }

apt_install() {
  has apt-get || return 1
  local sudo=
  [ "$(id -u)" = 0 ] || sudo=sudo
  say "Installing Debian packages: $*"
  $sudo apt-get update -qq && $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@"
}

# The tools only pack what the compiler made, so they are built for a quick install.
cargo_tool() {
  local program=$1 version=$2
  shift 2
  [ "$("$program" --version 2>/dev/null)" = "$program $version" ] && return
  say "Building $program $version into $TOOLS (a few minutes, once)"
  CARGO_PROFILE_RELEASE_LTO=false CARGO_PROFILE_RELEASE_OPT_LEVEL=1 \
    cargo install --force --root "$TOOLS" --version "$version" "$@"
}

# Debian's compiler has no library for the browser either, but it has the sources to build one.
use_debian_rust() {
  local packages=(rustc-web cargo-web rust-web-src rust-web-clippy lld-22)
  dpkg -s "${packages[@]}" >/dev/null 2>&1 || apt_install "${packages[@]}" ||
    fail "Rust's $WASM target is missing. Install rustup (https://rustup.rs) and try again."
  mkdir -p "$TOOLS/debian"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$TOOLS/debian"
  wasm_environment=(
    "PATH=$TOOLS/debian:$PATH" "CARGO_TARGET_DIR=$PWD/target/debian" RUSTC_BOOTSTRAP=1
    CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
  )
}

need_wasm_target() {
  if [ -n "${SHIFTWORK_DEBIAN_RUST:-}" ]; then
    use_debian_rust
  elif [ ! -d "$(rustc --print target-libdir --target $WASM)" ]; then
    say "Adding Rust's $WASM target"
    rustup target add $WASM || use_debian_rust
  fi
}

need_site_tools() {
  has cargo || fail "Shiftwork needs Rust 1.88 or later: https://rustup.rs"
  has npm || fail "Shiftwork needs Node.js 20.19 or later: https://nodejs.org"
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
    say "Installing the npm packages"
    npm ci --no-audit --no-fund
  fi
  cargo_tool trunk $TRUNK_VERSION --locked trunk
  local bindgen
  bindgen=$(grep -A1 -x 'name = "wasm-bindgen"' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
  cargo_tool wasm-bindgen "$bindgen" --bin wasm-bindgen wasm-bindgen-cli
  need_wasm_target
  # Trunk wants to find what it is told to ignore.
  mkdir -p web/generated
}

# Sets CHROMIUM, unless the browser is Playwright's own.
need_chromium() {
  local name
  for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome; do
    CHROMIUM=$(command -v "$name") && export CHROMIUM && return
  done
  if grep -qsx ID=debian /etc/os-release && apt_install chromium; then
    export CHROMIUM=/usr/bin/chromium
  else
    say "Installing Playwright's Chromium"
    playwright install chromium
  fi
}

need_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 || rustup component add rustfmt clippy
}

# Runs a command with whichever compiler can build for the browser.
for_wasm() { env ${wasm_environment[@]+"${wasm_environment[@]}"} "$@"; }

# `--offline` makes Trunk take the tools above. It forbids Cargo the network too, hence the fetch.
trunk_release() {
  for_wasm cargo fetch --locked --target $WASM
  for_wasm trunk "$@" --release --offline --locked
}

# Shared by scripts/run and scripts/test, which source it from the repository's root.
# shellcheck shell=bash

BUILD_PACKAGES=(
  build-essential curl pkg-config nasm libheif1
  libwebkit2gtk-4.1-dev libgtk-3-dev librsvg2-dev libssl-dev libxdo-dev
  gstreamer1.0-plugins-base gstreamer1.0-plugins-good gstreamer1.0-plugins-bad gstreamer1.0-libav
)

say() { printf '%s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null 2>&1; }

need_toolchains() {
  if ! have cargo && [[ -x "$HOME/.cargo/bin/cargo" ]]; then PATH="$HOME/.cargo/bin:$PATH"; fi
  have cargo || { say "Postil is built with Rust. Install it from https://rustup.rs and try again."; exit 1; }
  have npm || { say "Postil's interface is built with Node 20.19 or later. Install it and try again."; exit 1; }
}

# Installs those of the named Debian packages that are missing.
install_packages() {
  if ! have apt-get; then
    name_packages "$@"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
      grep -qx installed || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    have sudo || { say "As root, run: apt-get install ${missing[*]}"; exit 1; }
    as_root=(sudo)
  fi
  say "Installing ${missing[*]}"
  # One unreachable source need not stop the rest. Standard output is kept for Postil's results.
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Without apt, says what is needed if the build's own tools are not all there.
name_packages() {
  if [[ "$(uname)" == Linux ]]; then
    have cc && have nasm && pkg-config --exists webkit2gtk-4.1 2>/dev/null && return
    say "Install your system's equivalents of these Debian packages, then try again: $*"
  else
    have cc && have nasm && return
    say "Install a C compiler (on macOS: xcode-select --install) and nasm, then try again."
  fi
  exit 1
}

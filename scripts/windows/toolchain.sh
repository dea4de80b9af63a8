# Builds for Windows from Debian. Sourced from the repository's root, after scripts/setup.sh.
# shellcheck shell=bash

CROSS_PACKAGES=(gcc-mingw-w64-x86-64-posix g++-mingw-w64-x86-64-posix nasm nsis zip)

# Sets `windows_target`, and `windows_build`, the folder that the programs will be in.
set_up_windows_toolchain() {
  have apt-get || { say "Postil's packages for Windows are built on Debian. On Windows, use: cargo install --path . --locked"; exit 1; }
  need_toolchains
  install_packages build-essential "${CROSS_PACKAGES[@]}"
  windows_target=x86_64-pc-windows-gnu
  windows_build="$target/windows/$windows_target/release"
  windows_environment=()
  if [[ -d "$target/windows/rust" ]] || ! rustup target add "$windows_target" >/dev/null 2>&1; then use_debians_rust; fi
}

# Where rustup has no standard library for Windows, it is compiled from Debian's sources with Debian's compiler.
# Both are only unpacked, so the usual toolchain stays as it is.
use_debians_rust() {
  local folder="$target/windows/rust" package
  if [[ ! -x "$folder/rustc" ]]; then
    say "rustup cannot add $windows_target, so Debian's Rust is used for it."
    install_packages libedit2 libxml2 libz3-4
    mkdir -p "$folder"
    needs() { apt-cache depends "$1" | awk -v name="^$2" '$1 == "Depends:" && $2 ~ name { print $2 }'; }
    package="$(needs libstd-rust-web-dev libstd-rust-web)"
    (cd "$folder" && apt-get download rustc-web rust-web-src libstd-rust-web-dev "$package" "$(needs "$package" libllvm)") >&2
    for package in "$folder"/*.deb; do dpkg -x "$package" "$folder" && rm "$package"; done
    printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" --sysroot "%s" "$@"\n' \
      "$folder/usr/lib/$(gcc -print-multiarch)" "$folder/usr/bin/rustc" "$folder/usr" >"$folder/rustc"
    chmod +x "$folder/rustc"
  fi
  windows_environment=(RUSTC="$folder/rustc" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind,test)
}

# windows_cargo COMMAND [ARGUMENT…]
windows_cargo() {
  env -u RUSTC_WORKSPACE_WRAPPER "${windows_environment[@]}" \
    cargo "$1" --release --locked --target "$windows_target" --target-dir "$target/windows" "${@:2}"
}

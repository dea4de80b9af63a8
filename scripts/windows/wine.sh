# Runs Windows's programs under Wine, for tests. Sourced after toolchain.sh.
# shellcheck shell=bash

# They share the package's libraries. Optimising Postil's own crates again would take longer than all the tests.
test_crates_for_windows() {
  local crate settings=()
  for crate in postil postil-{formats,model,net,project,store,sync,system,world}; do
    settings+=(--config "profile.release.package.$crate.opt-level=0")
  done
  settings+=(--config profile.release.package.postil-media.opt-level=1)
  # Every lock on a file goes through Wine's server, so the sync simulation runs 20 of its 1,000 seeds.
  POSTIL_SEEDS="$(seq -s , 0 19)" windows_cargo test --workspace --exclude postil-fuzz --exclude postil-command-line --tests --no-fail-fast "${settings[@]}" "$@"
}

start_wine() {
  # Without the preloader, Wine cannot reserve the addresses that Windows's programs need.
  install_packages wine wine64 wine64-preloader
  export WINEPREFIX="$target/windows/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml=' LC_ALL=C.UTF-8
  mkdir -p "$WINEPREFIX"
  # Without a server that stays, every command would wait for Wine to start.
  wineserver --kill || true
  wineserver --wait
  wineserver --persistent
  trap 'wineserver --kill' EXIT
  wineboot --init >/dev/null 2>&1
  local library="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
  [[ -f "$library" ]] || x86_64-w64-mingw32-gcc -shared -o "$library" tests/windows/bcryptprimitives.c -ladvapi32
  # Wine's desktop would otherwise start with a command, and hold that command's output open for ten seconds.
  # This one waits for ever for its input, and so keeps the desktop.
  [[ -p "$WINEPREFIX/no-input" ]] || mkfifo "$WINEPREFIX/no-input"
  wine "$POSTIL_WINDOWS_BIN" convert - >/dev/null 2>&1 <>"$WINEPREFIX/no-input" &
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
}

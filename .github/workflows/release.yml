name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-22.04, name: linux }
          # Built from Debian, as it is for the tests under Wine.
          - {
              system: ubuntu-latest,
              container: "node:22-bookworm",
              name: windows,
              argument: windows,
            }
          - { system: macos-latest, name: macos }
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/toolchains
      - run: scripts/package ${{ matrix.argument }}
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: postil-${{ matrix.name }}
          if-no-files-found: error
          path: |
            target/release/bundle/deb/*.deb
            target/release/bundle/windows/*
            target/release/bundle/dmg/*.dmg

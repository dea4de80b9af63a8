name: Test
on:
  push:
    branches: [main]
  pull_request:
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Everything: linting, licences, the crates, the command line, the window and Chromium.
          - { system: ubuntu-latest, container: "node:22-bookworm", stages: all }
          # The other tests need Linux's programs as their judges, and X11 to drive the window.
          - { system: windows-latest, stages: portable }
          - { system: macos-latest, stages: portable }
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/toolchains
      # Unsetting CI skips the tests of the corpus, which is not in the repository.
      - run: env -u CI scripts/test ${{ matrix.stages }}
        shell: bash

name: Toolchains
description: Rust, Node, and what Windows and macOS need besides
runs:
  using: composite
  steps:
    - uses: actions/setup-node@v4
      with:
        node-version: 22
    - uses: dtolnay/rust-toolchain@stable
      with:
        components: clippy, rustfmt
    - if: runner.os == 'macOS'
      run: brew install nasm
      shell: bash
    - if: runner.os == 'Windows'
      run: |
        choco install --yes nasm sqlite
        echo 'C:\Program Files\NASM' >>"$GITHUB_PATH"
      shell: bash

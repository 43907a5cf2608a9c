name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  make:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04]
        # Those that need no more than Rust, Python and micromamba. .ci/run has the rest.
        target:
          - lint
          - lint-project
          - lint-systems
          - test
          - check
          - test-unchecked
          - test-api
          - test-certificates
          - test-python
          - test-install
        include:
          - { system: macos-15, target: test }
          - { system: windows-2025, target: test }
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # test-api reads the releases.
      - uses: dtolnay/rust-toolchain@1.95.0
        with:
          components: clippy, rustfmt
      - uses: mamba-org/setup-micromamba@v3
        if: startsWith(matrix.target, 'lint-')
      - run: choco install make --no-progress
        if: runner.os == 'Windows'
      - run: make ${{ matrix.target }}

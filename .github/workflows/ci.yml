name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  make:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        # Those that need no more than Rust, Python and micromamba. .ci/run has the rest.
        target: [lint, lint-project, test, check, test-unchecked, test-api, test-certificates, test-python, test-install]
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # test-api reads the releases.
      - uses: dtolnay/rust-toolchain@stable
        with:
          components: clippy, rustfmt
      - uses: mamba-org/setup-micromamba@v2
        if: matrix.target == 'lint-project'
      - run: make ${{ matrix.target }}

# A tag such as v1.1.0 builds a wheel and a binary for each system, and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { system: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { system: macos-15, target: aarch64-apple-darwin }
          - { system: macos-15-intel, target: x86_64-apple-darwin }
          - { system: windows-2025, target: x86_64-pc-windows-msvc }
    env:
      TARGET: ${{ matrix.target }}
      # So that Windows needs no Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
      - uses: dtolnay/rust-toolchain@1.95.0
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10" # The least that the wheel allows.
      - run: pip install --requirement scripts/requirements-wheel.txt

      - name: Build against glibc 2.17
        if: runner.os == 'Linux'
        run: |
          bash scripts/build-wheel.sh "$PWD/target"
          pip install 'cargo-zigbuild>=0.21,<1'
          cargo zigbuild --release --locked -p padic-cf --target "$TARGET.2.17"
      - name: Build
        if: runner.os != 'Linux'
        run: |
          maturin build --release --locked --target "$TARGET" --out target/wheels
          cargo build --release --locked -p padic-cf --target "$TARGET"

      - name: Check the version, and recompute Table 1 with the binary and with the wheel
        run: |
          pip install target/wheels/*.whl
          python -c 'import padic_cf; assert padic_cf.expand("sqrt(19)", p=5).period == 6'
          for command in "target/$TARGET/release/padic-cf" padic-cf; do
            test "$("$command" --version)" = "padic-cf ${GITHUB_REF_NAME#v}"
            "$command" check experiments/table1.toml
          done

      - name: Pack the binary with its notices
        env:
          BINARY: ${{ runner.os == 'Windows' && 'padic-cf.exe' || 'padic-cf' }}
        run: |
          name=padic-cf-${GITHUB_REF_NAME#v}-$TARGET
          mkdir dist "$name"
          cp target/wheels/*.whl dist
          cp "target/$TARGET/release/$BINARY" README.md LICENSE-MIT LICENSE-APACHE NOTICES.txt "$name"
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile --create "dist/$name.zip" "$name"
          else
            tar -czf "dist/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  draft:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum -- padic* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes -- padic* SHA256SUMS

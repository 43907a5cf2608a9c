#!/usr/bin/env bash
# Checks that everything compiles for macOS, for Windows, and with the least Rust that Cargo.toml declares.
# Nothing is linked or run. It needs micromamba, which installs the toolchains.
set -euo pipefail
export CARGO_TARGET_DIR=$1/systems
export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false
systems=(aarch64-apple-darwin x86_64-pc-windows-msvc)
pinned=1.96.0
least=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

# The arguments are a version of Rust, and further packages.
use_rust() {
  local prefix=$CARGO_TARGET_DIR/rust-$1
  [ -x "$prefix/bin/cargo" ] || micromamba create --yes --quiet --prefix "$prefix" --channel conda-forge "rust=$1" "${@:2}"
  PATH=$prefix/bin:$PATH
}

status=0
use_rust $pinned "${systems[@]/#/rust-std-}"
for system in "${systems[@]}"; do
  echo "clippy for $system"
  # The variable keeps blake3 from calling the other system's C compiler.
  CARGO_FEATURE_PURE=1 cargo clippy --quiet --locked --workspace --all-targets --keep-going --target "$system" \
    -- -D warnings || status=1
done

use_rust "$least"
rustc --version
cargo check --quiet --locked --workspace --all-targets || status=1
exit $status

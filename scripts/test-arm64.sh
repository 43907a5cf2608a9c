#!/usr/bin/env bash
# Builds for 64-bit ARM, and runs the kernels' tests and Table 1 under qemu.
# It uses Debian's own Rust, which has the target's library as a package. .ci/run names the packages.
set -euo pipefail
export CARGO_TARGET_DIR=$1/arm64 RUSTC=/usr/bin/rustc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
# One build serves the tests and the program.
export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
options=(--locked --target aarch64-unknown-linux-gnu)

/usr/bin/cargo test "${options[@]}" --test differential --test reference
for name in table1 table1-by-definition; do
  /usr/bin/cargo run "${options[@]}" --quiet -- check "experiments/$name.toml"
done

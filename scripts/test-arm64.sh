#!/usr/bin/env bash
# Builds for 64-bit ARM, and runs the kernels' tests and Table 1 under qemu.
# It uses Debian's own Rust, which has the target's library as a package. .ci/run names the packages.
set -euo pipefail
export CARGO_TARGET_DIR=$1/arm64 RUSTC=/usr/bin/rustc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
# With -L, qemu would pair the cross compiler's loader with the system's C library, and the first thread would hang.
emulate=(timeout 1500 qemu-aarch64)
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="${emulate[*]}"
export CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0
options=(--locked --target aarch64-unknown-linux-gnu -p padic-cf-core -p padic-cf --test suite)

# One build serves the tests and the program. Emulation is slow, so it runs only the tests that reach each kernel.
/usr/bin/cargo build "${options[@]}" --bins
/usr/bin/cargo test "${options[@]}" -- a_stream_agrees turns_on_large_primes short_expansions yasutomis_60
for name in table1 table1-by-definition; do
  "${emulate[@]}" "$CARGO_TARGET_DIR/aarch64-unknown-linux-gnu/debug/padic-cf" check "experiments/$name.toml"
done

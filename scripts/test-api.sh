#!/usr/bin/env bash
# Runs the first release's own tests and documented examples of its libraries against today's.
set -euo pipefail
release=fda4f67
export CARGO_TARGET_DIR=$1
folder=$1/api
rm -rf "$folder"
mkdir -p "$folder/old" "$folder/src"
git archive $release crates/core crates/sweep | tar -x -C "$folder/old"
cp -r "$folder/old/crates/core/tests" Cargo.lock "$folder"
for name in core sweep; do
  # Only the comments are kept, so that their examples run.
  grep -rh '^ *//[/!]' "$folder/old/crates/$name/src" | sed -n '/```/,/```/s|^ *//[/!]|//!|p'
done > "$folder/src/lib.rs"

cat > "$folder/Cargo.toml" <<TOML
[package]
name = "released-api"
version = "0.0.0"
edition = "2024"

[dependencies]
padic-cf-core = { path = "$PWD/crates/core" }
padic-cf-sweep = { path = "$PWD/crates/sweep" }
num-bigint = "0.4"
num-integer = "0.1"
num-rational = "0.4"
num-traits = "0.2"
proptest = { version = "1", default-features = false, features = ["std"] }
serde = { version = "1", features = ["derive"] }
serde_json = "1"
tempfile = "3"

[profile.dev]
opt-level = 2
debug = "line-tables-only"

[workspace]
TOML
# The first quotes a hint that suggested another number. The second runs over the catalogue, which has gained
# yasutomi, whose real root goes by the spelling. Today's versions of both are in crates/core/tests/numbers.rs.
cargo test --no-fail-fast --manifest-path "$folder/Cargo.toml" -- \
  --skip each_refusal_names_its_cause --skip equal_numbers_spelt_differently_expand_alike

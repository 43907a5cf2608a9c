#!/usr/bin/env bash
# Runs each release's own tests and documented examples of its libraries against today's.
set -euo pipefail
export CARGO_TARGET_DIR=$1

# The arguments are a commit, and then those of its tests that no longer apply.
try_release() {
  local folder=$CARGO_TARGET_DIR/api/$1 name
  rm -rf "$folder"
  mkdir -p "$folder/old" "$folder/src"
  git archive "$1" crates | tar -x -C "$folder/old"
  cp -r "$folder/old/crates/core/tests" Cargo.lock "$folder"
  # This one reads the source of its own release.
  rm -f "$folder/tests/layers.rs"
  # Only the comments are kept, so that their examples run.
  grep -rh --include='*.rs' '^ *//[/!]' "$folder"/old/crates/*/src |
    sed -n '/```/,/```/s|^ *//[/!]|//!|p' > "$folder/src/lib.rs"

  cat > "$folder/Cargo.toml" <<TOML
[package]
name = "release-$1"
version = "0.0.0"
edition = "2024"

[dependencies]
padic-cf-charts = { path = "$PWD/crates/charts" }
padic-cf-core = { path = "$PWD/crates/core" }
padic-cf-paper = { path = "$PWD/crates/paper" }
padic-cf-sweep = { path = "$PWD/crates/sweep" }
allocation-counter = "0.8"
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
  shift
  local skips=()
  for name in "$@"; do skips+=(--skip "$name"); done
  cargo test --no-fail-fast --manifest-path "$folder/Cargo.toml" -- "${skips[@]}"
}

# The first quotes a hint that suggested another number. The second runs over the catalogue, which has gained
# yasutomi, whose real root goes by the spelling. Today's versions of both are in crates/core/tests/numbers.rs.
try_release fda4f67 each_refusal_names_its_cause equal_numbers_spelt_differently_expand_alike
# This quotes the algorithms that take digits, which `universal` has joined. Today's is in crates/core/tests/digits.rs.
try_release a17dd46 what_is_undefined_or_needs_a_trace_is_refused_with_the_reason

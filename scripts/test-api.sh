#!/usr/bin/env bash
# Runs each release's own tests and documented examples of its libraries against today's.
# They become modules of one program, so that today's code is compiled once.
set -euo pipefail
export CARGO_TARGET_DIR=$1
releases=(fda4f67 a17dd46 90d9f3c)
folder=$CARGO_TARGET_DIR/api

# Those that no longer apply. Today's versions are in crates/core/tests/suite.
outdated=(
  # It quotes a hint that suggested another number.
  at_fda4f67::numbers::each_refusal_names_its_cause
  # It runs over the catalogue, which has gained yasutomi, whose real root goes by the spelling.
  at_fda4f67::numbers::equal_numbers_spelt_differently_expand_alike
  # It quotes the algorithms that take digits, which `universal` has joined.
  at_a17dd46::digits::what_is_undefined_or_needs_a_trace_is_refused_with_the_reason
)

rm -rf "$folder"
mkdir -p "$folder/src"
cp Cargo.lock "$folder"
echo '#![allow(deprecated)]' > "$folder/tests.rs"
for release in "${releases[@]}"; do
  mkdir "$folder/$release"
  git archive "$release" crates | tar -x -C "$folder/$release"
  {
    echo "#[path = \"$release/crates/core/tests\"] mod at_$release {"
    for file in "$folder/$release"/crates/core/tests/*.rs; do
      name=$(basename "$file" .rs)
      # The test of layers reads the source of its own release.
      [ "$name" = layers ] || echo "#[path = \"$name.rs\"] mod $name;"
    done
    echo "}"
  } >> "$folder/tests.rs"
  # Only the comments are kept, so that their examples run.
  grep -rh --include='*.rs' '^ *//[/!]' "$folder/$release"/crates/*/src |
    sed -n '/```/,/```/s|^ *//[/!]|//!|p' > "$folder/src/at_$release.rs"
  echo "pub mod at_$release;" >> "$folder/src/lib.rs"
done

cat > "$folder/Cargo.toml" <<TOML
[package]
name = "releases"
version = "0.0.0"
edition = "2024"

[[test]]
name = "releases"
path = "tests.rs"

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
debug = false
incremental = false

# Only the arithmetic is worth optimising here.
[profile.dev.package]
padic-cf-core.opt-level = 2
num-bigint.opt-level = 2
dashu-int.opt-level = 2

[workspace]
TOML
cargo test --no-fail-fast --manifest-path "$folder/Cargo.toml" -- "${outdated[@]/#/--skip=}"

#!/usr/bin/env bash
# Fuzzes the named readers, or all, for FUZZ_SECONDS each. Needs cargo-fuzz and a C++ compiler.
set -euo pipefail
cd "$(dirname "$0")/../fuzz"
stored=../crates/sweep/tests/data/format-1

seed() {
  local corpus=corpus/$1
  mkdir -p "$corpus"
  case $1 in
    # Everything that the manual shows in backquotes.
    number | fraction) grep -oh '`[^`]*`' ../docs/expand.md | tr -d '`' | split --lines=1 - "$corpus/manual-" ;;
    rule) grep -oh '`[^`]*`' ../docs/rules.md | tr -d '`' | sed 'p; s/.*/t + round(&)/' | split --lines=1 - "$corpus/manual-" ;;
    experiment) cp ../experiments/*.toml $stored/experiment.toml "$corpus" ;;
    csv) for name in counts jobs summary; do cat $stored/$name.csv && printf '\f'; done > "$corpus/stored" ;;
    manifest) cp $stored/manifest.json "$corpus" ;;
    checkpoint) for format in 1 2; do cp $stored/../format-$format/1.journal "$corpus/$format"; done ;;
    shard) for format in 1 2; do cp $stored/../format-$format/1-of-1.shard "$corpus/$format"; done ;;
  esac
}

for target in ${@:-$(cargo fuzz list)}; do
  seed "$target"
  # With no unsafe code there is nothing for a sanitizer to find, and so no need of a nightly compiler.
  cargo fuzz run --sanitizer none "$target" -- -dict=words.dict -max_total_time="${FUZZ_SECONDS:-600}" \
    -max_len=3000 -timeout=60 -rss_limit_mb=1000 -print_final_stats=1
done

#!/usr/bin/env bash
# Installs the committed tree in each way that the manual gives, and uses the result in an empty folder.
# What is tested is that each way brings every file, so nothing is optimised.
set -euo pipefail
export CARGO_TARGET_DIR=$1/install
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

try_command() (
  mkdir "$1/empty"
  cd "$1/empty"
  "$1/bin/padic-cf" init --from table1
  "$1/bin/padic-cf" run table1.toml --set primes=5
  grep '^5,' "$checkout/results/table1/jobs.csv" | cmp - <(tail -n +2 results/table1/jobs.csv)
  "$1/bin/padic-cf" man --out man
  test -s man/padic-cf-run.1
  "$1/bin/padic-cf" completions bash | bash -n
)

cargo package --quiet --locked --workspace --exclude padic-cf-python --allow-dirty --no-verify
cd "$scratch"

echo "cargo install --git"
cargo install --quiet --locked --git "file://$checkout" --root "$scratch/git" padic-cf
try_command "$scratch/git"

echo "the packages"
version=$("$scratch/git/bin/padic-cf" --version | cut -d' ' -f2)
patches=()
for package in "$CARGO_TARGET_DIR"/package/*-"$version".crate; do
  name=$(basename "$package" "-$version.crate")
  tar -xzf "$package"
  [ "$name" = padic-cf ] || patches+=(--config "patch.crates-io.$name.path='$scratch/$name-$version'")
done
cargo install --quiet --path "padic-cf-$version" --root "$scratch/packaged" "${patches[@]}"
try_command "$scratch/packaged"

echo "pip install from git"
python3 -m venv venv
venv/bin/pip install --quiet "git+file://$checkout"
venv/bin/python -c 'import padic_cf; assert padic_cf.expand("sqrt(19)", p=5).period == 6'
try_command "$scratch/venv"
echo "all three installations work"

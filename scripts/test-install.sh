#!/usr/bin/env bash
# Installs the committed tree in each way that the manual gives, and uses the result in an empty folder.
set -euo pipefail
export CARGO_TARGET_DIR=$1
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

try_binary() {
  mkdir "$1/empty"
  cd "$1/empty"
  "$1/bin/padic-cf" table1 > table.txt
  for name in table1 table1-by-definition; do
    cmp "results/$name/jobs.csv" "$checkout/results/$name/jobs.csv"
  done
  "$1/bin/padic-cf" man --out man
  test -s man/padic-cf-run.1
  "$1/bin/padic-cf" completions bash | bash -n
}

cargo package --quiet --locked --workspace --allow-dirty --no-verify
cd "$scratch"

echo "cargo install --git"
cargo install --quiet --locked --git "file://$checkout" --root "$scratch/git" padic-cf
(try_binary "$scratch/git")

echo "the packages"
version=$("$scratch/git/bin/padic-cf" --version | cut -d' ' -f2)
patches=()
for name in padic-cf-core padic-cf-charts padic-cf-sweep padic-cf-paper padic-cf; do
  tar -xzf "$CARGO_TARGET_DIR/package/$name-$version.crate"
  [ $name = padic-cf ] || patches+=(--config "patch.crates-io.$name.path='$scratch/$name-$version'")
done
cargo install --quiet --path "padic-cf-$version" --root "$scratch/packaged" "${patches[@]}"
(try_binary "$scratch/packaged")

echo "pip install from git"
python3 -m venv venv
venv/bin/pip install --quiet "git+file://$checkout"
venv/bin/python -c 'import padic_cf; assert padic_cf.expand("sqrt(19)", p=5).period == 6'
echo "all three installations work"

#!/usr/bin/env bash
# Builds the wheel, installs it into a fresh environment beside Sage, and tests it.
set -euo pipefail
export CARGO_TARGET_DIR=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
pip wheel --quiet --no-deps --wheel-dir "$scratch" .
python -m zipfile --list "$scratch"/padic_cf-*.whl | grep licenses/NOTICES.txt > /dev/null
pip install --quiet "$scratch"/padic_cf-*-abi3-*.whl --requirement scripts/requirements-test.txt
DOT_SAGE="$scratch/sage" pytest --quiet -p no:cacheprovider crates/python/tests
(cd "$scratch" && python -m mypy.stubtest padic_cf._native)

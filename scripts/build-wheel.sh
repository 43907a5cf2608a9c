#!/usr/bin/env bash
# Builds the wheel for Linux into the folder wheels/ of the target folder, and checks that it needs only glibc 2.17.
# zig links against that old glibc, so no container is needed.
set -euo pipefail
export CARGO_TARGET_DIR=$1
tools=$CARGO_TARGET_DIR/wheel-tools
wheels=$CARGO_TARGET_DIR/wheels

[ -d "$tools" ] || python3 -m venv "$tools"
export PATH=$tools/bin:$PATH
pip install --quiet --disable-pip-version-check --requirement scripts/requirements-wheel.txt
rm -rf "$wheels"
maturin build --release --locked --zig --compatibility manylinux2014 --out "$wheels"
auditwheel show "$wheels"/*.whl | tr '\n' ' ' | grep --only-matching 'consistent with the following platform tag: *"manylinux_2_17_[^"]*"'
python -m zipfile --list "$wheels"/*-abi3-*.whl | grep licenses/NOTICES.txt

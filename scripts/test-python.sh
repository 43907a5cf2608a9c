#!/usr/bin/env bash
# Installs the wheel beside Sage, and tests it from outside the checkout.
# The arguments are the target folder and, to run their tests in place of today's, the commits of releases.
set -euo pipefail
target=$1
shift
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

bash scripts/build-wheel.sh "$target"
[ -d "$target/python-tests" ] || python3 -m venv "$target/python-tests"
export PATH=$target/python-tests/bin:$PATH DOT_SAGE=$scratch/sage PIP_DISABLE_PIP_VERSION_CHECK=1
pip install --quiet --requirement scripts/requirements-test.txt
pip install --quiet --force-reinstall "$target"/wheels/*.whl

cd "$scratch"
if [ $# = 0 ]; then
  pytest --quiet -p no:cacheprovider "$checkout/crates/python/tests"
  python -m mypy.stubtest padic_cf._native
fi
for release in "$@"; do
  mkdir "$release"
  git -C "$checkout" archive "$release" | tar -x -C "$release"
  pytest --quiet -p no:cacheprovider "$release/crates/python/tests"
done

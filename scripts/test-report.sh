#!/usr/bin/env bash
# Compiles a report's LaTeX and opens its page in Chromium, with labels that would break either if left unescaped.
set -euo pipefail
padic_cf=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cat > labels.toml <<'TOML'
title = '50% of $x_1^2$ & {more} \input{missing} </title>'
primes = { from = 3, to = 200 }
radicands = { from = 1, to = 100 }
algorithms = [
  { name = "alg5", label = "<script>document.body.remove()</script>" },
  { name = "alg6", label = "=1+1; [α] é ~#|" },
]
TOML
"$padic_cf" run labels.toml
"$padic_cf" report results/labels > /dev/null
cd results/labels/report

pdflatex -halt-on-error -interaction=nonstopmode table.tex > latex.log 2>&1 || { cat latex.log; exit 1; }

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking)
flags+=(--disable-component-update --disable-sync --user-data-dir="$scratch/profile")
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
"${CHROMIUM:-chromium}" "${flags[@]}" --dump-dom "file://$PWD/index.html" > dom.html 2> chromium.log || { cat chromium.log; exit 1; }

test "$(grep -o '<svg' dom.html | wc -l)" = 4
grep -q '<th>&lt;script&gt;document.body.remove()&lt;/script&gt;</th>' dom.html
if grep -E '<script|src=|href="[^d]' dom.html; then exit 1; fi
echo "the table compiles, and the page opens with its four figures"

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
max_steps = 200
measures = ["valuations"]
algorithms = [
  "browkin1",
  { name = "murru", latex_label = '$\lfloor\alpha\rfloor_{s,t}$' },
  { name = "rule_1", rule = "if(v >= 0 and abs(m) <= 1/2, sbar, tbar)" },
  { name = "alg5", label = "<script>document.body.remove()</script>" },
  { name = "alg6", label = "=1+1; [α] é ~#|" },
]
TOML
cat > one.toml <<'TOML'
latex_title = '$\sqrt{k^2+p}$'
primes = 7
family = "sqrt(k^2 + p)/c_1"
variables = { k = { from = 1, to = 50 }, c_1 = 1 }
algorithms = "alg6"
TOML

compile() {
  pdflatex -halt-on-error -interaction=nonstopmode "$1" > latex.log 2>&1 || { cat latex.log; exit 1; }
  if grep Overfull latex.log; then exit 1; fi
}

for name in one labels; do
  "$padic_cf" run "$scratch/$name.toml" --out "$scratch/$name"
  "$padic_cf" report "$scratch/$name" > /dev/null
  cd "$scratch/$name/report"
  # A period of many lines, which must break.
  "$padic_cf" expand 'sqrt(100003)' -p 7 -a lagrange --format latex | head -1 > period.txt
  sed -i 's|^\\end{document}|\\begin{flushleft}$\\input{period.txt}$\\end{flushleft}&|' article.tex
  compile article.tex
  for part in table-*.tex *.svg; do grep -q "(./${part%.*}.tex" <(tr -d '\n' < latex.log); done
done
pdflatex -halt-on-error -interaction=nonstopmode table.tex > latex.log 2>&1 || { cat latex.log; exit 1; }

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking)
flags+=(--disable-component-update --disable-sync --user-data-dir="$scratch/profile")
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
"${CHROMIUM:-chromium}" "${flags[@]}" --dump-dom "file://$PWD/index.html" > dom.html 2> chromium.log || { cat chromium.log; exit 1; }

test "$(grep -o '<svg' dom.html | wc -l)" = "$(find . -name '*.svg' | wc -l)"
grep -q '<th>&lt;script&gt;document.body.remove()&lt;/script&gt;</th>' dom.html
if grep -E '<script|src=|href="[^d]' dom.html; then exit 1; fi
echo "the articles compile, and the page opens with all its figures"

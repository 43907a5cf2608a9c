#!/usr/bin/env bash
# Compiles everything that the program writes in LaTeX, in three page layouts, and opens a report's page in Chromium.
# A second argument names a folder in which to keep the pages, to look at. ONLY may name some of the experiments.
set -euo pipefail
padic_cf=$1
if [ $# -gt 1 ]; then
  mkdir -p "$2" && cd "$2"
else
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  cd "$scratch"
fi

# Labels that would break LaTeX or HTML if left unescaped, 45 primes, a long rule, and periods that diverge.
cat > labels.toml <<'TOML'
title = '50% of $x_1^2$ & {more} \input{missing} </title> √D ≤ 10, ℚ₅, Petrović, Erdős, Wałęsa, Đặng'
primes = { from = 3, to = 200 }
radicands = { from = 1, to = 100 }
max_steps = 200
algorithms = [
  { name = "browkin1", exclude_multiples_of_p = true, exclude_misaligned_repeats = true },
  { name = "murru", latex_label = '$\lfloor\alpha\rfloor_{s,t}$', max_steps = [{ primes_to = 31, steps = 500 }, { steps = 200 }] },
  { rule = "if(v >= 0 and abs(m) <= 1/2, s + p*round((m - s)/p), if(v < -5 or abs(m) > 1000, t, t + round(m - t)))" },
  { rule = "tbar" },
  { name = "alg5", label = "<script>document.body.remove()</script>" },
  { name = "alg6", label = "=1+1; [α] é ~#|" },
  { name = "alg4", label = "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW" },
]
TOML
cat > family.toml <<'TOML'
latex_title = '$k+\sqrt{2}$'
primes = 524287
family = "k + sqrt(2)/c_1"
variables = { k = { from = "10^30", to = "10^30 + 20" }, c_1 = 1 }
algorithms = ["alg6", "lagrange"]
TOML
cat > all.toml <<'TOML'
primes = { from = 100000, to = 100300 }
radicands = { from = 1, to = 12 }
max_steps = 100
algorithms = "all"
TOML
cat > many-primes.toml <<'TOML'
primes = { from = 3, to = 9000 }
radicands = { from = 1, to = 12 }
max_steps = 10
algorithms = ["murru", "alg5"]
write_jobs = false
TOML
cat > fractions.toml <<'TOML'
primes = [3, 5]
numerators = { from = -20, to = 20 }
denominators = [1, 2, 4, 7]
algorithms = ["browkin1", "ruban", "mrs1", "cycle:sbar,tbar,t"]
TOML
cat > parameters.toml <<'TOML'
primes = [29, 97]
radicands = { from = 1, to = 40 }
max_steps = 100
algorithms = [{ name = "bound", rule = "if(v >= e and abs(m) <= c, sbar, tbar)", parameters = { c = ["1/8", "1/2", 2, 8, 32], e = [0, 1] } }]
TOML
cat > random.toml <<'TOML'
primes = 3
family = "random(k)"
variables = { k = { from = 1, to = 20 } }
max_steps = 200
algorithms = ["browkin1", "schneider", "murru"]
measures = ["valuations"]
TOML

compile() {
  pdflatex -halt-on-error -interaction=nonstopmode "$1" > "$1.out" 2>&1 || { tail -40 "$1.out"; exit 1; }
  if grep -E -A3 'Overfull|Float too large|Missing character' "$1.log"; then
    echo "$PWD/$1.tex does not fit its page" >&2
    exit 1
  fi
}

compile_each_layout() {
  local layout
  for layout in 'one [11pt]{article}' 'two [11pt,twocolumn]{article}' 'ams {amsart}'; do
    sed "s/^\\\\documentclass{article}/\\\\documentclass${layout#* }/" article.tex > "${layout%% *}.tex"
    cmp -s article.tex "${layout%% *}.tex" && exit 1
    compile "${layout%% *}"
  done
}

for name in ${ONLY-labels family all many-primes fractions parameters random}; do
  "$padic_cf" run "$name.toml" --out "$name"
  "$padic_cf" report "$name" > /dev/null 2> "$name.said" || { cat "$name.said"; exit 1; }
  (
    cd "$name/report"
    compile_each_layout
    compile table
    for part in *.svg $(find . -name 'table-*.tex'); do grep -q "${part%.*}.tex" <(tr -d '\n' < one.log); done
  )
done
[ -z "${ONLY:-}" ] || exit 0
if pdftotext labels/report/one.pdf - | grep 'U+'; then exit 1; fi

mkdir -p commands
(
  cd commands
  "$padic_cf" expand 'sqrt(19)' -p 5 -a browkin1 --max-steps 5000 --no-quotients --plot growth.tex > /dev/null
  latex() { "$padic_cf" "${@:2}" --format latex > "$1.tex"; }
  latex short expand 'sqrt(19)' -p 5 -a murru
  latex long expand 'sqrt(100003)' -p 7 -a lagrange
  latex wide expand 'sqrt(2)' -p 97 -a alg6
  latex finite expand '3^200/7' -p 5
  latex numerators expand 'sqrt(19)' -p 5 -a schneider --terms 60
  latex steps expand 'sqrt(19)' -p 5 -a browkin1 --max-steps 150 --steps
  latex both expand 'sqrt(6)' -p 97 -a murru --terms 80 --steps --convergents
  latex approximate approximate 'sqrt(6)' -p 5 --digits 60
  latex rule assess -a 'rule:if(v >= 0 and abs(m) <= 1/3, s + p*round((m - s)/p), t + round(m - t))' -p 97
  latex primes assess -a mrs1 -p 3,97
  tables=(steps both approximate rule primes)
  for name in "${tables[@]}"; do grep -q '^\\begin{tabular}' "$name.tex"; done
  {
    printf '%s\n' '\documentclass{article}' '\usepackage{amsmath,booktabs,pgfplots}' '\begin{document}'
    for name in short long wide finite numerators; do
      printf 'In a line it is $\\input{%s}$, and displayed\n\\[\\input{%s}\\]\n\n' "$name" "$name"
    done
    printf '\\input{%s}\n\\clearpage\n' growth "${tables[@]}"
    printf '%s\n' '\end{document}'
  } > article.tex
  compile_each_layout
)

cd labels/report
flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking)
flags+=(--disable-component-update --disable-sync --user-data-dir="$PWD/profile")
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
"${CHROMIUM:-chromium}" "${flags[@]}" --dump-dom "file://$PWD/index.html" > dom.html 2> chromium.log || { cat chromium.log; exit 1; }

test "$(grep -o '<svg' dom.html | wc -l)" = "$(find . -maxdepth 1 -name '*.svg' | wc -l)"
grep -q '<th>&lt;script&gt;document.body.remove()&lt;/script&gt;</th>' dom.html
if grep -E '<script|src=|href="[^d]' dom.html; then exit 1; fi
echo "the articles compile and fit their pages, and the report opens with all its figures"

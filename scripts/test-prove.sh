#!/usr/bin/env bash
# Compiles the propositions of `prove` in three layouts, and fails on an overfull box.
# A folder as second argument gets the pages.
set -euo pipefail
padic_cf=$1
pages=${2:+$(cd "$2" && pwd)}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

prove() {
  "$padic_cf" prove "$@" --format latex >> "$scratch/propositions.tex"
}
prove 'sqrt(1-4*p^j)' -a alg5
prove 'sqrt(k^2+c*p^j)' -a alg5
prove 'sqrt(4-p^j)' -a lagrange
prove '(1+sqrt(1+4*p^(2*j)))/(2*p^j)' -a browkin2
prove '(1+sqrt(1+4*p^j))/2' -a alg4
prove 'sqrt(1/4+p^j)' -a alg5
prove 'sqrt(4-p^j)' -a alg6 -p 2305843009213693951
prove 'sqrt(k_1^2+p^n)' -a 'rule:if(v >= 0 and abs(m) < p^2/2, sbar, tbar); tbar' --claim '[k_1, (2*k_1/p^n, 2*k_1)*]'
prove '1+1/(1/p^j-1/p+2*p^j/(1+sqrt(1+4*p^(2*j))))' -a browkin1
long='1+p^j+p^(2*j)+p^(3*j)+p^(4*j)+p^(5*j)+p^(6*j)+p^(7*j)'
prove "($long+sqrt(($long)^2+4*p^(18*j)))/(2*p^(9*j))" -a browkin1
prove 'sqrt(1+p^j)' -a cycle:sbar,tbar,lagrange,bar
prove 'sqrt(19)' -a alg5 -p 5
# Where nothing is proved, the exit code is 1.
prove 'sqrt(2+p^j)' -a murru 2> /dev/null || [ $? = 1 ]

cd "$scratch"
for layout in 'article:[11pt]{article}' 'columns:[twocolumn]{article}' 'amsart:{amsart}'; do
  name=${layout%%:*}
  printf '\\documentclass%s\n\\usepackage{amsmath,amssymb,amsthm}\n\\begin{document}\n\\input{propositions}\n\\end{document}\n' \
    "${layout#*:}" > "$name.tex"
  pdflatex -halt-on-error -interaction=nonstopmode "$name.tex" > latex.log 2>&1 || { cat latex.log; exit 1; }
  [ -z "$pages" ] || cp "$name.pdf" "$pages"
  if grep -A2 Overfull latex.log; then exit 1; fi
done
echo "the propositions compile in each layout"

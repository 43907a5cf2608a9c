#!/usr/bin/env bash
# Runs a sweep where fsync and flock are refused, as on some cluster file systems. Needs strace.
set -euo pipefail
padic_cf=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

refusing() {
  strace --follow-forks --output=/dev/null --trace=fsync,fdatasync,flock \
    --inject=fsync,fdatasync:error=EOPNOTSUPP --inject=flock:error=ENOSYS "$padic_cf" "$@"
}

"$padic_cf" init e.toml
"$padic_cf" run e.toml --out clean
refusing run e.toml --out whole 2> messages
test "$(grep -c 'has no fsync' messages) $(grep -c 'has no flock' messages)" = "1 1"
refusing run e.toml --out split --shard 1/2
refusing run e.toml --out split --shard 2/2
refusing merge e.toml --out split
cmp clean/jobs.csv whole/jobs.csv
cmp clean/jobs.csv split/jobs.csv

# With no flock, a second run must still be kept out. The first ends by its limit on processor time.
endless=(run e.toml --out busy --set primes=97 --set radicands=1000000009 --set algorithms=alg5 --set max_steps=1e10)
(ulimit -t 10 && refusing "${endless[@]}") &
until [ -d busy/.padic-cf/searches ]; do kill -0 $! && sleep 0.05 || exit 1; done
if refusing run e.toml --out busy 2> messages; then exit 1; fi
grep 'another run' messages
if "$padic_cf" run e.toml --out busy 2> messages; then exit 1; fi
grep 'another run.*remove busy/.padic-cf/held/lock' messages
wait $! || true

# Nor may a run with no flock come in beside one that has it.
(ulimit -t 6 && "$padic_cf" "${endless[@]}") &
until [ -e busy/.padic-cf/held/lock ] && "$padic_cf" status "${endless[@]:1}" | grep -q 'being computed'; do sleep 0.05; done
if refusing run e.toml --out busy 2> messages; then exit 1; fi
grep 'another run' messages
wait $! || true

# A kill at any rename leaves the old results, the new ones, or a folder that says it is neither.
"$padic_cf" run e.toml --out deeper --set max_steps=9
for count in 1 2 3 4 5 6; do
  rm -rf mixed && cp -r clean mixed
  strace --follow-forks --output=/dev/null --inject=rename,renameat,renameat2:signal=KILL:when=$count \
    "$padic_cf" run e.toml --out mixed --set max_steps=9 || true
  if "$padic_cf" report mixed > /dev/null 2> messages; then
    diff -r -x .padic-cf -x report clean mixed > /dev/null || diff -r -x .padic-cf -x report deeper mixed
  else
    grep 'half replaced' messages
  fi
  "$padic_cf" run e.toml --out mixed --set max_steps=9
  cmp deeper/jobs.csv mixed/jobs.csv
done

# A quota that shows only on syncing must not cost a search its saved progress.
cp -r busy/.padic-cf/searches saved
if strace --follow-forks --output=/dev/null --inject=fdatasync:error=EDQUOT "$padic_cf" "${endless[@]}"; then exit 1; fi
diff -r saved busy/.padic-cf/searches
echo "results are the same with no fsync and no flock"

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
wait $! || true
echo "results are the same with no fsync and no flock"

#!/usr/bin/env bash
# Runs a sweep through a real one-node Slurm on loopback, cancels one task, resubmits, and compares the bytes.
# Needs Debian's slurmctld, slurmd, slurm-client, munge and parallel.
set -euo pipefail
padic_cf=$1
export PATH=$PATH:/usr/sbin
for tool in slurmctld slurmd sbatch munged parallel; do
  command -v $tool > /dev/null || { echo "install: apt-get install slurmctld slurmd slurm-client munge parallel" >&2; exit 1; }
done

scratch=$(mktemp -d)
stop() {
  status=$?
  [ $status = 0 ] || tail -n 20 "$scratch"/*.log "$scratch"/*/.padic-cf/slurm/*.log || true
  timeout 10 scancel --me 2> /dev/null || true
  for daemon in slurmd slurmctld munged; do
    if [ -f "$scratch/$daemon.pid" ]; then
      pid=$(cat "$scratch/$daemon.pid")
      kill "$pid" && timeout 20 tail --pid="$pid" -s 0.1 -f /dev/null || true
    fi
  done
  rm -rf "$scratch"
}
export SLURM_CONF=$scratch/slurm.conf
trap stop EXIT
cd "$scratch"

wait_until() {
  for _ in $(seq 900); do
    if eval "$1"; then return; fi
    sleep 0.2
  done
  echo "timed out waiting for: $1" >&2
  return 1
}

host=$(hostname -s)
port=$((20000 + $$ % 5000 * 2))
cat > slurm.conf <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$scratch/munge.socket
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
MaxArraySize=4
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/slurmd.log
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES State=UP
CONF
mkdir state spool
(umask 077 && head -c 1024 /dev/urandom > munge.key)
munged --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
  --pid-file="$scratch/munged.pid" --log-file="$scratch/munged.log" --seed-file="$scratch/munge.seed"
slurmctld
slurmd
wait_until '[ "$(sinfo --noheader --format=%t 2> /dev/null)" = idle ]'

cat > sweep.toml <<'TOML'
primes = { from = 3, to = 97 }
radicands = { from = 1, to = 12000 }
algorithms = ["murru", "alg5", "alg6"]
TOML
"$padic_cf" run sweep.toml --out clean

# Six shards need two arrays here, and the folder's name needs quoting.
out="it's 100% on slurm"
"$padic_cf" submit sweep.toml --out "$out" --shards 6 -- --cpus-per-task=1 > submitted
test "$(grep -c '^array' submitted)" = 2
array=$(awk '/^array/ { print $2; exit }' submitted)
wait_until "[ \"\$(squeue --noheader --jobs=${array}_2 --format=%t)\" = R ]"
sleep 0.5
scancel "${array}_2"
wait_until '[ -z "$(squeue --noheader)" ]'
grep 'missing: 3/6;' "$out"/.padic-cf/slurm/merge-*.log
test ! -e "$out/counts.csv"

"$padic_cf" submit sweep.toml --out "$out" --shards 6 2>&1 | grep 'submitted 1 of 6'
wait_until '[ -z "$(squeue --noheader)" ]'
grep -h 'shard 3/6' "$out"/.padic-cf/slurm/shard-*.log

PARALLEL_HOME=$scratch parallel -q "$padic_cf" run sweep.toml --out parallel --threads 1 --shard {}/5 ::: 1 2 3 4 5
"$padic_cf" merge sweep.toml --out parallel
for file in counts.csv jobs.csv manifest.json; do
  cmp "clean/$file" "$out/$file"
  cmp "clean/$file" "parallel/$file"
done
echo "Slurm and GNU parallel give the bytes of a clean run"

#!/usr/bin/env bash
# Runs a sweep through a real one-node Slurm on loopback, mistreats it, resubmits, and compares the bytes.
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
  [ $status = 0 ] || tail -n 20 "$scratch"/slurm*.log "$scratch"/*/.padic-cf/slurm/*.log || true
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
trap 'echo "failed at line $LINENO" >&2' ERR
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
SchedulerParameters=batch_sched_delay=0,max_array_tasks=4
MaxArraySize=5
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
radicands = { from = 1, to = 24000 }
algorithms = ["murru", "alg5", "alg6"]
TOML
"$padic_cf" run sweep.toml --out clean

# Six shards need two arrays here, and the folder's name needs quoting.
out="it's 100% on slurm"
submit() { "$padic_cf" submit sweep.toml --out "$out" "$@" 2>&1; }
status() { "$padic_cf" status sweep.toml --out "$out"; }
refused() {
  local message=$1
  shift
  if submit "$@" > refusal; then return 1; fi
  grep -e "$message" refusal
}
drain() { wait_until '[ -z "$(squeue --noheader)" ]'; }
same_bytes() {
  for file in counts.csv jobs.csv manifest.json; do cmp "clean/$file" "$1/$file"; done
}

refused --throttle --shards 6 -- --array=0-5%1
refused 'hides the job ids' --shards 6 -- --quiet
refused 'sbatch refused' --shards 6 -- --partition=none
submit --shards 6 -- --cpus-per-task=1 --hold > submitted
test "$(grep -c '^array' submitted)" = 2
array=$(awk '/^array/ { print $2; exit }' submitted)

echo "queued jobs are not submitted again, and keep other experiments out"
submit --shards 6 | grep 'submitted 0 of 6'
test "$(squeue --noheader --array | wc -l)" = 7
refused 'another experiment or split' --shards 6 --set primes.to=7
refused 'another experiment or split' --shards 5
status | grep '6 of 6 queued: 1-6'
status | grep 'queued for: .*JobHeld'
submit --shards 6 -- --time=5 | grep 'queued jobs keep the options'
awk '/^(array|merge)/ { print $2 }' submitted | xargs -n 1 scontrol release

echo "a cancelled task is named, and resumes"
wait_until "[ \"\$(squeue --noheader --jobs=${array}_2 --format=%t)\" = R ]"
scancel "${array}_2"
drain
status | grep '1 of 6 failed: 3'
grep 'missing: 3/6;' "$out"/.padic-cf/slurm/merge-*.log
test ! -e "$out/counts.csv"

submit --shards 6 | grep 'submitted 1 of 6'
drain
grep -h 'shard 3/6' "$out"/.padic-cf/slurm/shard-*.log
same_bytes "$out"
status | grep 'results: *finished'

echo "a truncated shard, and then another number of shards, are repaired"
truncate --size=-9 "$out/shards/2-of-6.shard"
submit --shards 6 | grep 'submitted 1 of 6'
drain
submit --shards 2 | grep 'submitted 2 of 2'
drain
grep -h '^0 jobs computed.*shard 2/2' "$out"/.padic-cf/slurm/shard-*.log
status | grep 'merge: *done'
same_bytes "$out"

echo "a throttle holds, a requeue keeps the log, and a backslash does no harm"
out='back\slash %j'
array=$(submit --shards 2 --throttle 1 -- --cpus-per-task=1 | awk '/^array/ { print $2 }')
log="$out/.padic-cf/slurm/shard-$array-0.log"
wait_until '[ -n "$(find "$out" -name "*.journal")" ]'
test "$(squeue --noheader --states=running | wc -l)" = 1
scontrol requeue "${array}_0"
wait_until "[ \"\$(squeue --noheader --jobs=${array}_0 --format=%t)\" = PD ]"
scontrol update "jobid=${array}_0" starttime=now
drain
grep interrupted "$log"
grep 'shard 1/2' "$log"
same_bytes "$out"

echo "a submission that fails half way names what it has queued"
mkdir once
printf '#!/bin/sh\nmkdir %q 2> /dev/null && exec %q "$@"\n' "$scratch/used" "$(command -v sbatch)" > once/sbatch
chmod +x once/sbatch
out=half
PATH=$scratch/once:$PATH refused 'already queued: array' --shards 6 -- --hold
submit --shards 6 -- --hold | grep 'submitted 2 of 6'
scancel --me

echo "stand-ins for Slurm's commands show the states that a test cannot hold"
mkdir fake
cat > fake/sbatch <<'SH'
#!/bin/sh
echo "sbatch $* [$SBATCH_CLUSTERS]" >> calls; cat > /dev/null; wc -l < calls
SH
printf '#!/bin/sh\necho "squeue $*" >> calls; cat queue\n' > fake/squeue
printf '#!/bin/sh\n: > queue; exit 1\n' > fake/scancel
printf '#!/bin/sh\n' > fake/scontrol
chmod +x fake/*
: > queue
out=faked
faked() { PATH=$scratch/fake:$PATH SBATCH_CLUSTERS=far submit --shards 2 --throttle 1; }
faked > submitted
test "$(grep -c -e '--clusters=far' calls)" = "$(wc -l < calls)"
array=$(awk '/^array/ { print $2 }' submitted) merge=$(awk '/^merge/ { print $2 }' submitted)
for task in "$array|0|COMPLETING" "$array|1|RUNNING" "$merge|N/A|PENDING"; do
  echo "$task|None|$(realpath $out)/.padic-cf/slurm"
done > queue
PATH=$scratch/fake:$PATH status | grep '1 of 2 completing: 1'
faked > submitted
grep 'submitted 1 of 2' submitted
grep 'an end or a requeue' submitted
grep -e "--array=0-0%1 --dependency=afterany:$array:${array}_0 " calls

PARALLEL_HOME=$scratch parallel -q "$padic_cf" run sweep.toml --out parallel --threads 1 --shard {}/5 ::: 1 2 3 4 5
"$padic_cf" merge sweep.toml --out parallel
same_bytes parallel
echo "Slurm and GNU parallel give the bytes of a clean run"

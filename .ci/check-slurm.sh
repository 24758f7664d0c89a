#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, checks that a plan gives the same answers through it as
# locally, and stops it. Needs Debian's slurmctld, slurmd, slurm-client and munge.
set -euo pipefail

(($# == 1)) || { echo "usage: check-slurm.sh PATH-TO-SIMCIRC" >&2 && exit 2; }
((EUID == 0)) || exec sudo -- "$0" "$@"

SIMCIRC=$(realpath "$1")
submit=$(realpath "$(dirname "$0")/../scripts/slurm-sweep.sh")
host=$(hostname -s)
# Slurm binds to the address of the host's name, and must not be reachable from outside.
if [[ $(getent ahostsv4 "$host" | awk 'NR == 1 { print $1 }') != 127.0.0.1 ]]; then
    echo "error: $host must resolve to 127.0.0.1" >&2
    exit 1
fi

scratch=$(mktemp -d)
export SIMCIRC SLURM_CONF=$scratch/slurm.conf PATH=$PATH:/usr/sbin
daemons=()

clean_up() {
    local status=$?
    if ((status != 0)); then
        tail -n 20 "$scratch"/*.log "$scratch"/{.,elsewhere}/runs/slurm/*.log >&2 || true
        timeout 10 scancel --partition=debug || true
    fi
    for daemon in "${daemons[@]}"; do
        { kill "$daemon" && wait "$daemon"; } || true
    done
    rm -rf "$scratch"
}
trap clean_up EXIT

start() {
    "$@" >"$scratch/$1.log" 2>&1 &
    daemons=("$!" "${daemons[@]}")
}

wait_until() {
    local deadline=$((SECONDS + 180))
    until "$@"; do
        ((SECONDS < deadline)) || { echo "error: waited in vain for $*" >&2 && exit 1; }
        sleep 0.5
    done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

# The columns from family to basis_hash. None of them has a comma in this plan.
answers() { cut -d, -f1-13 "$1/results.csv" | sort; }

cd "$scratch"
chmod 755 .
mkdir -m 755 munge state spool
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
SlurmdParameters=config_overrides
SlurmUser=root
AuthInfo=socket=$scratch/munge/socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
PartitionName=debug Nodes=$host Default=YES MaxTime=INFINITE State=UP
END
mungekey --create --keyfile=munge/key
start munged --foreground --origin=127.0.0.1 --socket="$scratch/munge/socket" \
    --key-file="$scratch/munge/key" --pid-file="$scratch/munge/pid" --seed-file="$scratch/munge/seed"
wait_until test -S munge/socket
start slurmctld -D -c
start slurmd -D
wait_until node_is_idle

plan=(--family random-cnf -n 6..12:2 --seeds 5 --param "ratio=3,6" --reduce --engines "sat,bdd"
    --memory 1G)
# The name checks that arguments reach the jobs as they were typed.
out="it's \$on slurm"
"$SIMCIRC" sweep "${plan[@]}" --out local >/dev/null
mkdir elsewhere
plain=$("$submit" 3 --time=5 -- "${plan[@]}" --out "$out")
moved=$("$submit" 3 --time=5 --chdir elsewhere --quiet -- "${plan[@]}" --out "$out")
wait_until queue_is_empty

check() {
    local merge=$1 folder=$2
    grep -q "JobState=COMPLETED" <<<"$(scontrol show job "$merge")"
    test "$(grep -l "in shard" "$folder"/runs/slurm/*-shard-*.log | wc -l)" = 3
    test "$(grep -c ,solved, "$folder/$out/results.csv")" = 80
    test -s "$folder/$out/report.html"
    diff <(answers local) <(answers "$folder/$out")
}
check "$plain" .
check "$moved" elsewhere
echo "Slurm and a local sweep give the same 80 answers, also with --chdir and --quiet."

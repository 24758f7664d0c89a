#!/usr/bin/env bash
# Submits a sweep to Slurm: a job array of shards, and a job after it that merges and reports.
set -euo pipefail

usage() {
    cat <<'END'
usage: slurm-sweep.sh SHARDS [SBATCH-OPTION]... -- SWEEP-ARGUMENT...

  slurm-sweep.sh 100 --time=2:00:00 --mem=5G -- experiments/gap.toml --memory 4G --out runs/gap

SHARDS may end in %LIMIT, the most to run at once. The sbatch options apply to both jobs.
With --chdir, relative paths in the sweep's arguments and in SIMCIRC_LOGS start from that folder.
The last line printed is the id of the job that merges. The same command again resumes.

  SIMCIRC       the program, at a path that every node sees (default: simcirc on the PATH)
  SIMCIRC_LOGS  the folder for the jobs' output (default: runs/slurm)
END
}

fail() {
    echo "error: $1" >&2
    exit "$2"
}

case ${1-} in
-h | --help) usage && exit 0 ;;
# Slurm runs a copy of this script for each job, so that arguments need no second quoting.
--run-shard) exec "${@:3}" --shard "$SLURM_ARRAY_TASK_ID/$2" --no-report ;;
--run-merge) exec "${@:2}" --merge ;;
esac

[[ ${1-} =~ ^([1-9][0-9]{0,8})(%[1-9][0-9]*)?$ ]] || { usage >&2 && exit 2; }
shards=${BASH_REMATCH[1]}
throttle=${BASH_REMATCH[2]}
shift
sbatch=(sbatch --parsable)
folder=.
quiet=false
while (($#)) && [[ $1 != -- ]]; do
    # sbatch takes any unambiguous start of a long option.
    case $1 in
    # sbatch would keep even the ids of the jobs to itself.
    -Q | --qui | --quie | --quiet) quiet=true ;;
    -D | --chd | --chdi | --chdir) (($# > 1)) && folder=$2 && shift ;;
    --chd=* | --chdi=* | --chdir=*) folder=${1#*=} ;;
    -D*) folder=${1#-D} ;;
    *) sbatch+=("$1") ;;
    esac
    shift
done
(($# > 1)) || { usage >&2 && exit 2; }
shift
for argument; do
    case $argument in
    --shard | --shard=* | --merge | --dry-run) fail "leave out $argument: this script sets it" 2 ;;
    # It would make the merging job drop the very failures that it should report.
    --retry) fail "to retry, first run: simcirc sweep ... --merge --retry" 2 ;;
    esac
done

command -v sbatch >/dev/null || fail "sbatch is not on the PATH" 1
program=$(command -v "${SIMCIRC:-simcirc}") || fail "no simcirc found; set SIMCIRC to its path" 1
sweep=("$(realpath "$program")" sweep "$@")
script=$(realpath "$0")
# Jobs start where they are submitted, so the dry run, the logs and the jobs see the same paths.
CDPATH='' cd -- "$folder" >/dev/null || fail "the jobs cannot run in $folder" 1
array_limit=$(scontrol show config | awk '$1 == "MaxArraySize" { print $3 }')
((shards <= ${array_limit:-shards})) ||
    fail "an array holds at most $array_limit tasks here; use fewer shards, of more runs each" 1

# A mistake in the plan shows now, and the first shard is the largest: it tells what --time to ask.
forecast=$("${sweep[@]}" --shard "0/$shards" --dry-run)
$quiet || echo "$forecast" >&2

logs=${SIMCIRC_LOGS:-runs/slurm}
mkdir -p "$logs"
array=$("${sbatch[@]}" --job-name=simcirc --array="0-$((shards - 1))$throttle" \
    --output="$logs/%A-shard-%a.log" "$script" --run-shard "$shards" "${sweep[@]}")
array=${array%%;*}
[[ $array =~ ^[0-9]+$ ]] || fail "sbatch gave no id for the array, so no merge is submitted" 1
# "afterany", so that a shard that fails or runs out of time does not keep the rest unreported.
merge=$("${sbatch[@]}" --job-name=simcirc-merge --dependency="afterany:$array" \
    --output="$logs/$array-merge.log" "$script" --run-merge "${sweep[@]}")
$quiet || echo "Submitted the array $array. The table will be in $(realpath "$logs")/$array-merge.log" >&2
echo "${merge%%;*}"

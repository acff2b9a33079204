#!/bin/sh
# One shard of a large simulation for each task of a job array. Number the tasks from 1, and give their count after the script:
#
#     sbatch --wait --array=1-16 shards.sbatch cable.rel 16
#     reldsl merge cable.shard-*-of-16.json
#
# Further arguments (--set, --seed) go to `reldsl run`. If merge names missing shards, submit just those: --array=3,7.
# Your site's options (--partition, --account, --time, --cpus-per-task) go before the name of this file.
#SBATCH --job-name=reldsl-shard
#SBATCH --ntasks=1
#SBATCH --output=reldsl-shard-%A-%a.log
set -eu
script=$1
count=$2
shift 2
exec "${RELDSL:-reldsl}" run "$script" --shard "$SLURM_ARRAY_TASK_ID/$count" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"

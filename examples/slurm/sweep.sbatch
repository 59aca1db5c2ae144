#!/bin/bash
# A sweep as a job array:  sbatch sweep.sbatch JOBS.jsonl RESULTS
# Each task takes its own part of the jobs. After a time limit, submit it again: finished jobs are skipped.
#SBATCH --job-name=hpcmarkov-sweep
#SBATCH --array=0-15
#SBATCH --cpus-per-task=4
#SBATCH --mem=8G
#SBATCH --time=01:00:00

# With exec, the program itself gets the SIGTERM that comes at the time limit.
exec "${HPCMARKOV:-hpcmarkov}" batch "${1:?name the jobs file}" --results "${2:?name the results directory}" --shard slurm

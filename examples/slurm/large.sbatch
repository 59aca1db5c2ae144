#!/bin/bash
# One large operator over MPI ranks:  sbatch large.sbatch --matrix t.npy --function invsqrt --out whiten.npz
#SBATCH --job-name=hpcmarkov-large
#SBATCH --ntasks=12
#SBATCH --cpus-per-task=2
#SBATCH --mem-per-cpu=16G
#SBATCH --time=01:00:00

# Load the cluster's MPI module first. Some versions of srun do not inherit --cpus-per-task.
exec srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit "${HPCMARKOV:-hpcmarkov}" compute --mpi "$@"

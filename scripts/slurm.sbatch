#!/bin/bash
# One rank on each socket of four two-socket nodes. Submit it with
#
#     sbatch scripts/slurm.sbatch big.tsp
#
# and again to go on from the checkpoint. It needs a build with --features mpi on the PATH, and a
# folder that all nodes can read.
#SBATCH --job-name=aco-simd
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=20
#SBATCH --time=01:00:00
set -euo pipefail

instance=${1:?name an instance}
files=(--output best.tour --checkpoint run.ckpt)
if [[ -e run.ckpt ]]; then
    files+=(--resume run.ckpt)
fi

# The search ends five minutes before the allocation does. Without --kill-on-bad-exit, the other
# ranks would wait for one that has been killed. Without --mpi=pmix, each task can start as a job of
# its own; `srun --mpi=list` shows what the cluster offers.
srun --mpi=pmix --kill-on-bad-exit --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    aco-simd --mpi "$instance" --time-limit 3300 "${files[@]}"

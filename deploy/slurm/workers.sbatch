#!/bin/bash
# Lends Slurm's machines to a cluster, one worker for each element of the array:
#
#   sbatch --array=1-20 deploy/slurm/workers.sbatch cluster/worker.conf
#
# A minute before its time is up each worker gets SIGTERM, and drains.
#SBATCH --job-name=resolvent-worker
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
set -euo pipefail

config=${1:?give the path of worker.conf}
exec "${RESOLVENT:-resolvent}" worker --config "$config" \
  --name "$(hostname -s)-${SLURM_JOB_ID}" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --memory "${SLURM_MEM_PER_NODE:-0}M" \
  --drain 45s

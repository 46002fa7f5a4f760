#!/usr/bin/env bash
# Run part of the workflow on a throwaway one-node Slurm, and compare it with a local run.
# Needs root, Debian's slurm-wlm, munge and iproute2, and the cluster extra in .venv.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)

if [ "${1:-}" != inside ]; then
  # Its own network, mounts and processes: Slurm sees only loopback, and ends with the script.
  exec unshare --mount --net --uts --pid --fork --kill-child --mount-proc "$0" inside
fi
hostname localhost
ip link set lo up
# Slurm resolves names only when some interface has an address other than 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
chmod 755 "$scratch"
cd "$scratch"
export GAUSSCOV_OFFLINE=1
mkdir state spool
# The executor clears SLURM_CONF, so the config goes in the usual place, in this private mount.
mount -t tmpfs none /etc/slurm
cat > /etc/slurm/slurm.conf <<CONFIG
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=6000
PartitionName=closed Nodes=localhost Default=YES State=INACTIVE
PartitionName=trial Nodes=localhost State=UP
CONFIG
mungekey --create --keyfile munge.key
munged --force --key-file "$scratch/munge.key" --socket "$scratch/munge.socket" \
  --pid-file "$scratch/munge.pid" --log-file "$scratch/munge.log" --seed-file "$scratch/munge.seed"
slurmctld
slurmd
for _ in $(seq 30); do sinfo --partition trial --noheader --format %T | grep -q idle && break; sleep 1; done
sinfo --partition trial --noheader --format %T | grep -q idle || { tail ./*.log; exit 1; }

replicate=("$checkout/.venv/bin/gausscov" replicate --only subsets,equicorrelated)
"${replicate[@]}" --out cluster --slurm --slurm-partition trial || { tail -n 20 ./*.log cluster/.snakemake/slurm_logs/*/*/*; exit 1; }
"${replicate[@]}" --out local
squeue --states all --format '%i %P %T %c cores, %m, %l'
cmp cluster/measurements.csv.gz local/measurements.csv.gz
cmp cluster/claims.csv local/claims.csv
echo "Slurm's measurements and claims equal the local ones, byte for byte."

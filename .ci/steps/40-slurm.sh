#!/usr/bin/env bash
# A sweep through a real one-node Slurm on loopback, with one task cancelled, equals the same sweep run locally.
set -euo pipefail
.ci/install /usr/sbin/slurmctld=slurmctld /usr/sbin/slurmd=slurmd sbatch=slurm-client
work=$(mktemp -d)
daemons=()
finish() {
  [ $? -eq 0 ] || tail -n 20 "$work"/*.log
  timeout 10 scancel --user="$(id -un)" || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
export SLURM_CONF=$work/slurm.conf
trap finish EXIT

mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=nudge
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=4
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=main Nodes=node Default=YES State=UP
CONF
# The daemons bind to the address of the host's own name, so they get a namespace in which that is localhost.
for daemon in "slurmctld -D" "slurmd -D -N node"; do
  unshare --uts sh -c "hostname localhost && exec /usr/sbin/$daemon" >"$work/${daemon%% *}.log" 2>&1 &
  daemons+=($!)
done
timeout 60 sh -c 'until [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; do sleep 0.2; done'

# The values of unit would be commands, if the job script let them.
sweep=("$PWD/nudge" sweep "$PWD/examples/mm1.yaml" --replications 8 --vary stations.server.service.exponential=5,7,9
  --vary "unit=it's \$(touch $work/ran),=1+1")
cd "$work"
"${sweep[@]}" --out local >/dev/null

"${sweep[@]}" --out cluster --slurm --sbatch=--time=5 >first.log 2>&1 &
follower=$!
timeout 60 sh -c 'until [ -s cluster/slurm/1/job-id ]; do sleep 0.05; done'
scancel "$(cat cluster/slurm/1/job-id)_3"
if wait "$follower"; then
  echo "the sweep should have noticed the cancelled task"
  exit 1
fi
grep -q 'in 4 tasks' first.log
grep -q 'runs were not finished' first.log
"${sweep[@]}" --out cluster --slurm >second.log 2>&1
cmp local/runs.csv cluster/runs.csv
cmp local/summary.csv cluster/summary.csv
[ ! -e ran ]
echo "slurm: 1 passed, 0 failed"

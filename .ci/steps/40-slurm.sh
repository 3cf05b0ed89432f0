#!/usr/bin/env bash
# A sweep through a real one-node Slurm on loopback, with one task cancelled, equals the same sweep run locally.
# An argument names another launcher to test.
set -euo pipefail
.ci/install /usr/sbin/slurmctld=slurmctld /usr/sbin/slurmd=slurmd sbatch=slurm-client
nudge=${1:-$PWD/nudge}
lease=$PWD/examples/faults/Lease.java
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
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=1000
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=4
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000 State=UNKNOWN
PartitionName=main Nodes=node Default=YES State=UP
CONF
# The daemons bind to the address of the host's own name, so they get a namespace in which that is localhost.
for daemon in "slurmctld -D" "slurmd -D -N node"; do
  unshare --uts sh -c "hostname localhost && exec /usr/sbin/$daemon" >"$work/${daemon%% *}.log" 2>&1 &
  daemons+=($!)
done
timeout 60 sh -c 'until [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; do sleep 0.2; done'

# The values of unit would be commands, if the job script let them.
small=("$nudge" sweep "$PWD/examples/mm1.yaml" --until 100 --slurm)
sweep=("$nudge" sweep "$PWD/examples/mm1.yaml" --replications 8 --vary stations.server.service.exponential=5,7,9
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
grep -q 'slurm/1/task-3.log' first.log
"${sweep[@]}" --out cluster --slurm >second.log 2>&1
cmp local/runs.csv cluster/runs.csv
cmp local/summary.csv cluster/summary.csv
[ ! -e ran ]

jobs_of() { squeue -h --states=all -o '%F %o' | grep -F "$work/$1/" | sort -u | wc -l; }

# Options that hide the job's id or its environment. sbatch reads -OQ as --overcommit --quiet.
SBATCH_WAIT=1 "${small[@]}" --out quiet --sbatch=-OQ --sbatch=--wait --sbatch=--export=NONE --sbatch=--mem=500 >quiet.log 2>&1
[ "$(jobs_of quiet)" -eq 1 ]
grep -q NUDGE_JAVA_HOME quiet/slurm/1/job.sh

# The controller accepts the job, but only after sbatch has given up on it.
sed 's/^ReturnToService.*/MessageTimeout=1/' "$SLURM_CONF" >impatient.conf
mkdir bin
cat >bin/sbatch <<SBATCH
#!/bin/sh
kill -STOP ${daemons[0]}
trap 'kill -CONT ${daemons[0]}' EXIT
SLURM_CONF=$work/impatient.conf $(command -v sbatch) "\$@" 2>$work/sbatch.log || { cat $work/sbatch.log >&2; exit 1; }
SBATCH
chmod +x bin/sbatch
PATH=$work/bin:$PATH "${small[@]}" --out late >late.log 2>&1
grep -q 'timed out' sbatch.log
[ "$(jobs_of late)" -eq 1 ]

failed=$(sbatch --parsable --output=/dev/null --wrap=false)
"${small[@]}" --out stuck "--sbatch=--dependency=afterok:$failed" >stuck.log 2>&1 &
follower=$!
timeout 60 sh -c 'until grep -q "pending: DependencyNeverSatisfied" stuck.log; do sleep 0.2; done'
scancel "$(cat stuck/slurm/1/job-id)"
wait "$follower" || true

sbatch --quiet --wait --mem=500 --output=memory.log --wrap="'$nudge' doctor --json"
[ "$(sed -n 's/.*"heapMegabytes": \([0-9]*\).*/\1/p' memory.log)" -le 300 ]
# A search in three tasks does the same runs as on one machine, and finds the same violation.
for bug in false true; do
  search=("$nudge" explore "$lease" --set "bug=$bug" --runs 600 --json)
  "${search[@]}" --out "here-$bug" >here.json 2>here.log || [ $? -eq 4 ]
  "${search[@]}" --out "tasks-$bug" --slurm --tasks 3 >tasks.json 2>tasks.log || [ $? -eq 4 ]
  [ "$(grep '"digest"' here.json)" = "$(grep '"digest"' tasks.json)" ]
done
cmp here-true/counterexample.txt tasks-true/counterexample.txt
echo "slurm: 6 passed, 0 failed"

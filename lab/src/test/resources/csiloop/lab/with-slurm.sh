#!/bin/sh
# with-slurm.sh DIR COMMAND...: runs the command beside a one-node Slurm whose state is in DIR, and fails task 0 of the first job.
# Run it as root, in network and process namespaces of its own, whose end also ends the daemons.
set -eu
dir=$1
shift
PATH=$PATH:/usr/sbin
ip link set lo up
# The resolver gives no IPv4 address unless there is an interface beside loopback.
ip link add near type veth peer name far
ip address add 10.0.0.1/24 dev near
ip link set near up
mkdir "$dir/state" "$dir/spool"
head -c 1024 /dev/urandom >"$dir/munge.key"
chmod 600 "$dir/munge.key"
cat >"$dir/prolog" <<'END'
#!/bin/sh
[ "$SLURM_ARRAY_JOB_ID/$SLURM_ARRAY_TASK_ID" != 1/0 ]
END
chmod +x "$dir/prolog"
export SLURM_CONF="$dir/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$dir/munge.sock
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/controller.pid
SlurmdPidFile=$dir/node.pid
TaskProlog=$dir/prolog
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES State=UP
END
munged -F -f --socket="$dir/munge.sock" --key-file="$dir/munge.key" --pid-file="$dir/munge.pid" --seed-file="$dir/seed" >"$dir/log" 2>&1 &
until [ -S "$dir/munge.sock" ]; do sleep 0.1; done
slurmctld -D >>"$dir/log" 2>&1 &
slurmd -D -N localhost >>"$dir/log" 2>&1 &
until sinfo --noheader --format=%T 2>/dev/null | grep -qx idle; do sleep 0.2; done
"$@"

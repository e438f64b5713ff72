#!/usr/bin/env bash
# examples/cluster with GNU parallel, and on a Slurm of one node that this script starts and stops.
# One job is killed; a rerun must redo just that one, and give the grid of a serial run.

# Where it may, the test takes a network of its own, which holds nothing but loopback.
# The resolver answers only if there is an address beside 127.0.0.1.
if [[ -z ${OWN_NETWORK:-} ]] && command -v ip >/dev/null && unshare --net --uts true 2>/dev/null; then
    # shellcheck disable=SC2016 # the inner shell expands $0
    OWN_NETWORK=yes exec unshare --net --uts bash -c \
        'ip link set lo up && ip address add 127.0.0.2/8 dev lo && hostname localhost && exec bash "$0"' "$0"
fi
source tests/harness.bash

SMALL=(RUNS=4 'RUN_FLAGS=--trials 5000')
unset MAKEFLAGS
PATH=$PATH:/usr/sbin

# Leaves the example in serial/, done, and in jobs/, where mkevents logs its seeds and stalls once
# in the middle of seed 3, with its process id in ../stalled.
set_up() {
    local folder
    for folder in serial jobs; do
        mkdir "$folder"
        cp "$TOP"/examples/cluster/{Makefile,run.yaml,model.yaml} "$folder"
    done
    make -s -C serial "${SMALL[@]}"
    mkdir bin
    cat >bin/mkevents <<END
#!/usr/bin/env bash
[[ \$* =~ --sampling.*--seed\ ([0-9]+) ]] || exec $(command -v mkevents) "\$@"
echo "\${BASH_REMATCH[1]}" >>../seeds
[[ \${BASH_REMATCH[1]} == 3 && ! -e ../stalled ]] || exec $(command -v mkevents) "\$@"
$(command -v mkevents) "\$@" | head -c 100000
echo \$\$ >../stalled
exec sleep 600
END
    chmod +x bin/mkevents
    PATH=$PWD/bin:$PATH
}

# wait_for COMMAND...: for up to five minutes.
wait_for() {
    local deadline=$((SECONDS + 300))
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for: $*"
        sleep 0.5
    done
}

only_seed_3_is_missing() {
    [[ $(make -s -C jobs missing "${SMALL[@]}") == 3 && ! -e jobs/jets.grid ]]
}

rerun_matches_the_serial_run() {
    [[ $(sort seeds | paste -s -d ' ' -) == '1 2 3 3 4' ]] || fail "the seeds run were $(cat seeds)"
    cmp jobs/jets.grid serial/jets.grid
    cmp jobs/jets.prediction serial/jets.prediction
}

test_gnu_parallel() {
    [[ $(parallel --version 2>/dev/null) == GNU* ]] || skip "needs GNU parallel; run make deps-all"
    set_up
    export PARALLEL_HOME=$PWD/bin
    make -s -C jobs parallel "${SMALL[@]}" &
    wait_for test -s stalled
    kill -KILL "$(<stalled)"
    wait $! && fail "a killed job passed for a success"
    only_seed_3_is_missing
    make -s -C jobs parallel "${SMALL[@]}"
    rerun_matches_the_serial_run
}

write_slurm_conf() {
    local host port=$((20000 + $$ % 10000))
    host=$(hostname -s)
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$host
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$PWD/munge/socket
StateSaveLocation=$PWD/slurm
SlurmdSpoolDir=$PWD/slurm/spool
SlurmctldPidFile=$PWD/slurm/slurmctld.pid
SlurmdPidFile=$PWD/slurm/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/pgid
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
ReturnToService=2
NodeName=$host CPUs=2
PartitionName=test Nodes=ALL Default=YES
END
}

# Every daemon stays in the foreground, as a child, and has its files in the test's own folder.
start_slurm() {
    export SLURM_CONF=$PWD/slurm/slurm.conf
    mkdir -p munge slurm/spool
    write_slurm_conf
    (umask 077 && head -c 128 /dev/urandom >munge/key)
    chmod 755 . # munged wants its socket open to all; its key is not
    daemons=()
    trap stop_slurm EXIT
    munged --foreground --key-file="$PWD/munge/key" --socket="$PWD/munge/socket" \
        --pid-file="$PWD/munge/pid" --seed-file="$PWD/munge/seed" 2>munge/log &
    daemons+=($!)
    wait_for test -S munge/socket
    slurmctld -D >slurm/slurmctld.log 2>&1 &
    daemons+=($!)
    slurmd -D >slurm/slurmd.log 2>&1 &
    daemons+=($!)
    wait_for node_is_idle
}

stop_slurm() {
    local status=$?
    ((status == 0)) || tail -n 20 munge/log slurm/*.log jobs/slurm-*.out || true
    if ((status != 0 && ${#daemons[@]} == 3)); then
        timeout 20 scancel --partition test && sleep 3
    fi
    kill "${daemons[@]}" || true
    wait
}

node_is_idle() {
    kill -0 "${daemons[@]}" || fail "a daemon has stopped"
    [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]
}

queue_is_empty() {
    local jobs
    jobs=$(squeue --noheader) && [[ -z $jobs ]]
}

test_slurm() {
    command -v slurmctld >/dev/null || skip "needs slurm-wlm; run make deps-all"
    [[ $(id -u) == 0 ]] || skip "slurmd needs root"
    [[ $(getent ahostsv4 "$(hostname -s)") == 127.* ]] || skip "this host's name is not on loopback"
    set_up
    start_slurm
    make -s -C jobs slurm "${SMALL[@]}" >submitted
    wait_for test -s stalled
    scancel --signal KILL --full "$(awk 'NR == 1 { print $2 }' submitted)_3"
    wait_for queue_is_empty
    only_seed_3_is_missing
    make -s -C jobs slurm "${SMALL[@]}" >submitted
    grep -q 'runs the seeds 3$' submitted
    wait_for queue_is_empty
    rerun_matches_the_serial_run
}

run_tests

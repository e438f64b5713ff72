#!/usr/bin/env bash
# run.sh FOLDER SECONDS TARGET...: fuzzes the targets, JOBS at a time; run by make fuzz.
# Under FOLDER, corpus/ keeps what they have learnt, logs/ their output, findings/ what broke them.
set -euo pipefail

folder=$(cd "$1" && pwd)
seconds=$2
shift 2

fuzz_one() {
    local work=$folder/work/$1 log=$folder/logs/$1.log
    rm -rf "$work"
    mkdir -p "$folder/corpus/$1"
    cp -r "$folder/samples" "$work"
    cd "$work"
    if ! CHECK_SEEDS=yes "$folder/tests/fuzz/$1" "$folder/seeds/$1"/* >"$log" 2>&1 ||
        ! "$folder/tests/fuzz/$1" -max_total_time="$seconds" -max_len=65536 -timeout=20 \
            -artifact_prefix="$folder/findings/$1-" "$folder/corpus/$1" "$folder/seeds/$1" \
            </dev/null >"$log" 2>&1; then
        echo "not ok - $1: $(grep -a -m 1 -E 'required, but|runtime error|SUMMARY' "$log"); see $log"
        return 1
    fi
    echo "ok - $1: $(awk '$2 == "DONE" { print substr($1, 2), "inputs,", $4, "edges" }' "$log")"
}

rm -rf "$folder/seeds" "$folder/samples"
mkdir -p "$folder"/{work,logs,findings}
tests/fuzz/seeds.sh "$folder"
export folder seconds UBSAN_OPTIONS=print_stacktrace=1
export -f fuzz_one
# shellcheck disable=SC2016 # the inner shell expands $1
printf '%s\n' "$@" | xargs -n 1 -P "${JOBS:-1}" bash -e -c 'fuzz_one "$1"' fuzz_one

#!/usr/bin/env bash
# Runs the test programs and scripts named, JOBS at a time, from the top of the project.
# Each reports its cases in lines that start with "ok", "not ok" or "skip".
set -u

run_one() {
    local log="$logs/${1//\//-}.log" command=("$1")
    [[ $1 == *.sh ]] && command=(bash "$1")
    if ! "${command[@]}" >"$log" 2>&1 </dev/null && ! grep -q '^not ok' "$log"; then
        echo "not ok - $1 ended with a failure" >>"$log"
    fi
    printf '%s: %s ok, %s s\n%s' "$1" "$(grep -c '^ok' "$log")" "$SECONDS" \
        "$(sed -n -E '/^(ok|1[.][.])/!s/^/    /p' "$log")" | awk 1
}

logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
export logs
export -f run_one
# shellcheck disable=SC2016 # the inner shell expands $1
printf '%s\0' "$@" | xargs -0 -n 1 -P "${JOBS:-1}" bash -c 'run_one "$1"' run_one

count() { cat "$logs"/*.log | grep -c "^$1"; }
echo "$(count ok) passed, $(count 'not ok') failed, $(count skip) skipped"
[[ $(count 'not ok') == 0 && $(count ok) != 0 ]]

#!/usr/bin/env bash
# Event streams as files and pipes bring them, and the manners that all commands share.
source tests/harness.bash

TEXT=$TOP/tests/formats/events-1.txt
BINARY=$TOP/tests/formats/events-1.bin

# The sample with 20000 rows, more than a pipe holds.
long_stream() {
    grep '^#' "$TEXT" | sed '$d'
    awk 'BEGIN { for (i = 0; i < 20000; i++) print i, 0, 0, 0.1, 0.2, 50, 50, i, 1 }'
    echo '#%end trials 20000'
}

# edited SED-SCRIPT PATTERN: the sample is refused after this edit.
edited() {
    sed -E "$1" "$TEXT" >edited.events
    refuses "$2" restream edited.events
}

# capped COMMAND...: with 400 MB of address space.
capped() {
    (ulimit -v 400000 && "$@")
}

test_stored_forms_convert_into_each_other() {
    restream --text "$BINARY" | cmp - "$TEXT"
    restream "$TEXT" | cmp - "$BINARY"
    restream --binary - <"$BINARY" >copy
    cmp copy "$BINARY"
}

test_grids_convert_without_loss() {
    grep -v '^17' "$TEXT" >events
    mkcontour -m "$TOY" -n 4 events 2>/dev/null | accumulate - events >raw
    evolve -m "$TOY" raw | cat raw - >grids
    restream --text grids >text
    [[ $(grep -c '^#%unisigma grid' text) == 2 && $(grep -c '^#%binary' text) == 0 ]]
    restream text | cmp - grids
}

test_gzip_is_known_by_content() {
    gzip -c "$BINARY" | restream --text | cmp - "$TEXT"
    { head -n 5 "$TEXT" | gzip && tail -n +6 "$TEXT" | gzip; } >parts
    restream parts | cmp - "$BINARY"
    head -c -1 parts >short
    refuses 'gzip data are truncated' restream short
    gzip -c parts >twice
    refuses 'gzipped twice' restream twice
}

test_text_as_people_save_it() {
    local script
    # shellcheck disable=SC2016 # these are sed scripts
    for script in 's/$/\r/' '1s/^/\xef\xbb\xbf/' '/^[0-9]/s/ /\t/g' 's/$/  \n/' '/^[0-9]/s/e/D/' \
        's/^17 1 0/ 1.7e+01 1.0 0.0/' '/^17/i# a note' '/^18/s/$/ # a note/' '/columns/d' \
        's/# beams: .*/# Beams: [P, PBAR]/;s/end trials/END TRIALS/'; do
        sed "$script" "$TEXT" | restream | cmp - "$BINARY" || fail "differs after $script"
    done
    iconv -f UTF-8 -t UTF-16 "$TEXT" | restream | cmp - "$BINARY"
    head -c -1 "$TEXT" | restream | cmp - "$BINARY"
}

test_trials_may_count_from_anywhere() {
    awk '!/^#/ { $1 += 1000 } 1' "$TEXT" | restream --text | tail -n 2 | contains '^1018 '
}

test_bad_rows_are_named() {
    edited 's/^17 1/17 2/' 'edited.events:22: there is no bin 2'
    edited 's/^17 1 0/17 1 2/' 'no term 2'
    edited 's/^17 1/17 -1/' 'column 2 \(bin\) must be a whole number'
    edited 's/^17 1/17 0.5/' 'column 2 \(bin\) must be a whole number'
    edited 's/^18 /16 /' 'never decrease'
    edited 's/ 0.25 1 / 0 1 /' 'x1 is 0'
    edited 's/ 0.25 1 / 0.25 1.01 /' 'x2 is 1.01'
    edited 's/ 70 35 / 70 -35 /' 'scales must be positive'
    edited 's/ 1.25$/ nan/' "column 9 \(weights\) must be a finite number, not 'nan'"
    edited 's/ 1.25$/ 1e999/' 'finite'
    edited 's/ 1.25$//' 'has 8 columns, not 9'
    edited 's/ 1.25$/ 1 2/' 'has 10 columns, not 9'
    edited 's/ 1.25$/ 1,25/' 'decimal points'
    edited '/^[0-9]/s/ /;/g' 'semicolons'
    edited 's/trials 20/trials 18/' 'more than the 18 trials'
    edited 's/ trials 20//' 'number of trials'
}

test_bad_headers_are_named() {
    edited 's/# nf/# fn/' "edited.events:16: unknown key 'fn'; did you mean 'nf'"
    edited 's/pbar\]/n]/' 'one of \(p, pbar, h\)'
    edited 's/cross_a/cross_z/' 'edited.events:12: .*cross_[ab]'
    edited 's/\[21, 21/[22, 21/' "'22' is no parton"
    edited 's/\[50, 60\]/[60, 50]/' 'low edge'
    edited 's/mur, muf/muf, mur/' 'in this order'
    edited 's/\[8, 16\]/[8]/' 'a list of 2 numbers'
    edited '1s/1$/2/' 'newer'
    edited '1s/events/contour/' "contour"
    edited '1d' 'not a unisigma stream'
}

test_unfinished_streams_are_refused() {
    refuses 'empty' restream /dev/null
    edited '/^#%end/d' 'truncated'
    head -c -30 "$TEXT" >short
    refuses 'truncated' restream short
    head -c -40 "$BINARY" >short
    refuses 'truncated' restream short
    { sed '$d' "$TEXT" && cat "$TEXT"; } >joined
    refuses 'new stream starts' restream joined
    cat "$BINARY" "$BINARY" >joined
    refuses 'use mergegrid' restream joined
    LC_ALL=C sed 's/two jets/two jots/' "$BINARY" >changed
    refuses 'header .* changed' restream changed
    refuses 'missing: cannot open' restream missing
    refuses 'directory' restream .
}

test_a_killed_stage_leaves_nothing_acceptable() {
    mkfifo pipe
    restream pipe >killed &
    {
        long_stream | sed '$d'
        kill -KILL $!
    } >pipe
    wait $! && fail "was not killed"
    [[ -s killed ]]
    refuses 'truncated' restream killed
}

test_a_full_disk_is_an_error() {
    [[ -w /dev/full ]] || skip "needs /dev/full"
    long_stream >long
    refuses 'No space left' bash -c "restream '$TEXT' >/dev/full"
    refuses 'No space left' bash -c 'restream --text long >/dev/full'
    refuses 'cannot write' bash -c 'restream --help >/dev/full'
    refuses 'too large' bash -c 'ulimit -f 8; restream long >short'
    refuses 'truncated' restream short
}

test_a_closed_pipe_is_quiet() {
    long_stream >long
    (
        trap '' PIPE
        restream --text long 2>messages || echo $? >status
    ) | head -n 1 >/dev/null
    [[ ! -s messages && $(<status) == 141 ]]
}

test_binary_never_goes_to_a_terminal() {
    command -v script >/dev/null || skip "needs script(1)"
    script -qc "restream --binary '$TEXT'" screen >/dev/null || true
    grep -q 'terminal.*--text' screen
    script -qc "restream '$BINARY'" screen >/dev/null
    grep -q '^18 1 0 0.11' screen
}

test_limits_refuse_under_a_memory_cap() {
    capped restream --version >/dev/null 2>&1 || skip "a sanitizer needs more address space"
    local first='#%unisigma events 1'
    refuses 'line is longer than the limit' capped restream <(tr '\0' 1 </dev/zero)
    refuses 'blank lines in a row' capped restream <(yes '')
    refuses 'NUL byte' capped restream <(gzip -1 </dev/zero)
    refuses 'header is larger than the limit' capped restream \
        <(echo "$first" && yes "# $(printf '%01000d' 0)")
    refuses 'levels of nesting' capped restream \
        <(echo "$first" && printf '# [[[[[[[[[[\n%.0s' {1..10000} && echo '#%end')
    awk '1; /# bins/ { for (i = 0; i < 100000; i++) print "#   - 0" }' "$TEXT" >bins
    refuses "'bins' has 100002 entries.*limit is 100000" capped restream bins
    awk '1; /# channels/ { for (i = 0; i < 5000; i++) print "#   - []" }' "$TEXT" >channels
    refuses 'limit is 4096' capped restream channels
}

# wrong_usage PATTERN COMMAND...
wrong_usage() {
    local pattern=$1 status=0
    shift
    "$@" 2>messages || status=$?
    [[ $status == 2 ]] || fail "exit status $status from: $*"
    grep -Eq -- "$pattern" messages || fail "no '$pattern' in: $(cat messages)"
}

test_options() {
    restream "$BINARY" --text | cmp - "$TEXT"
    cp "$TEXT" ./--text
    restream -- --text | cmp - "$BINARY"
    wrong_usage "did you mean '--text'" restream --txet
    wrong_usage "did you mean '--text'" restream --tex
    wrong_usage 'takes no value' restream --text=yes
    wrong_usage 'too many' restream a b
    wrong_usage 'needs a value' fromfastnlo --xmur
    wrong_usage "takes a number, not 'two'" fromfastnlo --xmur=two
    wrong_usage 'one of \(Scale1, ' fromfastnlo --mur Q
}

test_every_command_has_help_and_a_version() {
    local path name version
    version=$(sed -n 's/^#define US_VERSION "\(.*\)"/\1/p' "$TOP/lib/unisigma.h")
    for path in "$TOP"/cmd/*.c "$TOP"/cmd/*.py; do
        name=$(basename "${path%.*}")
        [[ $path == *.c ]] || command -v python3 >/dev/null || continue
        "$name" --help >usage
        grep -q "^Usage: $name " usage || fail "no usage from $name"
        grep -q '^Example:' usage || fail "no example from $name"
        [[ $("$name" --version) == "$name (unisigma) $version" ]] || fail "no version from $name"
    done
}

run_tests

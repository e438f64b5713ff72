#!/usr/bin/env bash
# run.sh BUILD PYTHON: the figures of unisigma-speed(7). PARTS names the parts to run.
set -euo pipefail
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
BENCH=$TOP/tests/bench
PROGRAMS=$1/tests/bench
PYTHON=$(command -v "$2")
[[ $PYTHON == /* ]] || PYTHON=$PWD/$PYTHON
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 LC_ALL=C
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Figures are kept as variables of awk, so that a report is a formula of their names.
figures=()
keep() {
    local name value
    while read -r name value; do
        figures+=(-v "$1$name=$value")
    done < <(grep -E '^[a-z_]+ [-+.0-9e]+$' "$2")
}

# report FORMAT FORMULA...
report() {
    local IFS=,
    awk "${figures[@]}" "BEGIN { printf \"$1\\n\", ${*:2} }"
}

# measure NAME ROUNDS COMMAND...: the whole process at its best, as NAME in microseconds of wall
# time, and NAME_memory in MB.
measure() {
    local name=$1 rounds=$2 start
    shift 2
    for _ in $(seq "$rounds"); do
        start=$EPOCHREALTIME
        /usr/bin/time -f %M -o memory "$@" >output 2>messages || fail "$(cat messages)"
        echo "$start $EPOCHREALTIME $(cat memory)"
    done | awk -v name="$name" '
        NR == 1 || $2 - $1 < best { best = $2 - $1 }
        END { print name, 1e6 * best; print name "_memory", $3 / 1024 }' >measured
    keep "" measured
}

# The HERA form, with 15 free parameters.
sed 's/fs: .*/fs: 0.4/' "$TOP/examples/hera/start.yaml" >model.yaml

# prepare NAME CARD [OPTION]...: NAME.events, .contour, .grid and .sigma at the default tolerance.
prepare() {
    local name=$1 card=$2
    shift 2
    [[ ! -f $name.sigma ]] || return 0
    mkevents "$card" --order lo | mkcontour -m model.yaml >"$name.contour"
    mkevents "$card" "$@" >"$name.events"
    accumulate "$name.contour" "$name.events" >"$name.grid"
    evolve -m model.yaml "$name.grid" >"$name.sigma"
}

prepare_all() {
    prepare hera "$TOP/examples/hera/run.yaml"
    prepare tevatron "$REFERENCE/tevatron-jets.yaml" --trials 2e6
    prepare lhc "$BENCH/lhc-jets.yaml" --trials 1e6
    "$PYTHON" "$BENCH/peers.py" hoppet <(contract -m model.yaml hera.sigma) "$REFERENCE/dis-nlo.txt" \
        >peers 2>messages || fail "$(cat messages)"
    keep "" peers
}

part_step() {
    echo "A step, against a dense FK table (times in microseconds)"
    for name in hera tevatron lhc; do
        "$PROGRAMS/step" model.yaml $name.sigma "$([[ $name == hera ]] && echo 1 || echo 2)" >timed
        gridinfo $name.sigma | awk -v size="$(wc -c <$name.sigma)" '
            !/^#/ { bins++; if ($5 > worst) worst = $5 }
            END { print "bins", bins; print "error", worst; print "size", size }' >>timed
        keep "" timed
        report "  $name: %d bins, error %.0e: step %.1f, FK %.0f: %.1fx; 15 derivatives %.1f steps; batched %.1f" \
            bins error step fk fk/step derivatives/step batched
        if [[ $name == hera ]]; then
            report "    HOPPET, error %.0e: %.0f: %.0fx" hoppet_error hoppet_step hoppet_step/step
        else
            report "    Sigma on disk: %.0f kB a bin, 1/%.0f of the FK table" size/bins/1e3 8*280^2*bins/size
        fi
    done
}

# PineAPPL has no kernels, so both sides get the rows without them.
part_accumulate() {
    mkevents "$REFERENCE/tevatron-jets.yaml" --trials 4e5 --text | sed -E 's/, kernels: [^}]*//' >plain.text
    restream plain.text >plain.events
    mkevents "$REFERENCE/tevatron-jets.yaml" --order lo | mkcontour -m "$TOY" >plain.contour
    measure serial 3 accumulate tevatron.contour tevatron.events
    measure threaded 3 accumulate --threads 2 tevatron.contour tevatron.events
    measure one 3 accumulate plain.contour plain.events
    evolve -m "$TOY" output >plain.sigma
    {
        echo "rows $(grep -cv '^#' plain.text)"
        "$PYTHON" "$BENCH/peers.py" pineappl plain.text <(gridinfo --direct plain.sigma) 2>messages ||
            fail "$(cat messages)"
        "$PROGRAMS/peak"
        "$PROGRAMS/step" model.yaml tevatron.sigma 2
    } >timed
    keep "" timed
    echo "accumulate, whole process, on NLO Tevatron jets (microseconds a row)"
    report "  %d rows: %.2f; PineAPPL %.2f: %.1fx; without its passing of arrays %.2f: %.1fx" \
        rows one/rows pineappl_fill pineappl_fill*rows/one pineappl_fill_alone pineappl_fill_alone*rows/one
    report "  two threads, on five times the rows: %.2fx" serial/threaded
    # Multiply-adds of a row: 6 x 6 x 4 cells of 7 channels, and 4 x 4 nodes of 11 flavours on 2 legs.
    report "  %.1f Gflop/s, %.0f%% of the peak of %.1f" 2.72*rows/one 272*rows/one/peak peak
    report "  PineAPPL's convolution, error %.0e: %.0f: %.0fx our step" pineappl_error pineappl_step pineappl_step/step
}

part_evolve() {
    measure folding 3 evolve -m model.yaml lhc.grid
    report "evolve, LHC jets: %.0f ms, %.0f of HOPPET's cached evolutions (%.0f microseconds)" \
        folding/1e3 folding/hoppet_evolution hoppet_evolution
}

part_fit() {
    for example in hera global; do
        mkdir -p examples
        cp -r "$TOP/examples/$example" examples/
        make -s -C examples/$example clean
    done
    make -s -C examples/hera
    make -s -j2 -C examples/global TRIALS=2e5 2>/dev/null
    for example in hera global; do
        measure fit 5 fitpdf examples/$example/fit.yaml
        report "fitpdf, $example: %.0f ms, %.1f HERA steps of HOPPET" fit/1e3 fit/hoppet_step
    done
}

growth() {
    report "  $1: time %.1fx, memory %.1fx (%.0f MB)" large/small large_memory/small_memory large_memory
}

# scaling_chain NAME POINTS: NAME.sh takes that many DIS points from a card to a fit.
scaling_chain() {
    {
        sed '/^points/q' "$REFERENCE/dis-f2.yaml"
        awk -v n="$2" 'BEGIN { for (i = 0; i < n; i++) printf "  - [%g, %d]\n", 0.6 * 1e-4^(i / n), 4 * 2^(i % 12) }'
    } >"$1.yaml"
    mkevents "$1.yaml" >"$1.events"
    echo "{model: model.yaml, compare: [{grid: $1.sigma, data: $1.data}]}" >"$1.fit"
    echo "mkcontour -m model.yaml $1.events | evolve -m model.yaml | accumulate - $1.events >$1.sigma
        contract -m model.yaml $1.sigma | todata -p - --stat 0.02 --norm 0.01 >$1.data" >"$1.sh"
}

part_scaling() {
    echo "Ten times the job"
    mkevents "$REFERENCE/tevatron-jets.yaml" --trials 2e5 >tenth.events
    measure small 1 accumulate tevatron.contour tenth.events
    measure large 1 accumulate tevatron.contour tevatron.events
    growth "events"
    scaling_chain few 1000
    scaling_chain many 10000
    measure small 1 bash -e few.sh
    measure large 1 bash -e many.sh
    growth "bins, 10000 through the chain"
    measure small 3 fitpdf --iterations 0 few.fit
    measure large 3 fitpdf --iterations 0 many.fit
    growth "data points, 10000"
    for run in $(seq 1000); do
        awk -v run="$run" '!/^#/ { $8 += run / 1e3 } 1' "$TOP/tests/formats/chain-1.events" |
            accumulate "$TOP/tests/formats/contour-1.txt" >"run$run.grid"
    done
    measure small 3 mergegrid run{1..100}.grid
    measure large 3 mergegrid run{1..1000}.grid
    growth "merged files, 1000"
}

part_generators() {
    echo "NLO generators"
    "$BENCH/generators.sh" | sed 's/^/  /'
}

sed -n 's/^model name[^:]*: //p;T;q' /proc/cpuinfo 2>/dev/null || true
prepare_all
for part in ${PARTS:-step accumulate evolve fit scaling generators}; do
    "part_$part"
done

#!/usr/bin/env bash
# run.sh BUILD PYTHON: the figures of unisigma-speed(7). PARTS names the parts to run.
# Each prints under the title of the section that quotes it.
set -euo pipefail
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/global.bash
. "$TOP/tests/global.bash"
BENCH=$TOP/tests/bench
PROGRAMS=$1/tests/bench
PYTHON=$(command -v "$2" || echo "$2")
[[ $PYTHON == /* ]] || PYTHON=$PWD/$PYTHON
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 LC_ALL=C
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Figures are kept as variables of awk, so that a report is a formula of their names.
figures=()

# keep FILE: its lines `name value`; of several values for one name, the least.
keep() {
    local name value
    while read -r name value; do
        figures+=(-v "$name=$value")
    done < <(grep -E '^[a-z_]+ [-+.0-9e]+$' "$1" | sort -k 2,2gr)
}

# report FORMAT FORMULA...
report() {
    local IFS=,
    awk "${figures[@]}" "BEGIN { printf \"$1\\n\", ${*:2} }"
}

# measure NAME ROUNDS COMMAND...: the whole process at its best. Keeps NAME, its CPU time, and
# NAME_wall, both in microseconds, and NAME_memory in MB.
measure() {
    local name=$1 rounds=$2 TIMEFORMAT='%3R %3U %3S'
    shift 2
    for _ in $(seq "$rounds"); do
        { time /usr/bin/time -f %M -o memory "$@" >output 2>messages; } 2>seconds ||
            fail "$(cat messages)"
        paste seconds memory
    done | awk -v name="$name" '{
        print name "_wall", 1e6 * $1; print name, 1e6 * ($2 + $3); print name "_memory", $4 / 1024
    }' >measured
    keep measured
}

# The HERA form, with 15 free parameters.
sed 's/fs: .*/fs: 0.4/' "$TOP/examples/hera/start.yaml" >model.yaml
sed 's/value: 0.118/value: alphas/; s/^parameters:/&\n  alphas: 0.118/' model.yaml >free.yaml

# prepare NAME: NAME.events, .contour, .grid and .sigma at the default tolerance, made once.
prepare() {
    local name=$1 card options=()
    [[ ! -f $name.sigma ]] || return 0
    case $name in
    hera) card=$TOP/examples/hera/run.yaml ;;
    tevatron) card=$REFERENCE/tevatron-jets.yaml options=(--trials 2e6) ;;
    lhc) card=$BENCH/lhc-jets.yaml options=(--trials 1e6) ;;
    w) card=$REFERENCE/tevatron-wplus.yaml options=(--trials 1e6) ;;
    esac
    mkevents "$card" --order lo | mkcontour -m model.yaml >"$name.contour"
    mkevents "$card" "${options[@]}" >"$name.events"
    accumulate "$name.contour" "$name.events" >"$name.grid"
    evolve -m model.yaml "$name.grid" >"$name.sigma"
}

# peers ARGUMENT...
peers() {
    "$PYTHON" "$BENCH/peers.py" "$@" 2>messages || fail "$(cat messages)"
}

# HOPPET's step and ours on the HERA points, in turns.
time_hoppet() {
    [[ ! -f hoppet.timed ]] || return 0
    prepare hera
    contract -m model.yaml hera.sigma >hera.prediction
    for _ in 1 2; do
        peers hoppet hera.prediction "$REFERENCE/dis-nlo.txt"
        "$PROGRAMS/step" model.yaml hera.sigma 1 | sed 's/^/hera_/'
    done >hoppet.timed
    keep hoppet.timed
}

# step_column NAME LEGS TITLE: one line here is one column of the manual's table.
step_column() {
    prepare "$1"
    evolve -m model.yaml --alphas-range default "$1.grid" >free.sigma
    "$PROGRAMS/step" free.yaml free.sigma "$2" | sed 's/^/free_/' >timed
    keep timed
    "$PROGRAMS/step" model.yaml "$1.sigma" "$2" >timed
    gridinfo "$1.sigma" | awk -v size="$(wc -c <"$1.sigma")" '
        !/^#/ { bins++; if ($5 > worst) worst = $5 }
        END { print "bins", bins; print "error", worst; print "size", size }' >>timed
    echo "summed_size $(evolve -m model.yaml --sum-terms "$1.grid" | wc -c)" >>timed
    keep timed
    report "  %-14s %5d %6.0e %7.1f %7.1f %6.1fx %7.1f %7.1f %7.1f %7.2f %7.2f %7.2f" "\"$3\"" \
        bins error step fk fk/step free_step/step derivatives/step batched size/bins/1e3 summed_size/bins/1e3 \
        fk_size/bins/1e3
}

part_step() {
    echo "A STEP OF A FIT (microseconds; a free alpha_s and derivatives in steps; sizes in kB a bin)"
    printf '  %-14s %5s %6s %7s %7s %7s %7s %7s %7s %7s %7s %7s\n' \
        '' bins error step FK FK/step alpha_s derivs batched Sigma summed FK
    step_column hera 1 "HERA DIS"
    step_column tevatron 2 "Tevatron jets"
    step_column lhc 2 "LHC jets"
    step_column w 2 "Tevatron W"
}

part_hoppet() {
    time_hoppet
    echo "HOPPET"
    report "  a HERA step, error %.0e: %.0f microseconds, %.0f times ours" \
        hoppet_error hoppet_step hoppet_step/hera_step
}

# PineAPPL has no kernels, so both sides get the rows without them.
part_accumulate() {
    prepare tevatron
    mkevents "$REFERENCE/tevatron-jets.yaml" --trials 4e5 --text | sed -E 's/, kernels: [^}]*//' >plain.text
    restream plain.text >plain.events
    mkevents "$REFERENCE/tevatron-jets.yaml" --order lo | mkcontour -m "$TOY" >plain.contour
    measure serial 3 accumulate tevatron.contour tevatron.events
    measure threaded 3 accumulate --threads 2 tevatron.contour tevatron.events
    measure one 5 accumulate plain.contour plain.events
    {
        echo "rows $(grep -cv '^#' plain.text)"
        peers pineappl plain.text
        "$PROGRAMS/peak"
    } >timed
    keep timed
    echo "ACCUMULATE (the whole process, on NLO Tevatron jets)"
    report "  %d rows: %.2f microseconds a row" rows one/rows
    report "  PineAPPL: %d fills a row, %.1f with a weight, at %.1f microseconds: %.0f a row, %.0f times ours" \
        pineappl_fills pineappl_weights pineappl_row/pineappl_weights pineappl_row pineappl_row*rows/one
    report "  the raw grid: %.2f MB a bin" "$(wc -c <tevatron.grid)/22e6"
    report "  two threads, on five times the rows: %.2fx" serial_wall/threaded_wall
    # Multiply-adds of a row: 6 x 6 x 4 cells of 7 channels, and 4 x 4 nodes of 11 flavours on 2 legs.
    report "  %.1f Gflop/s, %.0f%% of the peak of %.1f" 2.72*rows/one 272*rows/one/peak peak
}

part_evolve() {
    time_hoppet
    prepare lhc
    measure evolving 3 evolve -m model.yaml lhc.grid
    echo "WHOLE PROCESSES"
    report "  evolve, LHC jets: %.0f ms, %.0f of HOPPET's cached evolutions" \
        evolving/1e3 evolving/hoppet_evolution
}

part_fit() {
    time_hoppet
    mkdir -p examples
    tar -C "$TOP/examples" --exclude=work -c hera | tar -C examples -x
    make -s -B -C examples/hera >/dev/null
    sed -i 's/nlo.grid/nlo.sigma/' examples/hera/fit.yaml
    echo "WHOLE PROCESSES"
    measure fit 5 fitpdf examples/hera/fit.yaml
    report "  fitpdf, hera: %.0f ms, %.0f HERA steps of HOPPET" fit/1e3 fit/hoppet_step
}

part_global() (
    echo "THE GLOBAL FIT"
    [[ -d $SHARED ]] || { echo "  skipped: needs ../shared" && return; }
    copy_global
    unpack_factors
    unset OMP_NUM_THREADS
    measure whole 1 make -s
    report "  make: %.0f s by the clock, %.0f s of CPU" whole_wall/1e6 whole/1e6
    measure members 1 fitpdf --threads 1 --hessian --tolerance dynamic work/fit.yaml
    measure minimum 2 fitpdf --threads 1 --table sets work/fit.yaml
    measure errors 1 fitpdf --threads 1 work/fit.yaml
    report "  the minimum: %.1f s; with errors: %.1f s; with members: %.0f s" minimum/1e6 errors/1e6 members/1e6
)

# The global fit with alpha_s free, on grids of low statistics. It starts with every coefficient of
# the polynomials a tenth too small.
part_free() (
    echo "THE GLOBAL FIT, WITH A FREE COUPLING"
    [[ -d $SHARED ]] || { echo "  skipped: needs ../shared" && return; }
    mkdir free && cd free
    copy_global
    unpack_factors
    unset OMP_NUM_THREADS
    make -s TRIALS=2e5 ALPHAS=free inputs 2>messages || fail "$(cat messages)"
    awk '{ for (i = 1; i < NF; i++) if ($i ~ /^[a-z][0-9]:$/ && started) sub(/[-.0-9]+/, 0.9 * $(i + 1), $(i + 1)) }
        /^parameters/ { started = 1 } 1' work/model.yaml >far.yaml
    local fit=(fitpdf -m far.yaml work/fit.yaml) points
    read -ra points < <(fitpdf --iterations 0 --table classes work/fit.yaml 2>/dev/null |
        awk '/^HERA|DIS/ { dis += $3 } /^total/ { print dis, $3 - dis }')
    "$PROGRAMS/fk" "${points[@]}" >timed
    keep timed
    measure minimum 2 "${fit[@]}" --threads 1 --table sets
    measure one 3 "${fit[@]}" --threads 1
    measure two 3 "${fit[@]}" --threads 2
    measure replicas 1 "${fit[@]}" --threads 1 --replicas 40
    measure shared 1 "${fit[@]}" --threads 2 --replicas 40
    report "  an FK step: %.1f ms; the minimum alone: %.1f s" fk/1e3 minimum/1e6
    report "  the fit: %.1f s, %.0f FK steps, %.0f MB; two threads: %.2fx" \
        one/1e6 one/fk one_memory one_wall/two_wall
    report "  a replica: %.2f s, %.0f FK steps; two threads: %.2fx" '(replicas-one)/40e6' \
        '(replicas-one)/40/fk' '(replicas_wall-one_wall)/(shared_wall-two_wall)'
)

# The FONLL-C fit of examples/hera/fonll, and its step beside that of the same points without masses.
part_masses() {
    tar -C "$TOP/examples" --exclude=work -c hera | tar -x
    measure massive 2 make -s -B -C hera/fonll
    local work=hera/fonll/work/c-1.43-1.9-fixed
    mkevents hera/run.yaml --order nnlo | accumulate -m $work/start.yaml |
        evolve -m $work/start.yaml --sum-terms >massless.sigma
    for _ in 1 2 3; do
        "$PROGRAMS/step" $work/start.yaml $work/inclusive.sigma 1 | sed 's/^/massive_/'
        "$PROGRAMS/step" $work/start.yaml massless.sigma 1 | sed 's/^/massless_/'
    done >timed
    keep timed
    echo "QUARK MASSES"
    report "  HERA in FONLL-C, from the run card to the fitted model: %.1f s" massive/1e6
    report "  a step: %.1f microseconds, %.2f times a massless one" massive_step massive_step/massless_step
}

# Both sides read their own form of the grid, and the same members, which are not compressed.
part_band() {
    echo "A PUBLISHED SET (the band of CT18NNLO, files read included)"
    [[ -d $SHARED ]] || { echo "  skipped: needs ../shared" && return; }
    cp -r "$SHARED/data/lhapdf/CT18NNLO" .
    chmod -R u+w CT18NNLO
    gunzip -qr CT18NNLO
    local name grid
    for name in CMS_2JET_7TEV ATLAS_WP_7TEV; do
        grid=$SHARED/data/grids/nnpdf/grids/$name.pineappl.lz4
        PATH=${PYTHON%/*}:$PATH frompineappl "$grid" 2>messages | accumulate >table.grid
        measure banded 3 band --lhapdf CT18NNLO --all table.grid
        RAYON_NUM_THREADS=1 peers band "$grid" CT18NNLO output >timed
        keep timed
        report "  $name: %.2f s; PineAPPL and NeoPDF: %.2f s to read and %.2f s to sum, %.1f times ours; they agree to %.0e" \
            banded/1e6 peer_reading/1e6 peer_summing/1e6 '(peer_reading+peer_summing)/banded' band_error
    done
}

part_handwritten() {
    "$PROGRAMS/handwritten" >timed
    keep timed
    echo "HAND-WRITTEN ROUTINES (nanoseconds: ours, the library's, and their ratio)"
    for name in scan digits checksum complex_exp complex_log beta short_sum; do
        report "  %-12s %6.1f %6.1f %5.1fx" "\"$name\"" "1e3*$name" "1e3*${name}_library" "${name}_library/$name"
    done
    "$PROGRAMS/random" >timed
    keep timed
    report "  %-12s %6.1f %6.1f %5.1fx" '"philox"' philox twister twister/philox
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

# flexible_model ORDER: the HERA form, with a Chebyshev series of that order in each of five terms.
flexible_model() {
    local term name a b norm
    sed '/^pdf:/q' model.yaml
    for term in 'g 0 5 1.5' 'uv 0.8 4 4' 'dv 1 5 3' 'ubar -0.1 7 0.16' 'dbar -0.1 9 0.16'; do
        read -r name a b norm <<<"$term"
        echo "  $name: [{a: $a, b: $b, norm: $norm, chebyshev: [$(seq -s, -f "$name%g" "$1")]}]"
    done
    echo parameters:
    for name in g uv dv ubar dbar; do
        seq -f "  $name%g: {value: 0, prior: {mean: 0, width: 0.1}}" "$1"
    done
}

part_scaling() {
    prepare tevatron
    echo "TEN TIMES THE JOB"
    mkevents "$REFERENCE/tevatron-jets.yaml" --trials 2e5 >tenth.events
    measure small 1 accumulate tevatron.contour tenth.events
    measure large 1 accumulate tevatron.contour tevatron.events
    growth "events"
    for name in small:5 large:50; do
        sed '/^bins/,$d' "$BENCH/lhc-jets.yaml" >bins.yaml
        echo "bins: {y: [$(seq -s, 0 "$(awk "BEGIN { print 2 / ${name#*:} }")" 2.0001)], pt: [$(seq -s, 100 10 1100)]}" >>bins.yaml
        mkevents bins.yaml --order lo --trials $((${name#*:} * 10000)) | accumulate >bins.grid
        measure "${name%:*}" 1 mkcontour -m model.yaml bins.grid
    done
    growth "hadronic bins, 5000 through mkcontour"
    report "    that is %.1f s" large/1e6
    scaling_chain few 1000
    scaling_chain many 10000
    measure small 1 bash -e few.sh
    measure large 1 bash -e many.sh
    growth "bins, 10000 through the chain"
    flexible_model 3 >15.yaml
    flexible_model 12 >60.yaml
    measure small 3 fitpdf -m 15.yaml few.fit
    measure large 3 fitpdf -m 15.yaml many.fit
    growth "data points, 10000 fitted"
    measure small 3 fitpdf -m 15.yaml many.fit
    measure large 3 fitpdf -m 60.yaml many.fit
    growth "only four times the parameters, 60"
    for run in $(seq 1000); do
        awk -v run="$run" '!/^#/ { $8 += run / 1e3 } 1' "$TOP/tests/formats/chain-1.events" |
            accumulate "$TOP/tests/formats/contour-1.txt" >"run$run.grid"
    done
    measure small 3 mergegrid run{1..100}.grid
    measure large 3 mergegrid run{1..1000}.grid
    growth "merged files, 1000"
}

part_generators() {
    echo "GENERATORS"
    "$BENCH/generators.sh" | sed 's/^/  /'
}

sed -n 's/^model name[^:]*: //p;T;q' /proc/cpuinfo 2>/dev/null || true
for part in ${PARTS:-step hoppet fit global free masses band evolve accumulate generators scaling handwritten}; do
    "part_$part"
done

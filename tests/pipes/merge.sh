#!/usr/bin/env bash
# mergegrid.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

# part FIRST END: the trials from FIRST up to END of the small run.
part() {
    awk -v first="$1" -v end="$2" '/^#%end/ { $3 = end - first } /^#/ || ($1 >= first && $1 < end)' run.events
}

test_unequal_parts_equal_the_whole() {
    small_run
    part 0 1 | accumulate run.contour >1.grid
    part 1 700 | accumulate run.contour >2.grid
    part 700 4000 | accumulate run.contour >3.grid
    mergegrid 1.grid 2.grid 2>/dev/null | cat - 3.grid | mergegrid | evolve -m "$TOY" >merged
    values merged | agree 3e-7 - <(values run.sigma)
    errors merged | agree 3e-7 - <(errors run.sigma)

    evolve -m "$TOY" 2.grid >2.sigma
    mergegrid 1.grid 3.grid 2>/dev/null | evolve -m "$TOY" | mergegrid - 2.sigma >merged
    values merged | agree 1e-6 - <(values run.sigma)
    errors merged | agree 1e-6 - <(errors run.sigma)
    contract -m "$REFERENCE/other-density.yaml" merged | column 2 |
        agree 2e-5 - <(contract -m "$REFERENCE/other-density.yaml" run.sigma | column 2)
}

split_terms() {
    born_rows run.events | grep -v 'name: nlo' | accumulate run.contour >born.grid
    awk '/^#/ || $3-- > 0' run.events | grep -v 'name: born' | accumulate run.contour >nlo.grid
}

test_different_terms_add() {
    small_run
    split_terms
    mergegrid nlo.grid born.grid | evolve -m "$TOY" >sum
    values sum | agree 3e-7 - <(values run.sigma)
    paste <(errors --terms born run.sigma) <(errors --terms nlo run.sigma) |
        awk '{ print sqrt($1^2 + $2^2) }' | agree 1e-4 - <(errors sum)
    mergegrid nlo.grid born.grid | evolve -m "$TOY" --xmur 2 --xmuf 0.5 | values --terms nlo |
        agree 1e-5 - <(evolve -m "$TOY" --xmur 2 --xmuf 0.5 run.grid | values --terms nlo)
    refuses 'without the term born' evolve -m "$TOY" --xmur 2 nlo.grid
    refuses 'both have the term born' mergegrid run.grid born.grid
}

test_different_bins_join() {
    small_run
    sed 's/110, 150, 200, 260/60, 80/' "$REFERENCE/three-bins.yaml" >low.yaml
    mkevents low.yaml --order lo --trials 2000 >1.events
    mkevents low.yaml --order lo --trials 2000 --seed 2 >2.events
    mkcontour -m "$TOY" 1.events >low.contour
    accumulate low.contour 1.events >1.grid
    accumulate low.contour 2.events >2.grid
    refuses 'different contours.*--join' mergegrid run.grid 1.grid
    mergegrid 1.grid 2.grid | evolve -m "$TOY" >low.sigma
    mergegrid --join 1.grid run.grid 2.grid | evolve -m "$TOY" >joined
    values joined | agree 3e-7 - <(values low.sigma run.sigma)
    errors joined | agree 3e-7 - <(errors low.sigma run.sigma)
    mergegrid --join low.sigma run.sigma | values | agree 1e-6 - <(values joined)
}

# Three lists of bins, two runs of each, and every way of merging them in two stages.
test_joining_does_not_depend_on_the_grouping() {
    local list seed cut runs=()
    for list in '60, 80' '80, 100, 130' '130, 180'; do
        sed "s/110, 150, 200, 260/$list/" "$REFERENCE/three-bins.yaml" >run.yaml
        mkevents run.yaml --order lo --trials 500 | mkcontour -m "$TOY" >contour
        for seed in 1 2; do
            mkevents run.yaml --order lo --trials $((300 * seed)) --seed $seed |
                accumulate contour >"$seed-${list%%,*}.grid"
        done
    done
    runs=(1-60.grid 1-80.grid 2-60.grid 1-130.grid 2-130.grid 2-80.grid)
    quietly mergegrid --join "${runs[@]}" | evolve -m "$TOY" >whole
    [[ $(values whole | wc -l) == 4 ]]
    for cut in 1 2 3 4 5; do
        mergegrid --join <(mergegrid --join "${runs[@]:0:cut}") <(mergegrid --join "${runs[@]:cut}") |
            evolve -m "$TOY" >staged
        values staged | agree 3e-7 - <(values whole)
        errors staged | agree 3e-7 - <(errors whole)
    done
    mergegrid --join <(mergegrid --join "${runs[@]:0:2}" | evolve -m "$TOY") \
        <(mergegrid --join "${runs[@]:2}" | evolve -m "$TOY") | values | agree 1e-6 - <(values whole)
    refuses 'same run' mergegrid --join <(mergegrid --join 1-60.grid 1-80.grid) 1-80.grid
    refuses 'same run' mergegrid --join 1-80.grid <(mergegrid --join 1-60.grid 1-80.grid)

    sed 's/110, 150, 200, 260/100, 130/' "$REFERENCE/three-bins.yaml" >run.yaml
    mkevents run.yaml --order lo --trials 500 >part.events
    mkcontour -m "$TOY" part.events | accumulate - part.events >part.grid
    warns 'edges of bin 1 .*not pooled' mergegrid --join 1-80.grid part.grid >/dev/null
}

test_mistakes_are_refused() {
    small_run
    part 0 700 >part.events
    accumulate run.contour part.events >part.grid
    mkcontour -m "$TOY" -n 5 run.born 2>/dev/null | accumulate - part.events >other.grid
    refuses 'different contours' mergegrid run.grid other.grid
    refuses 'different contours' mergegrid --join run.grid other.grid
    refuses 'same run' mergegrid run.grid part.grid run.grid
    refuses 'same run' mergegrid <(mergegrid run.grid part.grid) part.grid
    refuses 'raw grid and the other is evolved' mergegrid part.grid run.sigma
    refuses 'different theories' mergegrid run.sigma \
        <(evolve -m <(toy_with 's/order: nlo/order: lo/') part.grid)
    refuses 'scale factors' mergegrid run.sigma <(evolve -m "$TOY" --xmur 2 part.grid)
}

test_an_outlier_is_pointed_out() {
    small_run
    for first in 0 1000 2000 3000; do
        part $first $((first + 1000)) | born_rows - | grep -v 'name: nlo' >$first.events
        accumulate run.contour $first.events >$first.grid
    done
    quietly mergegrid ./*0.grid >/dev/null
    awk '!/^#/ { for (i = 8; i <= NF; i++) $i *= 3 } 1' 2000.events | accumulate run.contour >2000.grid
    warns '2000.grid.* is an outlier' mergegrid ./*0.grid >/dev/null
}

run_tests

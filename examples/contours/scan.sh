#!/usr/bin/env bash
# scan.sh CASE NODES LINE_NODES: rows `case rule nodes born_error nlo_error`.
# Every contour is made from the Born events alone. An error is the worst bin's, against the direct
# sum over the same events.
set -euo pipefail
shopt -s inherit_errexit
name=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

worst_error() {
    accumulate "$work/contour" "$1" >"$work/grid"
    paste <(evolve -m model.yaml "$work/grid" | contract -m model.yaml 2>/dev/null | grep -v '^#') \
        <(gridinfo --direct "$work/grid" | grep -v '^#') |
        awk '{ e = ($2 / $(NF / 2 + 2) - 1)^2; if (e > worst) worst = e } END { printf "%.1e", sqrt(worst) }'
}

# scan LABEL NODES BORN NLO OPTION...
scan() {
    local label=$1 counts=$2 born=$3 nlo=$4 n born_error nlo_error=-
    shift 4
    for n in $counts; do
        mkcontour -m model.yaml --tol 1e-5 -n "$n" "$@" "$born" 2>/dev/null >"$work/contour"
        born_error=$(worst_error "$born")
        [[ -z $nlo ]] || nlo_error=$(worst_error "$nlo")
        echo "$name $label $n $born_error $nlo_error"
    done
}

scan tuned "$2" "$name.born" "$name.nlo" --groups one
scan parabola "$2" "$name.born" "$name.nlo" --rule parabola
scan shared-parabola "$2" "$name.born" "$name.nlo" --rule parabola --groups one
scan line "$3" "$name.born" "$name.nlo" --rule line
grep -q 'beams: \[p\]' "$name.born" && exit
scan surface "$2" "$name.born" "$name.nlo" --rule surface

# The generator folds its own events. Give every other trial its mirror image back, by swapping
# x1 with x2, and the channel q g with g q.
awk '!/^#/ && $1 % 2 { x = $4; $4 = $5; $5 = x; w = $9; $9 = $10; $10 = w } 1' "$name.born" >"$work/unfolded"
scan unfolded-surface "$2" "$work/unfolded" "" --rule surface --no-fold

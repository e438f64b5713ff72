#!/usr/bin/env bash
# seeds.sh FOLDER: makes, from the project's own files, seeds/TARGET for each fuzz target, and
# samples/, the files that their inputs may name.
set -euo pipefail

top=$PWD
seeds=$1/seeds
formats=$top/tests/formats
data=$top/tests/pipes/data
mkdir -p "$1/samples"
cd "$1/samples"

# seed TARGET FILE...: one seed of these files, or of standard input, with form feeds between.
count=0
seed() {
    local target=$1 file separator=
    shift
    mkdir -p "$seeds/$target"
    for file in "${@:--}"; do
        printf '%s' "$separator"
        cat "$file"
        separator=$'\f'
    done >"$seeds/$target/$((++count))"
}

# each TARGET FILE...: a seed of each file.
each() {
    local file
    for file in "${@:2}"; do
        seed "$1" "$file"
    done
}

cp "$top"/tests/reference/toy{,-lo}.yaml .
cp -r "$data"/{TOY_1JET,jets.dat,montblanc-*} .
{ sed 's/norm: 1.7, a: -0.1/norm: A, a: B/' toy.yaml && echo 'parameters: {A: 1.7, B: -0.1}'; } >free.yaml
grep -v '^17' "$formats/events-1.txt" >sample.events
mkcontour -m toy.yaml -n 3 sample.events >sample.contour 2>/dev/null
accumulate --text sample.contour sample.events >sample.grid
evolve --text -m toy.yaml sample.grid >sample.sigma
contract -m toy.yaml sample.sigma >sample.prediction 2>/dev/null
printf 'value,error\n1,0.1\n2,0.1\n' >sample.csv

for number in 1 -2.5e-3 1.0D+30 9007199254740993 0.000123456789012345678901; do
    seed number <(printf '%s' "$number")
done
each card toy.yaml <(gzip <toy.yaml) <(iconv -t UTF-16 toy.yaml) <(echo '{a: &b {c: "d: e"}, <<: *b}')
each events "$formats"/events-1.* <(gzip <"$formats/events-1.bin")
each model toy.yaml "$formats/model-1.yaml" "$top"/tests/reference/{hera-form,toy-polarised,toy-fragmentation}.yaml
seed model <<END
theory: {order: lo, q0: 2, alphas: {value: 0.3, scale: 2}, nf: 4}
parameters: {A: 0.5}
pdf:
  g: [{norm: momentum, a: 0, b: 5, chebyshev: [A, 0, 0, 0, 0, 0, 0.1]}]
  u: [{norm: number, a: A, b: 3, bernstein: [1, A, 2]}]
  s-sbar: [{norm: A, a: 1, b: 5}, {norm: number, a: 2, b: 5}]
END
each data "$formats/data-1.txt" "$data"/{table.*,jets.dat,montblanc-*}
seed data jets.dat "$data/jets.corr"
seed data sample.csv <(printf '1 0.5\n0.5 1\n')
seed data sample.csv <(printf '1 1 25\n1 2 6\n2 2 4\n')
seed data "$formats/data-1.txt" /dev/null <(printf 'pt>=3.5')
seed commondata TOY_1JET/{metadata,data,kinematics,errors}.yaml
each prediction "$formats/prediction-1.txt" <(printf '0 1.5\n1 2.5\n')
for card in 'asymmetry: [1, {factors: [2, 3]}]' 'join: [{sum: [0-1]}, {sum: all}]' \
    '[{input: 1, bins: 0-1}, {normalise: pt, unit: 1/GeV}]' 'ratio: [{merge: [0-1]}, {integrate: pt}]'; do
    seed prediction sample.prediction <(echo "$card")
done
seed prediction sample.prediction <(echo 'factors: {file: factors, rows: [2, 0], errors: true}') \
    <(printf '***\nSetName: A\n***\n1.1 0.01\n1.2 0\n0.9 0.1\n 0.0\n')
seed prediction sample.prediction <(echo 'factors: {values: [1, 2], alphas: {value: 0.1, power: 2}}')
mapfile -t cards < <(grep -l '^process:' "$top"/tests/reference/*.yaml)
each run "${cards[@]}"
each run <(echo '{process: boson, boson: z, method: slicing, beams: [p, p], sqrts: 7000,
    select: {leading_pt: {min: 14}, subleading_pt: {min: 9}, central_eta: {max: 2.5}},
    bins: {mass: [20, 60], forward_eta: [2.5, 4.9]}}')
seed run <(printf '%s\n' '{process: drell-yan, boson: z, beams: [pbar, p], sqrts: 40, scale: mass / 2,' \
    'quantity: M^3 dsigma/dMdxF, observables: [x1, x2], points: [[0.3, 0.2]],' \
    'sets: [{target: {z: 1, a: 3}}, {boson: w-, factor: 2}]}')
each run <(echo '{process: annihilation, data: montblanc-annihilation.yaml}') \
    <(echo '{process: sidis, proton: toy.yaml, data: montblanc-sidis.yaml}') \
    <(echo '{process: hadrons, beams: [p, pbar], sqrts: 630, proton: toy.yaml, charge: sum,
    fragmentation_scale: 2 * pt, bins: {absy: [0, 1], pt: [5, 10]}}') \
    <(echo '{process: dis, quantity: g1, target: neutron, points: [[0.1, 10]]}')
each events "$formats/fragmentation-1.events"
each grid "$formats"/fragmentation-1.{grid,sigma}
seed run "$formats"/sampling-1.{yaml,txt}
each contour sample.contour <(evolve -m toy.yaml sample.contour)
each grid <(accumulate --text sample.events) "$formats/grid-1.bin" "$formats/grid-2.bin"
printf '\0\0\0\0\x09\xd1\x37\0' | seed plane # one cell, of the value 3
each grid sample.grid sample.sigma <(restream sample.sigma) <(sed 's/trials 20/trials 30/' sample.events |
    accumulate --text sample.contour | cat - sample.grid)
printf 'A, B\n1.7 -0.1\n2 -0.05 # a note\n' | seed parameters
seed fit <<END
model: free.yaml
scaling: hera
compare:
  - {grid: [sample.sigma], data: [{file: sample.csv, name: a, correlated: [error]}]}
  - {grid: sample.sigma, derive: {factors: [1, 2]}, data: sample.csv}
END
seed fit <<END
model: free.yaml
scale_points: 3
compare:
  - {grid: sample.sigma, data: {file: sample.csv, regularise: 4}, class: dis}
  - {grid: sample.grid, data: sample.csv, class: jets, scales: true}
positive:
  - {partons: [g, u/x], q2: 5, x: {from: 1e-3, to: 0.9, points: 4}}
  - {partons: d, q: 2, x: [0.1, 0.5], width: 1e-4}
  - {grid: sample.sigma, name: FL, width: 0.1}
END
tolhapdf -m toy.yaml --tol 0.05 --x-min 0.1 --q-max 20 set 2>/dev/null
seed lhapdf set/set.info set/set_0000.dat
each plot <(contract -m "$formats/model-1.yaml" "$formats/grid-2.bin") "$formats/densities-1.txt" <(chi2 --pulls sample.csv <sample.prediction)
printf '%s\n' 'set points chi2/N class' '"HERA NC" 377 1.29 dis' 'jets 185 - jets' 'total 562 1.2' >"$seeds/plot/typed"
printf '%s\n' '#%unisigma coverage 1' '# sets: [{name: w, class: bosons}]' 'w 0 6400 0.1 0.002' '#%end' >"$seeds/plot/coverage"
# shellcheck disable=SC2016 # TeX
printf '%s\n' '#%unisigma pulls 1' '# sets: [{name: a, title: $\frac\sigma\pi^2_\bar t$, observables: [abs_eta]}]' \
    'a 0 1 0.1 0.1 1 1 0 0 1' '#%end' >"$seeds/plot/tex"

mkdir -p "$seeds/fastnlo"
cd "$seeds/fastnlo"
python3 -B "$top/tests/pipes/imports/fastnlo.py" samples

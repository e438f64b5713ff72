#!/usr/bin/env bash
# Closure: 200 pseudo-experiments with the errors of HERA and BCDMS, and known densities and alphas.
# Each is fitted from the example's start, with t0 iterated. FIT=card tests another study instead.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/fitting.bash
source "$TOP/tests/fitting.bash"

readonly EXPERIMENTS=200

make_study() {
    if [[ -z ${FIT:-} ]]; then
        mkdir hera global
        cp -r "$TOP"/examples/hera/{run.yaml,data} hera
        cp -r "$TOP"/examples/global/{Makefile,start.yaml,runs,data} global
        make -s -C global work/hera.sigma work/bcdms.sigma
        sed '/bcdms/q' "$TOP/examples/global/fit.yaml" >global/fit.yaml
        FIT=$PWD/global/fit.yaml
    fi
    fitpdf "$FIT" >true.yaml
}

# Rows: density, low, high; for four densities at four values of x.
bands() {
    local parton
    for parton in g uv dv sea; do
        printf '%s 10\n' 0.001 0.01 0.1 0.4 | xfx -m "$1" --band -p $parton |
            awk '!/^#/ { print $4, $(NF - 1), $NF }'
    done
}

# within_errors EXPECTED VARIANCE: for rows NAME VALUE, each name's mean must be within 3.5 standard
# errors of the expected one, which one of 50 means would miss by chance in 2% of all runs.
within_errors() {
    awk -v expected="$1" -v variance="$2" '
        !($1 in count) { names[++total] = $1 }
        { count[$1]++; sum[$1] += $2 }
        END {
            for (i = 1; i <= total; i++) {
                mean = sum[names[i]] / count[names[i]]
                error = sqrt(variance / count[names[i]])
                printf "%s %.3f +- %.3f\n", names[i], mean, error
                bad += (mean - expected)^2 > (3.5 * error)^2
            }
            exit bad || total == 0
        }'
}

test_pulls_and_coverage() {
    local seed status=0
    make_study
    fitpdf -m true.yaml --pseudo-data true.yaml --hessian "$FIT" >exact.yaml
    bands exact.yaml | column 1 >densities
    for seed in $(seq $EXPERIMENTS); do
        fitpdf --pseudo-data true.yaml --noise --seed "$seed" --hessian "$FIT" >fitted.yaml
        awk '/^[a-z]/ || /^  [a-z_]*:$/ || /^  at_bound/ { section = $1 }
             section == "parameters:" { value[FILENAME, $1] = $3 + 0 }
             FILENAME == "fitted.yaml" && section == "errors:" && NF == 2 {
                 print $1, (value["fitted.yaml", $1] - value["true.yaml", $1]) / $2 }
            ' true.yaml fitted.yaml >>pulls
        bands fitted.yaml | paste - densities | awk '{ print NR, ($2 <= $4 && $4 <= $3) }' >>covered
    done
    echo "mean pull" && within_errors 0 1 <pulls || status=1
    echo "mean squared pull" && awk '{ print $1, $2^2 }' pulls | within_errors 1 2 || status=1
    echo "coverage" && within_errors 0.683 0.217 <covered || status=1
    return $status
}

test_hessian_and_replicas_agree() {
    make_study
    fitpdf -m true.yaml --pseudo-data true.yaml --hessian "$FIT" >hessian.yaml
    fitpdf -m true.yaml --pseudo-data true.yaml --replicas 400 "$FIT" >replicas.yaml
    bands hessian.yaml | awk '{ print $3 - $2 }' >hessian
    bands replicas.yaml | awk '{ print $3 - $2 }' >replicas
    paste replicas hessian | awk '{ printf "%.3f ", $1 / $2 }'
    # The width of 400 replicas is itself uncertain by 3.5%.
    agree 0.125 replicas hessian
}

run_tests

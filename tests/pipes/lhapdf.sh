#!/usr/bin/env bash
# tolhapdf and fromlhapdf. PYTHON may name an interpreter that has LHAPDF or NeoPDF.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
FITTED=$TOP/tests/formats/model-1.yaml
PYTHON=${PYTHON:-python3}

# Seeded points, two in five of them just beside a threshold.
points() {
    awk 'BEGIN {
        srand(1)
        for (i = 0; i < 600; i++) {
            x = i % 2 ? 10^(-7 + 6.8 * rand()) : 0.7 * rand()
            q = 1.42 * 10^(4.8 * rand()^2)
            if (i % 5 < 2) q = (i % 3 == 0 ? 1.5 : i % 3 == 1 ? 4.5 : 173) * (1 + (i % 5 ? 1 : -1) * 10^(-2 - 4 * rand()))
            printf "%.12g %.12g\n", x, q
        }
        print 0.1, 91.1876
    }'
}

# same_densities TOLERANCE FILE EXPECTED [PARTS]: relative to the value, or to the largest density
# over PARTS (1000) if that is more.
same_densities() {
    paste <(grep -v '^#' "$2") <(grep -v '^#' "$3") | awk -v tolerance="$1" -v parts="${4:-1000}" '
        function abs(v) { return v < 0 ? -v : v }
        NF != 28 || !(abs($3 / $17 - 1) < 1e-5) { print; bad = 1 }
        {
            floor = 0
            for (c = 18; c <= 28; c++) if (abs($c) / parts > floor) floor = abs($c) / parts
            for (c = 18; c <= 28; c++) {
                miss = abs($(c - 14) - $c) / (abs($c) > floor ? abs($c) : floor)
                if (miss > worst) worst = miss
            }
        }
        END { print "worst", worst; exit bad || NR == 0 || !(worst < tolerance) }'
}

# At NNLO everything jumps at the thresholds. Member 1 has another alphas.
reader_matches_xfx() {
    "$PYTHON" -c "import $1" 2>/dev/null || skip "needs the Python module $1"
    sed 's/order: nlo/order: nnlo/; /- \[0.118/d' "$FITTED" >model.yaml
    tolhapdf -m model.yaml Fit
    points >points.txt
    for member in "${@:2}"; do
        "$PYTHON" "$TOP/tests/pipes/support/read_lhapdf.py" "$1" Fit "$member" <points.txt >read.txt
        xfx -m model.yaml --member "$member" points.txt >exact.txt
        same_densities 1e-4 read.txt exact.txt
    done
}

# LHAPDF itself is preferred, and is also asked for a member with an alpha_s of its own.
test_another_reader_reads_the_set() {
    if "$PYTHON" -c 'import lhapdf' 2>/dev/null; then
        reader_matches_xfx lhapdf 0 1
    else
        reader_matches_xfx neopdf 0
    fi
}

test_the_set_is_complete() {
    tolhapdf -m "$FITTED" --tol 1e-2 --authors "A: 'b' #c" sets.d/ 2>/dev/null
    mkdir sets
    tolhapdf -m "$FITTED" --tol 1e-2 sets/Fit
    for line in 'NumMembers: 5' 'ErrorType: hessian' 'ErrorConfLevel: 68.268949' 'AlphaS_MZ: 0.118' 'MTop: 173.0'; do
        grep -qx "$line" sets/Fit/Fit.info || fail "no $line"
    done
    grep -qx "Authors: \"A: 'b' #c\"" sets.d/sets.d.info
    grep -qx 'AlphaS_MZ: 0.119' sets/Fit/Fit_0001.dat
    grep -qx 'PdfType: error' sets/Fit/Fit_0004.dat
    awk '$1 == "---" { start = NR } start && NR == start + 2 { print $1 + 0, $NF + 0 }' sets/Fit/Fit_0000.dat >ranges
    diff ranges <(printf '1.41421 1.5\n1.5 4.5\n4.5 173\n173 100000\n')

    refuses 'exists' tolhapdf -m "$TOY" sets/Fit
    touch sets/Fit/notes
    tolhapdf -m "$TOY" --tol 1e-2 --force sets/Fit
    [[ -e sets/Fit/notes && -e sets/Fit/Fit_0000.dat && ! -e sets/Fit/Fit_0001.dat ]]
}

test_replicas_are_written_as_such() {
    sed 's/hessian/replicas/; /confidence/d' "$FITTED" >replicas.yaml
    tolhapdf -m replicas.yaml --tol 1e-2 Set
    grep -qx 'ErrorType: replicas' Set/Set.info
    grep -qx 'PdfType: replica' Set/Set_0001.dat
    if grep ErrorConfLevel Set/Set.info; then fail; fi
}

test_a_bad_request_leaves_no_set() {
    sed 's/-0.13, 4.4/-0.13, -4/' "$FITTED" >broken.yaml
    refuses 'member 4' tolhapdf -m broken.yaml Fit
    refuses 'scale' tolhapdf -m "$TOY" --q-min 0.1 Fit
    refuses 'lowest x' tolhapdf -m "$TOY" --x-min 0 Fit
    refuses 'cannot name' tolhapdf -m "$TOY" .
    refuses 'cannot make' tolhapdf -m "$TOY" no/Fit
    [[ ! -e Fit ]]
}

test_a_set_gives_its_model_back() {
    tolhapdf -m "$TOY" Toy
    mkdir elsewhere
    (cd elsewhere && LHAPDF_DATA_PATH=/nowhere:.. fromlhapdf Toy) >back.yaml
    awk '/^  (norm|a|b)_(g|uv):/ { print $3 + 0 }' back.yaml | agree 1e-5 - <(printf '%s\n' 1.7 -0.1 5 5.1072 0.8 3)
    points >points.txt
    same_densities 1e-4 <(xfx -m back.yaml points.txt) <(xfx -m "$TOY" points.txt)
}

# After evolution no form is exact, and there is charm.
test_an_evolved_set_is_followed_by_a_flexible_form() {
    tolhapdf -m "$TOP/tests/reference/hera-form.yaml" --x-min 1e-5 --q-max 100 Hera
    fromlhapdf --q0 2.5 --x-min 1e-4 Hera >back.yaml 2>notice
    if grep 'above the tolerance' notice; then fail; fi
    printf '%s 50\n' 1e-3 0.01 0.1 0.4 >points.txt
    same_densities 2e-3 <(xfx -m back.yaml points.txt) <(xfx -m "$TOP/tests/reference/hera-form.yaml" points.txt) 100
    fromlhapdf --q0 10 --x-min 1e-4 Hera >bottom.yaml
    same_densities 2e-3 <(xfx -m bottom.yaml points.txt) <(xfx -m "$TOP/tests/reference/hera-form.yaml" points.txt) 100
    refuses 'outside the grid' fromlhapdf --q0 1 Hera
}

test_a_member_is_small() {
    tolhapdf -m "$TOY" --tol 1e-3 Toy
    (($(wc -c <Toy/Toy_0000.dat) < 350000))
}

test_quarkless_qcd_makes_the_round_trip() {
    sed 's/masses:.*/nf: 0/; /^  [uds]/d' "$TOY" >glue.yaml
    tolhapdf -m glue.yaml Glue
    fromlhapdf Glue >back.yaml
    echo 0.1 30 >point
    agree 1e-5 <(xfx -m back.yaml -p g point | column 4) <(xfx -m glue.yaml -p g point | column 4)
}

test_untidy_sets_are_read_and_broken_ones_refused() {
    tolhapdf -m "$TOY" --tol 1e-3 --q-max 20 Toy
    fromlhapdf --tol 1e-2 Toy >clean.yaml
    cp Toy/Toy_0000.dat grid
    sed -i 's/^SetDesc.*/SetDesc: mem=0: best\n  and more: [/; s/^MZ.*/&\n&/; s/, /,\n  /g; s/$/\r/' Toy/Toy.info
    sed 's/e\([-+]\)/D\1/g; s/ /\t/g; s/^/ /; s/$/\r/; 1,2s/^ //' grid >Toy/Toy_0000.dat
    fromlhapdf --tol 1e-2 Toy | diff - clean.yaml

    refuses 'no member 1' fromlhapdf --member 1 Toy
    refuses 'no such set' fromlhapdf Other
    head -n 100 grid >Toy/Toy_0000.dat
    refuses 'Toy_0000.dat:100: .*cut short' fromlhapdf Toy
    sed '50s/^[^ ]*/nan/' grid >Toy/Toy_0000.dat
    refuses 'Toy_0000.dat:50: .*finite' fromlhapdf Toy
    sed '50s/^[^ ]* //' grid >Toy/Toy_0000.dat
    refuses 'Toy_0000.dat:50: expected 11' fromlhapdf Toy
    cp grid Toy/Toy_0000.dat
    sed -i '/^MCharm/d' Toy/Toy.info
    refuses 'MCharm' fromlhapdf Toy
}

# theory_of SET...: the section theory of the card, on one line; the notices go to a file.
theory_of() {
    fromlhapdf --tol 0.1 "$@" 2>notices | sed -n '/^theory:/,/^pdf:/p' | tr -d '\n'
}

test_the_grid_tells_the_number_of_flavours() {
    sed 's/masses:.*/nf: 3/' "$TOY" >three.yaml
    tolhapdf -m three.yaml --tol 1e-2 Three
    sed -i '/^NumFlavors/d' Three/Three.info
    [[ $(theory_of Three) == *'nf: 3'* ]]

    sed 's/masses:.*/masses: {charm: 1.5, bottom: 1e9}/' "$TOY" >four.yaml
    tolhapdf -m four.yaml --tol 1e-2 Four
    sed -i '/^NumFlavors/d; s/^MBottom.*/MBottom: 4.5/' Four/Four.info
    [[ $(theory_of Four) == *'charm: 1.5, bottom: 10000000000}'* ]]
    printf 'NumFlavors: 5\nFlavorScheme: fixed\n' >>Four/Four.info
    [[ $(theory_of Four) == *'charm: 1.5, bottom: 10000000000}'* ]]
    grep -q 'up to 4 flavours, unlike its keys' notices
}

test_keys_that_change_the_meaning_count() {
    tolhapdf -m "$FITTED" --tol 1e-2 Fit
    gzip Fit/Fit_0001.dat
    [[ $(theory_of Fit/1) == *'value: 0.119,'* ]]
    cp Fit/Fit.info info
    with() { printf '%s\n' "$@" | cat info - >Fit/Fit.info; }
    with 'AlphaS_MZ: 0.13'
    [[ $(theory_of Fit) =~ value:\ 0.11(8|7999) ]]
    with 'MBottom: 4' 'ThresholdBottom: 4.5'
    [[ $(theory_of Fit) == *'bottom: 4.5'* ]]
    grep -q 'threshold at 4.5' notices
    with 'AlphaS_Type: ode' 'AlphaS_OrderQCD: 1' 'AlphaS_MZ: 0.125'
    [[ $(theory_of Fit) =~ value:\ 0.12(5|4999) ]]
    grep -q 'runs differently' notices
    with 'OrderQCD: 0'
    fromlhapdf Fit 2>notices >/dev/null
    grep -q 'evolves differently' notices
    with 'Particle: 211'
    refuses 'particle 211' fromlhapdf Fit
}

run_tests

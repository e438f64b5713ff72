#!/usr/bin/env bash
# Every unpolarised set of the nnpdf-data package, against the package's own loader.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"

test_every_set_loads_or_is_refused() {
    python3 -c 'import nnpdf_data' || skip "needs the Python package nnpdf-data"
    python3 "$TOP/tests/validate/data_commondata.py"
}

run_tests

#!/usr/bin/env bash
# Installs the Debian packages that building, testing and linting need, if any is missing.
set -euo pipefail

packages=(gcc make pkg-config libc6-dev libgsl-dev libyaml-dev zlib1g-dev libopenblas-dev check
    gnuplot-nox gfortran clang-format clang-tidy libomp-dev shellcheck mandoc python3-venv dpkg-dev)
# With the argument "all", also what only make bench, fuzz and validate use.
[[ ${1:-} != all ]] || packages+=(clang libclang-rt-dev git parallel slurm-wlm time)

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not a Debian system. Install a C11 compiler, GNU make, bash, pkg-config, GSL 2," \
        "libyaml, zlib and gnuplot; OpenBLAS for speed; and Check for the tests."
    exit 0
fi

missing=()
for package in "${packages[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
        missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
[[ $(id -u) == 0 ]] || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get update
"${as_root[@]}" apt-get install -y --no-install-recommends "${missing[@]}"

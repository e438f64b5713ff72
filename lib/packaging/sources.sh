#!/usr/bin/env bash
# Lists the project's own files, without what builds and examples have made.
set -euo pipefail

if [[ -f lib/packaging/MANIFEST ]]; then
    cat lib/packaging/MANIFEST
elif git ls-files --error-unmatch Makefile >/dev/null 2>&1; then
    git -c core.quotePath=false ls-files
else
    find . -path ./build -prune -o -path ./.git -prune -o -type f -print | cut -c 3- | LC_ALL=C sort
fi

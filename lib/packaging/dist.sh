#!/usr/bin/env bash
# Makes the tarball of the sources; run by make dist.
set -euo pipefail
: "${BUILD:?}" "${VERSION:?}"

name=unisigma-$VERSION
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

mkdir -p "$stage/$name/lib/packaging" "$BUILD"
# The list stands in for git, when the tarball is installed or packed again.
manifest=$stage/$name/lib/packaging/MANIFEST
lib/packaging/sources.sh >"$manifest"
tar -c -f - -T "$manifest" | tar -x -f - -C "$stage/$name"
tar -c -f - -C "$stage" --owner=0 --group=0 --numeric-owner --sort=name "$name" |
    gzip -9 -n >"$stage/tarball"
mv "$stage/tarball" "$BUILD/$name.tar.gz"
echo "$BUILD/$name.tar.gz"

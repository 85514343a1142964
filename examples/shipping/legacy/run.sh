#!/bin/sh
# Compiles the Fortran agency and runs it: run.sh FILE-IT-WRITES FILE-IT-READS
set -e
build=$(mktemp -d)
trap 'rm -r "$build"' EXIT
trap 'exit 1' INT TERM
gfortran -o "$build/agency" "$(dirname "$0")/agency.f90"
"$build/agency" "$@"

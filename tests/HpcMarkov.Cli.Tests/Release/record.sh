#!/bin/bash
# Usage: record.sh PROGRAM. Keeps what a released program offers and writes in Recorded/VERSION, for ReleaseTests.
# Run it once at each release. A folder that exists is a promise, and is never made again.
set -euo pipefail
program=$(realpath "$1")
version=$("$program" --version)
folder="$(dirname "$0")/Recorded/${version%%+*}"
mkdir "$folder"
cp "$(dirname "$0")/jobs.jsonl" "$folder"
cd "$folder"

for command in $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p'); do
    "$program" "$command" --help | sed -n "/^Options:/,/^$/s/^  \(--[a-z-]*\( <\)\?\).*/$command \1/p" | sed 's/ <$/ VALUE/'
done > options.txt

seq 40 | awk '{ print 1 / $1 }' > column.txt
seq 40 | awk '{ print 1 / ($1 * $1) }' > row.txt
seq 40 | awk '{ print sin($1 * $1), cos($1) }' > vectors.txt
seq 40 | awk 'BEGIN { print "year;level" } { print 1900 + $1 ";" sin($1 * $1) }' | tr . , > series.csv
seq 40 | awk '{ print $1 % 7 == 3 ? "nan" : sin($1 * $1) }' > gaps.txt
seq 4096 | awk '{ print $1 * $1 % 7 - 3 }' > long.txt

# The record should not describe the libraries of the machine that made it.
export HPCMARKOV_FFTW=absent HPCMARKOV_MKL=absent
"$program" batch jobs.jsonl --results results --threads 1 --json > batch.json

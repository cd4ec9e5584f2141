#!/bin/sh
# Times the whole job on made-up rows of about 400 bytes, for 50 aircraft. It needs GNU time.
# Usage: speed.sh FOLDER_WITH_THE_PROGRAMS [ROWS]
set -eu

. "$(dirname "$0")/scratch.sh"

timed() {
    command time -o time.txt -f "%e s, %M kB" tailproof "$@" >/dev/null 2>&1
    printf '%-14s %s\n' "$1" "$(cat time.txt)"
}

mkfifo input output
test-authority <input >output &
exec 3>input
{ read -r url && read -r root; } <output

awk -v rows="${2:-200000}" 'BEGIN {
    print "Tail,Date,Order,Work"
    for (row = 0; row < rows; row++) {
        printf "N%dTP,2025-%02d-%02d,%07d,", 100 + row % 50, 1 + row % 12, 1 + row % 28, row
        for (word = 0; word < 41; word++) printf "%08x ", int(rand() * 2147483647)
        print ""
    }
}' >rows.csv

tailproof init --operator Speed --key-store file >/dev/null
timed import rows.csv --type work_order
timed import rows.csv --type work_order
timed anchor --tsa "$url" --trust "$root"
timed verify --trust "$root"
timed export --out all.zip
timed verify-bundle all.zip --trust "$root"
du -m workspace all.zip

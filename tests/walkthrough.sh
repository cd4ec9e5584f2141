#!/bin/sh
# Takes the sample fleet through the whole job on the command line, in a folder that is removed afterwards.
# Usage: walkthrough.sh FOLDER_WITH_THE_PROGRAMS
set -eu

. "$(dirname "$0")/scratch.sh"

show() {
    printf '\n$ %s\n' "$*"
    "$@"
}

# The authority runs until its input closes, which is when this script ends.
mkfifo input output
test-authority <input >output &
exec 3>input
{ read -r url && read -r root; } <output
cp "$root" test-root.pem
echo "Timestamps come from a throwaway authority on this machine, so they show the steps and prove nothing."

show tailproof sample --out sample
show tailproof init --operator "Sample Air Charter (made-up data)" --key-store file
for file in sample/*.csv; do
    type=${file#*-}
    show tailproof import "$file" --type "${type%%.*}" --id-column "Record No"
done
show tailproof anchor --tsa "$url" --trust test-root.pem
show tailproof verify --trust test-root.pem
show tailproof status
show tailproof export --out N101SA.zip --chain N101SA
show tailproof verify-bundle N101SA.zip --trust test-root.pem

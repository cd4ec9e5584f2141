#!/bin/sh
# Opens the sample fleet against loopback services for every layer, in a folder that is removed afterwards.
# Usage: demo.sh FOLDER_WITH_THE_PROGRAMS
set -eu

. "$(dirname "$0")/scratch.sh"

# The services run until their input closes, which is when this script ends.
mkfifo input output
test-services 45 <input >output &
exec 3>input 4<output
while read -r setting <&4 && [ -n "$setting" ]; do export "${setting?}"; done

import() {
    for file in "$@"; do
        type=${file#*-}
        tailproof import "$file" --type "${type%%.*}" --id-column "Record No" >/dev/null 2>&1
    done
}

echo "Making two years of records, and a history of anchors. Nothing leaves this machine."
tailproof sample --out sample >/dev/null
tailproof init --operator "Sample Air Charter (made-up data)" --key-store file >/dev/null
cat "$GOOD_ROOT" "$FLAKY_ROOT" "$BRIEF_ROOT" >roots.pem

# The first checkpoint's certificate lasts five seconds.
import sample/0*.csv
tailproof anchor --tsa "$BRIEF_TSA" --trust roots.pem >/dev/null

tailproof evm network amoy --rpc "$RPC" >/dev/null 2>&1
tailproof evm wallet 2>/dev/null | awk '$1 == "Wallet" { print $2 }' >&3
read -r _ <&4
tailproof evm deploy >/dev/null

# For the second, one authority refuses once, and nothing listens at port 0.
import sample/[12]*.csv
set -- --trust roots.pem --tsa "$GOOD_TSA" --tsa "$FLAKY_TSA" --tsa http://127.0.0.1:0 \
    --calendar "$POOL" --calendar "$CALENDAR" --esplora "$ESPLORA_1" --esplora "$ESPLORA_2" --rpc "$RPC"
tailproof anchor "$@" >/dev/null
sleep 3
tailproof verify --trust roots.pem >/dev/null

if [ "$(uname)" = Linux ] && [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    echo "There is no display, so here is the Anchors screen as text, before and after the repair."
    tailproof anchors
    tailproof reanchor "$@"
    tailproof anchors
else
    echo "Choose Re-anchor on Fleet and allow the services. Then watch Anchors: Bitcoin takes 45 seconds here."
    tailproof-app "$@" --pace 3
fi

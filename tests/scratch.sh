# shellcheck shell=sh
# Sourced by the scripts beside it. Puts the programs in "$1" on the path, and moves to a folder that is removed on
# exit, with a workspace that needs no keyring and can reach only loopback.
PATH="$(cd "$1" && pwd):$PATH"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
TAILPROOF_PASSPHRASE=$(openssl rand -hex 16)
export TAILPROOF_PASSPHRASE TAILPROOF_WORKSPACE="$work/workspace" TAILPROOF_OFFLINE=1

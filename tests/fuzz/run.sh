#!/bin/sh
# Runs each target under libFuzzer, and keeps its corpus and any fault in the build folder.
# Usage: run.sh BUILD_FOLDER SECONDS [TARGET...]
set -eu

out=$1/fuzz seconds=$2
shift 2
[ $# -gt 0 ] || set -- json token ots checkpoint bundle ledger table
command -v cargo-fuzz >/dev/null || cargo install --locked cargo-fuzz
export TAILPROOF_OFFLINE=1 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_STRIP=none

for target; do
    cargo run --quiet --locked -p tailproof-fuzz --example seeds -- "$target" "$out/corpus/$target"
    # Our code has no `unsafe`, so it needs no sanitizer, and so no nightly compiler.
    cargo fuzz run --fuzz-dir tests/fuzz --target-dir "$out" --features libfuzzer --sanitizer none --codegen-units 16 \
        "$target" "$out/corpus/$target" -- -max_total_time="$seconds" -timeout=20 -artifact_prefix="$out/$target-"
done

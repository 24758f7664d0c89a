#!/bin/sh
# Fuzzes each reader in turn, starting from the examples. Needs `cargo install cargo-fuzz`.
# Usage: fuzz/run.sh [SECONDS_EACH [TARGET...]]
set -eu
cd "$(dirname "$0")/.."
seconds=${1:-300}
[ $# -eq 0 ] || shift
targets=${*:-$(cargo fuzz list)}
for target in $targets; do
    mkdir -p "fuzz/corpus/$target"
    cargo fuzz run --sanitizer none --debug-assertions --codegen-units 16 "$target" \
        "fuzz/corpus/$target" examples -- \
        -max_total_time="$seconds" -max_len=2048 -timeout=20 -dict=fuzz/keywords.dict
done

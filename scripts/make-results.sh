#!/usr/bin/env bash
# Runs every experiment afresh and publishes it in results/. Leave the machine idle meanwhile.
set -euo pipefail

(($# == 1)) || { echo "usage: make-results.sh FOLDER-OF-SATLIB-FILES" >&2 && exit 2; }
satlib=$(realpath "$1")
cd "$(dirname "$0")/.."
top=$PWD
cargo build --release
simcirc=$(realpath "${CARGO_TARGET_DIR:-target}/release/simcirc")

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# The rows hold paths as typed, and these should say nothing of the machine.
ln -s "$satlib" cnf

for experiment in "$top"/experiments/*.toml; do
    name=$(basename "$experiment" .toml)
    files=()
    [[ $name != satlib ]] || files=(--files cnf)
    "$simcirc" sweep "$experiment" --jobs 2 --memory 4G --out "$name" "${files[@]}"
    rm -rf "$name/.locks" "$top/results/$name"
    mkdir -p "$top/results"
    mv "$name" "$top/results/"
done

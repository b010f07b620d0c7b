#!/bin/sh
# Fuzzes each target for so many seconds: fuzz/run.sh SECONDS [TARGET...]. Needs cargo-fuzz.
set -eu
cd "$(dirname "$0")/.."
seconds=$1
shift

# The corpus starts from the project's own files, less the signature that a target adds.
seed() {
    mkdir -p "fuzz/corpus/$1"
    tail -c "+$(($2 + 1))" | head -c 4000 >"fuzz/corpus/$1/seed-$(basename "$3")"
}
for file in tests/tape/fixtures/*.wav; do seed wav 12 "$file" <"$file"; done
for file in tests/tape/fixtures/a.* fuzz/seeds/*; do seed any_file 0 "$file" <"$file"; done
for file in crates/tape/src/foreign/schemes/*; do seed scheme 0 "$file" <"$file"; done
seed tap 0 demo <assets/demo.tap
seed csw 23 packed <fuzz/seeds/a.csw
seed other_machines 2 header <fuzz/seeds/spectrum.tap

# There is no unsafe code, so no sanitizer is needed, and stable Rust will do.
status=0
for target in ${*:-$(cargo fuzz list)}; do
    cargo fuzz run --sanitizer none --codegen-units 16 "$target" -- \
        -max_total_time="$seconds" -max_len=4096 -len_control=0 -timeout=30 || status=1
done
exit $status

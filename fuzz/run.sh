#!/usr/bin/env bash
# Fuzzes each target, or those named, for so many seconds: fuzz/run.sh SECONDS [TARGET...].
# With 0 seconds it only builds. It needs cargo-fuzz. Git ignores what it writes: fuzz/corpus, which
# grows from run to run, and fuzz/artifacts, which has a log for each target and each input that fails.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:?usage: fuzz/run.sh SECONDS [TARGET...]}
shift

# seed TARGET NAME: starts the target's corpus with what comes on stdin.
seed() { mkdir -p "fuzz/corpus/$1" && cat >"fuzz/corpus/$1/seed-${2##*/}"; }

seed_all() {
    local file tap='\x16\x16\x16\x24\0\0\x80\0\x40\x03\x40\0\0A\0\x11\x22\x33\x44'
    for file in tests/tape/fixtures/*.wav; do head -c 1000 "$file" | tail -c +13 | seed wav "$file"; done
    for file in tests/tape/fixtures/a.* fuzz/seeds/*; do head -c 4000 "$file" | seed any_file "$file"; done
    for file in crates/tape/src/foreign/schemes/*; do
        { printf '\2' && grep -v '^#' "$file" && printf '\xFE'; } | seed other_machines "$file"
    done
    printf '\0\0\3NAME      \2\0\0\x80\0\0\x86\xFE\xFF\1\2\xFC' | seed other_machines spectrum
    printf '\1\1\1\x08\3\x08\0NAME            \xFE\0\1\2\3' | seed other_machines commodore
    printf '\3\0\xFF\1\xFE' | seed any_file spectrum
    printf '10 PRINT "A"\r\n20 GOTO 10\n' | tee >(seed text listing) | seed any_file listing
    seed text settings <crates/player/tests/fixtures/settings-v1.toml
    tail -c +9 assets/counter.dsk | seed disk_image counter
    seed any_file disk <assets/counter.dsk
    head -c 1000 assets/demo.tap | seed tap demo
    printf '%b' "$tap" | seed tap smallest
    printf '%b' "\0\0\0a.tap\xFE$tap\xFEa.ta1\xFE$tap\xFEread.me\xFEHello" | seed zip set
    { printf '%b' "$tap\xFE" && cat <<'END'; } | seed doubts smallest
{"version":1,"tap_sha256":"@","incomplete":false,"edited_from":null,"files":[{"sha256":"","header_trusted":true,
"header_edited":false,"surplus":0,"doubtful":[{"start":16385,"end":16386}],"inferred":[],"inferred_from":["a"],"edited":[]}]}
END
    printf 'al 4000 .a\nb, 0x4010, 0, 0x0000\n4020 c\n' | seed symbols labels
    seed symbols debug-file <<'END'
version major=2,minor=0
file id=0,name="a.c",size=9
line id=0,file=0,line=1,type=1,span=0
seg id=0,name="DATA",start=0x4000,size=9,oname="a"
span id=0,seg=0,start=0,size=4
scope id=0,name="_b",span=0,sym=1
sym id=0,name="_a",scope=0,val=0x4000,seg=0,type=lab
sym id=1,name="_b",size=2,scope=0,val=0x4002,seg=0,type=lab
END
    # The ROM's half-waves are 52 and 104 of this target's units.
    { printf '\x20' && printf '4h44%.0s' {1..100}; } | seed decoders waves
    printf '\0\1\x34\x68\xFC\x01\xFD\x01\x02' | seed pulses ort
    printf '\1\1\0\0\0\5\0\0\0\x30\0\1\2\0' | seed pulses c64
    printf '\2\1\1\x44\xAC\1\0\0\0\0\x09\x12\0\1\1\0\0' | seed pulses csw
    printf '\3\x09\x12\0\1\1\0\0' | seed pulses packed-csw
}

# There is no unsafe code, so no sanitizer is needed, and stable Rust will do.
flags=(--dev --sanitizer none --codegen-units 16)
cargo fuzz build "${flags[@]}"
((seconds > 0)) || exit 0
seed_all

status=0
mkdir -p fuzz/artifacts
(($# > 0)) || mapfile -t all < <(cargo fuzz list)
for target in "${@:-${all[@]}}"; do
    log=fuzz/artifacts/$target.log
    # Inputs that run quickly are chosen more often, so that one which asks for hours of tape costs little.
    if cargo fuzz run "${flags[@]}" "$target" -- -max_total_time="$seconds" -max_len=4096 -timeout=30 \
        -entropic_scale_per_exec_time=1 >"$log" 2>&1; then
        echo "$target: $(grep DONE "$log")"
    else
        echo "$target: FAILED; see $log"
        status=1
    fi
done
exit $status

#!/usr/bin/env python3
"""Write files that people have and that readers of tapes get wrong: joined, damaged or unusual.

Most hold a.tap, or a.tap and then b.tap, which are written too.
Needs numpy, scipy, sox, lame and ffmpeg.
"""

import struct
import subprocess
import wave
import zipfile
from pathlib import Path

import numpy as np

from synthesis import RATE, Rng, Sound, Wear, command_line, half_waves, tap_file, write_wav

SMALLEST = bytes.fromhex("16161624000080004003400000410011223344")
# 10 CALL#E76A:FORI=1TO3000:NEXT:CALL#E93D:CLOAD"":PRINT"OK"
MOTOR_ON = bytes.fromhex(
    "1616161624000000c7052b050100500029050a00bf23453736413a8d49d431c3333030303a903a"
    "bf23453933443ab622223aba224f4b2200000000"
)
# 10 CLOAD"":PRINT"OK"
CHAINS = bytes.fromhex("1616161624000000c7051105010050000f050a00b622223aba224f4b2200000000")
# 10 CLOAD"",S, and then a file that prints OK
THEN_SLOW = bytes.fromhex(
    "1616161624000000c7050d0501004c000b050a00b622222c53000000551616161624000000c7050d0501004700"
    "0b050a00ba224f4b2200000055"
)
# Lines 10, 20 and 30, with zeros in place of line 10's text and line 20's link
LOST_LINK = bytes.fromhex("16161616240000000005140501000007050a000000000014009d0013051e009d000000")
NO_END = bytes.fromhex("16161616240000000005060501000007050a009d00")
# With -R and +bitexact, a file holds no date and no random serial number.
COMMANDS = [
    "sox a.wav gap.wav pad 0 20 && sox gap.wav b.wav ab.wav",
    "lame --quiet -V2 - - < ab.wav | cat > untagged.mp3",
    "lame --quiet a.wav a.mp3 && lame --quiet b.wav b.mp3 && cat a.mp3 b.mp3 > joined.mp3",
    "head -c 600 /dev/zero | cat - b.mp3 > zeros-first.mp3",
    "ffmpeg -v error -y -i a.wav -ar 96000 -c:a pcm_alaw extensible.wav",
    "sox a.wav b1.flac && sox b.wav b2.flac && cat b1.flac b2.flac > joined.flac",
    "sox a.wav spliced.wav trim 0 =5 =5.0232",
    "sox a.wav a.flac && sox -R a.wav a.ogg",
    "sox -R a.wav a.aiff pad 0 2 && head -c -90001 a.aiff > cut.aiff",
    "ffmpeg -v error -y -i a.wav -b:a 96k phone.m4a -c:a alac lossless.m4a"
    " -b:a 96k phone.aac -b:a 96k -fflags +bitexact note.opus a.caf",
]


def recording(body: bytes, name: str, rng: Rng) -> Sound:
    return Wear().play(half_waves(tap_file(name, body, leader=259), len(body), False), rng)


def overwritten(path: Path) -> bytes:
    content = path.read_bytes()
    return content[: len(content) // 2] + b"\xaa" * 8 + content[len(content) // 2 + 8 :]


def direct_recording(x: Sound) -> bytes:
    bits = np.packbits(x > 0).tobytes()
    return (
        b"ZXTape!\x1a\x01\x14\x15"
        + struct.pack("<HHB", 79, 1000, 8)
        + len(bits).to_bytes(3, "little")
        + bits
    )


def csw_block(x: Sound) -> bytes:
    pulses = np.minimum(np.diff(np.flatnonzero(np.diff(x > 0))), 255).astype(np.uint8).tobytes()
    block = (
        struct.pack("<H", 1000)
        + RATE.to_bytes(3, "little")
        + b"\1"
        + struct.pack("<I", len(pulses))
        + pulses
    )
    return b"ZXTape!\x1a\x01\x14\x18" + struct.pack("<I", len(block)) + block


def write_zip(path: Path, members: dict[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            # A bare ZipInfo has a fixed date.
            archive.writestr(zipfile.ZipInfo(name), content, method)


def write_stereo(path: Path, left: Sound, right: Sound) -> None:
    with wave.open(str(path), "wb") as out:
        out.setparams((2, 2, RATE, 0, "NONE", ""))
        out.writeframes((np.c_[np.resize(left, len(right)), right] * 32767).astype("<i2").tobytes())


def write_all(out: Path, seed: int) -> None:
    rng = np.random.default_rng(seed)
    bodies = {name: rng.bytes(800) for name in "ab"}
    taps = {name: tap_file(name.upper(), body) for name, body in bodies.items()}
    a, b = (recording(body, name.upper(), rng) for name, body in bodies.items())
    write_wav(out / "a.wav", a)
    write_wav(out / "b.wav", b)
    for command in COMMANDS:
        subprocess.run(command, shell=True, check=True, cwd=out)
    wav, tzx = (out / "a.wav").read_bytes(), direct_recording(a)
    picture = b"BM" + bytes(52) + b"\x16\x16\x16\x24" + bytes(rng.integers(0, 40, 3000, np.uint8))
    for name, content in {
        "a.tap": taps["a"],
        "b.tap": taps["b"],
        "motor-on.tap": MOTOR_ON + SMALLEST,
        "SET.TAP": CHAINS,
        "SET.TA1": SMALLEST,
        "then-slow.tap": THEN_SLOW,
        "lost-link.tap": LOST_LINK,
        "no-end.tap": NO_END,
        "long-line.bas": b'11 PRINT"KEEP"\n20 '
        + b":".join(b"PRINT%d" % n for n in range(1, 15))
        + b"\nLIST\n",
        "one-sync.tap": taps["a"][3:],
        "junk-in-leader.tap": taps["a"][:4] + b"\x55" + taps["a"][4:],
        "halts.tap": SMALLEST[:7] + b"\xc7" + SMALLEST[8:-4] + b"\2\2\2\2",
        "hole.flac": overwritten(out / "a.flac"),
        "hole.ogg": overwritten(out / "a.ogg"),
        "odd-chunk.wav": wav[:36] + b"\xa9nam\4\0\0\0name" + wav[36:],
        "jump.tzx": tzx + b"\x23\1\0",
        "unknown-block.tzx": tzx + b"\x60\2\0\0\0AB",
        "padded.tzx": tzx + b"\x1a" * 40,
        "csw-block.tzx": csw_block(a),
    }.items():
        (out / name).write_bytes(content)
    write_zip(
        out / "two-sides.zip",
        {"Game (Side B).tap": SMALLEST, "Game (Side A).tap": CHAINS, "notes.txt": b"Enjoy"},
    )
    write_zip(out / "with-picture.zip", {"a.tap": taps["a"], "inlay.bmp": picture})
    write_zip(out / "bzip2.zip", {"a.tap": taps["a"]}, zipfile.ZIP_BZIP2)
    write_stereo(out / "other-side-on-left.wav", b[::-1], a)
    write_stereo(out / "noise-on-left.wav", rng.uniform(-0.9, 0.9, len(a)), a)
    leader = int((0.3 + sum(half_waves(b"\x16" * 259, 0, False)[:-400]) * 1e-6) * RATE)
    for name, hole in {"hole-in-mark.wav": (0, 300), "hole-in-address.wav": (1600, 2200)}.items():
        holed = a.copy()
        holed[leader + hole[0] : leader + hole[1]] = 0
        write_wav(out / name, holed)


def main() -> None:
    args = command_line(__doc__).parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    write_all(args.out, args.seed)


if __name__ == "__main__":
    main()

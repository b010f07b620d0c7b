#!/usr/bin/env python3
"""Write the worn-tape ladder: synthetic Oric recordings whose contents are known.

Each case is NAME.wav beside NAME.tap, the file that was saved. A name is
<fast|slow>_<kind of wear>_<amount>. The top rungs of each kind are meant to be out of most
decoders' reach. Needs numpy and scipy.
"""

from pathlib import Path

from synthesis import Rng, Wear, command_line, half_waves, rng_for, tap_file, write_wav

LADDERS: dict[str, list[float]] = {
    "level": [0.9, -0.6, 0.05, 0.005],
    "speed": [0.7, 0.8, 0.9, 1.1, 1.2, 1.35],
    "wow": [0.03, 0.08, 0.15],
    "flutter": [0.03, 0.08, 0.15],
    "lowpass": [3000, 2200, 1800, 1500, 1200, 1000],
    "highpass": [300, 700, 1500, 3000],
    "snr": [20, 14, 10, 7, 4, 1],
    "hum": [0.5, 2, 8],
    "bend": [1, 4],
    "clip": [3, 20],
    "dropout": [10, 18, 24, 30],
}


def cassette(age: int) -> Wear:
    """Every kind of wear at once; age runs from 1 to 8."""
    return Wear(
        speed=1 + 0.012 * age * (-1) ** age,
        wow=0.004 * age,
        flutter=0.003 * age,
        lowpass=3800 - 270 * age,
        highpass=100 + 60 * age,
        dropout=2.0 * age,
        snr=36 - 2.0 * age,
        hum=0.04 * age,
        level=0.5 * (-1) ** (age // 2),
    )


def cases() -> list[tuple[str, Wear]]:
    single = [
        (f"{kind}_{amount}", Wear(**{kind: amount}))
        for kind, rungs in LADDERS.items()
        for amount in rungs
    ]
    return single + [(f"cassette_{age}", cassette(age)) for age in range(1, 9)]


def program_bytes(rng: Rng, length: int) -> bytes:
    """Random bytes with runs of $00, $FF, $16 and $55, as real programs have."""
    body = bytearray(rng.bytes(length))
    for value in (0x00, 0xFF, 0x16, 0x55):
        at = rng.integers(0, length - 16)
        body[at : at + 12] = bytes([value]) * 12
    return bytes(body)


def write_case(out: Path, name: str, wear: Wear, seed: int) -> None:
    slow = name.startswith("slow")
    rng = rng_for(name, seed)
    body = program_bytes(rng, 160 if slow else 1024)
    saved = tap_file("WORN", body, leader=60 if slow else 259)
    write_wav(out / f"{name}.wav", wear.play(half_waves(saved, len(body), slow), rng))
    (out / f"{name}.tap").write_bytes(tap_file("WORN", body))


def main() -> None:
    args = command_line(__doc__).parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    for encoding in ("fast", "slow"):
        for name, wear in cases():
            write_case(args.out, f"{encoding}_{name}", wear, args.seed)


if __name__ == "__main__":
    main()

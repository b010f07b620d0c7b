#!/usr/bin/env python3
"""Write whole sides of cassettes: several files, among other sound, with accidents.

Each case is NAME.wav beside NAME.tap, which holds the whole files that are on the side, in order.
Where make.py turns one dial on one file, this follows the chain from the Oric's socket through a
recorder and a player to a sound card, and adds one thing that happens to real tapes. It is all
synthetic. Every byte is still in the signal, except in lost_samples.
Needs numpy, scipy and espeak-ng.
"""

import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import signal

from synthesis import (
    RATE,
    Rng,
    Sound,
    command_line,
    filtered,
    half_waves,
    render,
    rng_for,
    tap_file,
    with_peak,
    write_wav,
)

Side = tuple[Sound, list[bytes]]


def program(rng: Rng, length: int) -> bytes:
    """Like real programs: text, code, and long runs of one byte, as in a picture."""
    body = b""
    while len(body) < length:
        size = int(rng.integers(40, 400))
        body += [
            rng.bytes(size),
            bytes(rng.integers(65, 91, size, np.uint8)),
            bytes([rng.choice([0x00, 0x40, 0x55, 0x20, 0xFF])]) * size,
        ][rng.integers(3)]
    return body[:length]


def saved(rng: Rng, name: str, length: int = 2500, slow: bool = False) -> Side:
    """A CSAVE at the Oric's socket, at an RMS of about 1."""
    body = program(rng, length)
    halves = half_waves(tap_file(name, body, leader=259), len(body), slow)
    return filtered(render(halves), "low", 3500, 1), [tap_file(name, body)]


def silence(seconds: float) -> Sound:
    return np.zeros(int(seconds * RATE))


def unit(x: Sound) -> Sound:
    return x / float(x.std())


def noise(rng: Rng, length: int, hertz: float) -> Sound:
    return unit(filtered(rng.standard_normal(length), "low", hertz, 2))


def speech(words: str) -> Sound:
    wav = subprocess.run(["espeak-ng", "--stdout", words], capture_output=True, check=True).stdout
    return unit(signal.resample_poly(np.frombuffer(wav[44:], "<i2").astype(float), 2, 1))


def music(rng: Rng, seconds: float) -> Sound:
    """A band: bass, chords, a bright lead and drums."""
    x, beat = silence(seconds), int(0.25 * RATE)
    t = np.arange(2 * beat) / RATE
    for count, at in enumerate(range(0, len(x) - 2 * beat, beat)):
        for base in (55, 220, 220, 880):
            pitch = base * 2 ** (rng.choice([0, 3, 5, 7, 10, 12]) / 12)
            x[at : at + 2 * beat] += signal.sawtooth(2 * np.pi * pitch * t) * np.exp(-4 * t)
        x[at : at + 2 * beat] += rng.standard_normal(len(t)) * np.exp(
            -(12 if count % 2 else 50) * t
        )
    return unit(filtered(x, "low", 7000, 2))


def at_pace(x: Sound, pace: Sound) -> Sound:
    """Resample; `pace` is the tape's speed at each sample of `x`."""
    fine = signal.resample_poly(x, 4, 1)
    heard = np.cumsum(1 / pace)
    return np.interp(
        np.interp(np.arange(int(heard[-1])), heard, np.arange(len(x))) * 4,
        np.arange(len(fine)),
        fine,
    )


def cassette(
    x: Sound, rng: Rng, drive: float = 0.7, azimuth_us: float = 110, wander_us: float = 0
) -> Sound:
    """Record and play: lifted treble, saturation, grain, azimuth, phase, wow, flutter and hiss."""
    x = np.tanh(drive * (x + 0.8 * filtered(x, "high", 3000, 1))) / np.tanh(drive)
    x = x * (1 + 0.03 * noise(rng, len(x), 300) + 0.06 * noise(rng, len(x), 8))
    smear = (
        (azimuth_us + wander_us * np.sin(np.arange(len(x)) / RATE * 2 * np.pi * 0.4)) * 1e-6 * RATE
    )
    index, area = np.arange(len(x)), np.cumsum(x)
    x = (
        np.interp(index + smear / 2, index, area) - np.interp(index - smear / 2, index, area)
    ) / smear
    turn = np.tan(np.pi * rng.uniform(500, 3000) / RATE)
    x = signal.lfilter([(turn - 1) / (turn + 1), 1], [1, (turn - 1) / (turn + 1)], x)
    x = filtered(filtered(x, "high", 120, 2), "low", 7000, 2)
    pace = rng.uniform(0.97, 1.03) * (
        1 + 0.004 * noise(rng, len(x), 3) + 0.003 * noise(rng, len(x), 60)
    )
    x = at_pace(x, pace)
    polarity = int(rng.choice([-1, 1]))
    return polarity * x + 0.02 * noise(rng, len(x), 9000)


def thump(rng: Rng) -> Sound:
    """The keys of the recorder."""
    t = np.arange(RATE // 2) / RATE
    thud: Sound = 3 * np.exp(-25 * t) * np.sin(2 * np.pi * 45 * t)
    click: Sound = 2 * np.exp(-300 * t) * rng.standard_normal(len(t))
    return thud + click


def three_files(rng: Rng, between: Callable[[int], Sound] = lambda _: silence(2)) -> Side:
    parts, files = [], []
    for number, length in enumerate((700, 4000, 2000)):
        sound, file = saved(rng, f"PART{number + 1}", length)
        parts += [between(number), thump(rng), sound, thump(rng)]
        files += file
    return np.concatenate([*parts, silence(2)]), files


def through(damage: Callable[[Sound, Rng], Sound]) -> Callable[[Rng], Side]:
    def side(rng: Rng) -> Side:
        x, files = three_files(rng)
        return damage(x, rng), files

    return side


def spoken_titles(rng: Rng) -> Side:
    x, files = three_files(
        rng, lambda n: speech(f"Program number {n + 1}, saved on a Sunday. Press play now.")
    )
    return cassette(x, rng), files


def taped_over_music(rng: Rng) -> Side:
    x, files = three_files(rng, lambda _: music(rng, 6))
    return cassette(np.concatenate([x, music(rng, 150)]), rng), files


def both_speeds(rng: Rng) -> Side:
    """As sold: a fast copy, then a slow one."""
    seed = int(rng.integers(1 << 30))
    copies = [saved(np.random.default_rng(seed), "GAME", 1200, slow) for slow in (False, True)]
    return cassette(np.concatenate([copies[0][0], silence(4), copies[1][0]]), rng), copies[0][
        1
    ] + copies[1][1]


def two_bad_copies(rng: Rng) -> Side:
    """Saved twice, and each copy has holes, in other places. The TAP holds the one program."""
    sound, files = saved(rng, "TWICE")
    copies = [sound.copy(), sound.copy()]
    for copy, places in zip(copies, ((0.3, 0.7), (0.5, 0.85)), strict=True):
        for place in places:
            at = int(place * len(copy))
            copy[at : at + int(0.12 * RATE)] = 0
    return cassette(np.concatenate([copies[0], silence(3), copies[1]]), rng), files


def saved_over(rng: Rng) -> Side:
    """A short file has erased the start of a long one, whose tail remains."""
    (old, _), (new, first), (last, second) = (
        saved(rng, "OLD", 4000),
        saved(rng, "NEW", 1200),
        saved(rng, "LAST"),
    )
    return cassette(
        np.concatenate([new, thump(rng), old[len(new) + RATE // 2 :], silence(2), last]), rng
    ), first + second


def motor_starts(rng: Rng) -> Side:
    """The relay starts the motor as the leader begins, so the tape was still gaining speed."""
    parts, files = [], []
    for number in range(3):
        sound, file = saved(rng, f"PART{number + 1}", 1500)
        sound = sound[int(0.3 * RATE) : -int(0.3 * RATE)]
        parts.append(at_pace(sound, 1 / (1 - 0.8 * np.exp(-np.arange(len(sound)) / RATE / 0.25))))
        files += file
    return cassette(np.concatenate([*parts, silence(1)]), rng), files


def room(x: Sound, rng: Rng, direct_db: float) -> Sound:
    """A small loudspeaker, heard by a telephone in a room."""
    t = np.arange(int(0.3 * RATE)) / RATE
    echoes = rng.standard_normal(len(t)) * np.exp(-6.9 * t / 0.35) * (t > 0.003)
    response = echoes / np.linalg.norm(echoes) * 10 ** (-direct_db / 20)
    response[0] = 1
    x = signal.fftconvolve(
        filtered(filtered(cassette(x, rng), "high", 450, 2), "low", 5000, 2), response
    )
    return unit(x) + 0.03 * noise(rng, len(x), 1500)


def creases(x: Sound, rng: Rng) -> Sound:
    """A dent in the tape comes round with the reel."""
    t = np.arange(len(x)) / RATE
    dip = np.exp(-(((t % 1.9 - 1) / 0.012) ** 2))
    return cassette(
        (x * (1 - dip) + filtered(x, "low", 1200, 1) * dip) * 10 ** (-16 * dip / 20), rng
    )


def sticky(x: Sound, rng: Rng) -> Sound:
    """The tape binds and is let go."""
    x = cassette(x, rng)
    t = np.arange(len(x)) / RATE
    return at_pace(x, 1 - 0.35 * np.exp(-(((t % 4.3 - 3) / 0.08) ** 2)))


def lost_samples(x: Sound, rng: Rng) -> Sound:
    """A busy computer drops one buffer of 512 samples, in the longest file."""
    x = cassette(x, rng)
    at = int(rng.uniform(0.35, 0.55) * len(x))
    return np.delete(x, slice(at, at + 512))


def crackle(x: Sound, rng: Rng) -> Sound:
    x = cassette(x, rng)
    clicks = (rng.random(len(x)) < 3 / RATE) * rng.choice([-1, 1], len(x))
    decays: Sound = signal.lfilter([1], [1, -0.8], clicks)
    return x + 5 * decays


def underneath(x: Sound, other: Sound, decibels: float) -> Sound:
    return x + np.resize(other, len(x)) * 10 ** (decibels / 20)


SIDES: dict[str, Callable[[Rng], Side]] = {
    "plain": through(cassette),
    "spoken_titles": spoken_titles,
    "taped_over_music": taped_over_music,
    "both_speeds": both_speeds,
    "two_bad_copies": two_bad_copies,
    "saved_over": saved_over,
    "motor_starts": motor_starts,
    "overdriven": through(lambda x, rng: cassette(x, rng, drive=4)),
    "third_generation": through(lambda x, rng: cassette(cassette(cassette(x, rng), rng), rng)),
    "azimuth": through(lambda x, rng: cassette(x, rng, azimuth_us=330)),
    "azimuth_wanders": through(lambda x, rng: cassette(x, rng, azimuth_us=220, wander_us=130)),
    "half_erased_music": through(lambda x, rng: cassette(underneath(x, music(rng, 30), -11), rng)),
    "other_side_backwards": through(
        lambda x, rng: cassette(underneath(x, saved(rng, "B", 9000)[0][::-1], -14), rng)
    ),
    "flat_batteries": through(
        lambda x, rng: at_pace(y := cassette(x, rng), np.linspace(1, 0.72, len(y)))
    ),
    "sticky": through(sticky),
    "creases": through(creases),
    "crackle": through(crackle),
    "lost_samples": through(lost_samples),
    "double_speed": through(lambda x, rng: signal.resample_poly(cassette(x, rng), 1, 2)),
    "half_speed": through(lambda x, rng: signal.resample_poly(cassette(x, rng), 2, 1)),
    "microphone_near": through(lambda x, rng: room(x, rng, 14)),
    "microphone_far": through(lambda x, rng: room(x, rng, 5)),
}


def write_side(out: Path, name: str, side: Callable[[Rng], Side], seed: int) -> None:
    x, files = side(rng_for(name, seed))
    write_wav(out / f"{name}.wav", with_peak(x, 0.8))
    (out / f"{name}.tap").write_bytes(b"".join(files))


def main(description: str, sides: dict[str, Callable[[Rng], Side]]) -> None:
    parser = command_line(description)
    parser.add_argument("names", nargs="*", default=list(sides), help="the sides; all by default")
    args = parser.parse_intermixed_args()
    args.out.mkdir(parents=True, exist_ok=True)
    for name in args.names:
        write_side(args.out, name, sides[name], args.seed)


if __name__ == "__main__":
    main(__doc__, SIDES)

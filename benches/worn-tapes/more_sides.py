#!/usr/bin/env python3
"""Write further sides, with accidents that people who digitise cassettes often meet.

Each case is NAME.wav beside NAME.tap, as in sides.py. Every byte is still in the signal, except in
repeated_samples and mended_tape. Needs numpy, scipy and espeak-ng.
"""

from collections.abc import Callable

import numpy as np
from scipy import signal

from sides import Side, at_pace, cassette, main, noise, speech, through, underneath
from synthesis import RATE, Rng, Sound, filtered


def dimmer_buzz(x: Sound, rng: Rng) -> Sound:
    """A lamp's dimmer puts a spike into each half of the mains' wave."""
    x = cassette(x, rng)
    spikes = np.zeros(len(x))
    spikes[:: RATE // 50], spikes[RATE // 100 :: RATE // 50] = 1, -1
    decays: Sound = signal.lfilter([1], [1, -0.65], spikes)
    return x + 3.5 * decays


def knocks(x: Sound, rng: Rng) -> Sound:
    """The table is knocked, and the speed rings for a moment."""
    x = cassette(x, rng)
    since = np.arange(len(x)) / RATE % rng.uniform(3, 5)
    return at_pace(x, 1 + 0.22 * np.exp(-since / 0.04) * np.sin(2 * np.pi * 28 * since))


def worn_head(x: Sound, rng: Rng) -> Sound:
    """A wide gap loses the treble, and the head's corners add echoes."""
    response = np.zeros(RATE // 50)
    response[0] = 1
    response[rng.integers(RATE // 500, len(response), 4)] = rng.choice([-0.22, 0.22], 4)
    return cassette(filtered(signal.fftconvolve(x, response), "low", 2200, 2), rng)


def talking_over(x: Sound, rng: Rng) -> Sound:
    """The recorder's microphone was live."""
    words = speech("Is it still saving? Leave it alone, and come down for your tea.")
    return cassette(underneath(x, words, -12), rng)


def squeal(x: Sound, rng: Rng) -> Sound:
    """A dry tape sticks and slips at the head, at a pitch that wanders."""
    x = cassette(x, rng)
    phase = np.cumsum(1700 + 150 * noise(rng, len(x), 1)) / RATE
    whistle = np.sin(2 * np.pi * phase)
    return at_pace(x + 0.25 * whistle, 1 + 0.12 * whistle)


def bad_plug(x: Sound, rng: Rng) -> Sound:
    """A loose jack makes the level jump."""
    x = cassette(x, rng)
    is_loose = np.cumsum(rng.random(len(x)) < 0.7 / RATE) % 2
    jumping: Sound = x * (1 - 0.75 * is_loose)
    return jumping


def repeated_samples(x: Sound, rng: Rng) -> Sound:
    """A busy computer writes one buffer twice, in the longest file."""
    x = cassette(x, rng)
    at = int(rng.uniform(0.35, 0.55) * len(x))
    return np.concatenate([x[:at], x[at - 2048 :]])


def mended_tape(x: Sound, rng: Rng) -> Sound:
    """A snapped tape has been joined, with half a millimetre lost and a faint place at the join."""
    at = int(rng.uniform(0.35, 0.55) * len(x))
    x = np.delete(x, slice(at, at + 460))
    return cassette(x * (1 - 0.9 * np.exp(-(((np.arange(len(x)) - at) / 150) ** 2))), rng)


ACCIDENTS: list[Callable[[Sound, Rng], Sound]] = [
    dimmer_buzz,
    knocks,
    worn_head,
    talking_over,
    squeal,
    bad_plug,
    repeated_samples,
    mended_tape,
]
SIDES: dict[str, Callable[[Rng], Side]] = {it.__name__: through(it) for it in ACCIDENTS}


if __name__ == "__main__":
    main(__doc__, SIDES)

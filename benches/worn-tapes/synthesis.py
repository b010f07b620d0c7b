"""An Oric's save, and a cassette that wears it. None of this shares code with the emulator.

The signal follows the ROM's save routine: half-waves of 210 and 418 us, and one idle half-wave
after each byte.
"""

import argparse
import wave
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import signal

Sound = NDArray[np.float64]
Rng = np.random.Generator

RATE = 44100
OVERSAMPLE = 8
SHORT_US, LONG_US = 210, 418
LOAD_ADDRESS = 0x2000


def tap_file(name: str, body: bytes, start: int = LOAD_ADDRESS, leader: int = 4) -> bytes:
    """One machine-code file, not auto-running, as TAP bytes."""
    end = start + len(body) - 1
    header = bytes([0x24, 0, 0, 0x80, 0, end >> 8, end & 255, start >> 8, start & 255, 0])
    return b"\x16" * leader + header + name.encode() + b"\0" + body


def half_waves(tap: bytes, body_length: int, slow: bool) -> list[int]:
    """Half-wave lengths in microseconds for a TAP that holds one file."""
    if slow:
        one, zero = [SHORT_US] * 16, [LONG_US] * 8
    else:
        one, zero = [SHORT_US] * 2, [SHORT_US, LONG_US]
    halves: list[int] = []
    for position, byte in enumerate(tap):
        if position == len(tap) - body_length:
            halves += [SHORT_US] * 6
        data = [byte >> bit & 1 for bit in range(8)]
        for bit in [0, *data, 1 - sum(data) % 2, 1, 1, 1]:
            halves += one if bit else zero
        halves.append(SHORT_US)
    return halves + [SHORT_US] * 400


def render(halves: list[int], speed: float = 1.0, wow: float = 0.0, flutter: float = 0.0) -> Sound:
    """The band-limited square wave, played at a speed that may wander, with silence around it."""
    edges = 0.3 + np.concatenate([[0], np.cumsum(halves)]) * 1e-6
    fine = RATE * OVERSAMPLE
    t = np.arange(int((edges[-1] + 0.3) / speed * fine)) / fine
    pace = speed * (1 + wow * np.sin(2 * np.pi * 1.7 * t) + flutter * np.sin(2 * np.pi * 43 * t))
    index = np.searchsorted(edges, np.cumsum(pace) / fine)
    square = np.where((index == 0) | (index == len(edges)), 0.0, 1.0 - 2.0 * (index % 2))
    return signal.resample_poly(square, 1, OVERSAMPLE)


def filtered(x: Sound, kind: Literal["low", "high"], hertz: float, order: int) -> Sound:
    return signal.sosfilt(signal.butter(order, hertz, kind, fs=RATE, output="sos"), x)


def dropouts(x: Sound, depth_db: float, rng: Rng) -> Sound:
    """About two dips a second, each 15 to 80 ms long, that lose treble as well as level."""
    dip = np.zeros(len(x))
    for _ in range(2 * len(x) // RATE):
        width = int(rng.uniform(0.015, 0.08) * RATE)
        at = rng.integers(0, len(x) - width)
        dip[at : at + width] = np.maximum(dip[at : at + width], signal.windows.hann(width))
    return (x * (1 - dip) + filtered(x, "low", 1800, 1) * dip) * 10 ** (-depth_db * dip / 20)


@dataclass(frozen=True)
class Wear:
    """A cassette channel. The defaults are a good one."""

    speed: float = 1.0
    wow: float = 0.0  # as a part of the speed, like flutter
    flutter: float = 0.0
    lowpass: float = 4500.0  # hertz, like highpass
    highpass: float = 60.0
    dropout: float = 0.0  # the depth of each dip, in decibels
    snr: float = 40.0  # decibels
    hum: float = 0.0  # against the signal's RMS level, like bend
    bend: float = 0.0  # an offset at the start, which dies away
    clip: float = 0.0  # the gain into a saturating amplifier
    level: float = 0.6  # the peak; a negative one inverts the signal

    def play(self, halves: list[int], rng: Rng) -> Sound:
        x = render(halves, self.speed, self.wow, self.flutter)
        x = filtered(filtered(x, "low", self.lowpass, 3), "high", self.highpass, 1)
        x /= x.std()
        t = np.arange(len(x)) / RATE
        if self.dropout:
            x = dropouts(x, self.dropout, rng)
        hiss = filtered(rng.standard_normal(len(x)), "low", 10000, 2)
        x += hiss / hiss.std() * 10 ** (-self.snr / 20)
        x += self.hum * np.sin(2 * np.pi * 50 * t) + self.bend * np.exp(-np.abs(t - 0.3) / 1.5)
        if self.clip:
            x = np.tanh(self.clip * (x + 0.25))
        return with_peak(x, self.level)


def with_peak(x: Sound, peak: float) -> Sound:
    return x / float(np.abs(x).max()) * peak


def write_wav(path: Path, x: Sound) -> None:
    with wave.open(str(path), "wb") as out:
        out.setparams((1, 2, RATE, 0, "NONE", ""))
        out.writeframes(np.round(x * 32767).astype("<i2").tobytes())


def rng_for(name: str, seed: int) -> Rng:
    """Each case has its own numbers, so that it is the same whichever others are written."""
    return np.random.default_rng([seed, zlib.crc32(name.encode())])


def command_line(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("out", type=Path, help="the folder to write into")
    parser.add_argument("--seed", type=int, default=1)
    return parser

#!/usr/bin/env python3
"""Measures the player's sound delay and the share of a core that emulation takes, on Linux.

xvfb-run python3 tests/window/measure.py target/release/oric [TAPE...]
"""

import fcntl
import io
import os
import statistics
import struct
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

RATE = 48_000
# With so many channels, the smallest pipe holds under 3 ms.
CHANNELS = 8
BLOCK = 96
SECONDS = 30
ORIGIN = 0x4000


def set_ay(register: int, load: bytes) -> bytes:
    """6502 code that writes to the AY what `load` leaves in A."""

    def strobe(pcr: int) -> bytes:
        return bytes([0x8D, 0x0F, 0x03, 0xA2, pcr, 0x8E, 0x0C, 0x03, 0xA2, 0xDD, 0x8E, 0x0C, 0x03])

    return bytes([0xA9, register]) + strobe(0xFF) + load + strobe(0xFD)


def beeper() -> bytes:
    """A tape whose program sounds a tone for as long as the space bar is down."""
    code = bytes([0x78, 0xA9, 0xB4, 0x8D, 0x00, 0x03])  # SEI, and select the space bar's row
    for register, value in [(0, 30), (1, 0), (7, 0x7E), (14, 0)]:
        code += set_ay(register, bytes([0xA9, value]))
    loop = struct.pack("<BH", 0x4C, ORIGIN + len(code))
    code += set_ay(8, bytes([0xAD, 0x00, 0x03, 0x29, 0x08])) + loop  # the sense line is the volume
    addresses = struct.pack(">HH", ORIGIN + len(code) - 1, ORIGIN)
    return b"\x16\x16\x16\x24\0\0\x80\xc7" + addresses + b"\0\0" + code


class Card(threading.Thread):
    """Empties ALSA's file device in real time. The device holds a buffer back, as a card would."""

    def __init__(self, pipe: Path) -> None:
        super().__init__(daemon=True)
        # Opened for writing too, it does not wait for a writer, and can be shrunk while empty.
        self.pipe = os.open(pipe, os.O_RDWR)
        fcntl.fcntl(self.pipe, fcntl.F_SETPIPE_SZ, 4096)
        self.loud_at: list[float] = []

    def run(self) -> None:
        size = BLOCK * CHANNELS * 4
        with io.BufferedReader(io.FileIO(self.pipe), size) as pipe:
            pipe.peek()
            due = time.monotonic()
            while len(block := pipe.read(size)) == size:
                if max(memoryview(block).cast("f")) > 0.003:
                    self.loud_at.append(time.monotonic())
                due += BLOCK / RATE
                time.sleep(max(due - time.monotonic(), 0))


@contextmanager
def playing(oric: str, tape: str) -> Iterator[tuple[int, Card]]:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        os.mkfifo(home / "card")
        device = f'{{ type file; file "{home}/card"; format raw; slave.pcm {{ type null }} }}'
        slave = f"pcm {device}; format FLOAT_LE; rate {RATE}; channels {CHANNELS}"
        (home / "alsa.conf").write_text(f"pcm.default {{ type plug; slave {{ {slave} }} }}")
        (home / "oric").mkdir()
        (home / "oric/settings.toml").write_text("window_size = [640, 440]")
        card = Card(home / "card")
        card.start()
        names = {"HOME": folder, "XDG_CONFIG_HOME": folder, "ALSA_CONFIG_PATH": f"{home}/alsa.conf"}
        player = subprocess.Popen([oric, tape], env=os.environ | names)
        try:
            time.sleep(10)
            subprocess.run(["xdotool", "search", "--name", "Oric.+", "windowfocus"], check=True)
            yield player.pid, card
        finally:
            player.terminate()
            player.wait()


def emulation_seconds(pid: int) -> float:
    tasks = Path(f"/proc/{pid}/task").iterdir()
    named = (task for task in tasks if (task / "comm").read_text() == "emulation\n")
    return sum(int((task / "schedstat").read_text().split()[0]) for task in named) / 1e9


def print_share(oric: str, tape: str) -> None:
    with playing(oric, tape) as (pid, _):
        before = emulation_seconds(pid)
        time.sleep(SECONDS)
        print(f"{Path(tape).name}: {(emulation_seconds(pid) - before) / SECONDS:.1%} of a core")


def print_delay(oric: str) -> None:
    with tempfile.NamedTemporaryFile(suffix=".tap") as tape:
        Path(tape.name).write_bytes(beeper())
        with playing(oric, tape.name) as (_, card):
            delays = []
            for _ in range(60):
                # The line comes just before the key goes down, so the delay errs on the long side.
                keys = "exec --sync --args 1 echo keydown space sleep 0.2 keyup space sleep 0.3"
                xdotool = subprocess.Popen(["xdotool", *keys.split()], stdout=subprocess.PIPE)
                assert xdotool.stdout and xdotool.stdout.readline()
                pressed = time.monotonic()
                xdotool.wait()
                delays.append(1000 * (next(at for at in card.loud_at if at > pressed) - pressed))
    median, high = statistics.median(delays), statistics.quantiles(delays, n=10)[-1]
    print(f"from a key to its sound: median {median:.0f} ms, 90th percentile {high:.0f} ms")


if __name__ == "__main__":
    print_delay(sys.argv[1])
    for name in sys.argv[2:] or ["demo"]:
        print_share(sys.argv[1], name)

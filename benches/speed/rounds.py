"""Rounds of "press, one frame, read memory" a second, through the example's client."""

import time

from oric import Oric

ROUNDS = 20_000

with Oric("demo", "--rom", "free") as oric:
    oric.wait_for("Playing")
    start = time.perf_counter()
    for number in range(ROUNDS):
        # Each round changes the keys, which the debugger's history must then keep.
        (oric.release if number % 2 else oric.press)("1")
        oric.frames(1)
        oric.read(0xBB80, 40)
    print(f"{ROUNDS / (time.perf_counter() - start):.0f} rounds a second")

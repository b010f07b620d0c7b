"""Drives an Oric through `oric debug --json`. It needs nothing but Python 3.9."""

from __future__ import annotations

import json
import os
import subprocess
from typing import Any


class OricError(Exception):
    """A command has failed, or the emulator has ended."""


class Oric:
    """An emulator that is stopped, but for the time that a command lets it run."""

    def __init__(self, *arguments: str) -> None:
        """The `arguments` are those of `oric debug`. $ORIC may name the program."""
        command = [os.environ.get("ORIC", "oric"), "debug", "--json", *arguments]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self) -> Oric:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate()

    def do(self, command: str) -> dict[str, Any]:
        """Gives any command of the debugger, and returns its answer."""
        if command.splitlines() != [command] or command.strip()[:1] in ("", "#", ";"):
            raise ValueError(f"{command!r} is not one command")
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(f"{command}\n".encode())
            self._process.stdin.flush()
        except BrokenPipeError:
            pass
        line = self._process.stdout.readline()
        if not line:
            raise OricError(f"oric has ended, with status {self._process.wait()}")
        answer: dict[str, Any] = json.loads(line)
        if not answer["ok"]:
            raise OricError(answer["error"])
        if answer.get("halt") in ("gave_up", "jammed", "wild_entry"):
            raise OricError(answer["text"])
        return answer

    def frames(self, count: int) -> None:
        """Runs for so many frames, of which there are 50 in a second."""
        self.do(f"frames {count}")

    def wait_for(self, text: str) -> None:
        """Runs until the screen shows `text`."""
        self.do(f'until text "{text}"')

    def press(self, key: str) -> None:
        """Holds a key down, such as A, SPACE or RIGHT."""
        self.do(f"press {key}")

    def release(self, key: str) -> None:
        """Lets it go."""
        self.do(f"release {key}")

    def tap(self, key: str, frames: int = 5) -> None:
        """Presses a key and lets it go, each for long enough to be seen."""
        self.press(key)
        self.frames(frames)
        self.release(key)
        self.frames(frames)

    def read(self, address: int | str, length: int = 1) -> bytes:
        """The memory at an address or a label."""
        place = f"${address:X}" if isinstance(address, int) else address
        return bytes(self.do(f"mem {place} {length}")["bytes"])

    def screen(self) -> list[str]:
        """The 28 rows of the text screen."""
        rows: list[str] = self.do("screen")["screen"]
        return rows

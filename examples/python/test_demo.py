"""Plays the demo tape: run `pytest` in this folder."""

from collections.abc import Iterator
from pathlib import Path

import pytest
from oric import Oric, OricError

SCREEN = 0xBB80


@pytest.fixture
def demo() -> Iterator[Oric]:
    with Oric("demo", "--rom", "free") as oric:
        oric.wait_for("Playing")
        yield oric


def test_each_key_plays_its_note(demo: Oric) -> None:
    for key, note in zip("12345678", "CDEFGABC", strict=True):
        demo.tap(key)
        assert any(f"Note {note}" in row for row in demo.screen())


def test_space_pauses_and_a_snapshot_goes_back(demo: Oric, tmp_path: Path) -> None:
    demo.do(f"save {tmp_path / 'playing.oricsnap'}")
    demo.tap("SPACE")
    assert b"Paused" in demo.read(SCREEN, 28 * 40)
    demo.do(f"load {tmp_path / 'playing.oricsnap'}")
    assert b"Playing" in demo.read(SCREEN, 28 * 40)


def test_a_wrong_command_raises_and_the_next_works(demo: Oric) -> None:
    with pytest.raises(OricError, match="is no key"):
        demo.press("F13")
    demo.tap("ESC")
    demo.wait_for("Ready")

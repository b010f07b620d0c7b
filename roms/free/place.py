"""Fits the free ROM's routines into the gaps between its fixed entry points.

The assembler prints a line for each piece: its address, its size, and how it may be placed.

    place.py plan SIZES         prints an address for each piece, for the second assembly
    place.py join SIZES PIECES  prints the image, with traps in what is left of the gaps
"""

import sys
from dataclasses import dataclass
from pathlib import Path

ROM = range(0xC000, 0x10000)
PAGE = 0x100
NOP, BRK = b"\xea", b"\x00"
# A jump to TRAP_ADDRESS and a BRK, as layout.inc explains.
TRAP = b"\x4c\xea\xd8" + BRK


@dataclass
class Piece:
    """Code or data that stays together."""

    address: int
    size: int
    rule: str

    @property
    def span(self) -> range:
        """The addresses that it takes."""
        return range(self.address, self.address + self.size)


def read_pieces(path: str) -> list[Piece]:
    """The pieces in the order of the source."""
    lines = (line.split() for line in Path(path).read_text(encoding="ascii").splitlines())
    return [Piece(int(address, 16), int(size), rule) for address, size, rule in lines]


def gaps_between(pieces: list[Piece]) -> list[range]:
    """What `pieces` leave of the ROM."""
    gaps, start = [], ROM.start
    for piece in sorted(pieces, key=lambda piece: piece.address):
        if piece.address < start:
            sys.exit(f"Two pieces overlap at ${piece.address:04X}")
        gaps.append(range(start, piece.address))
        start = piece.span.stop
    return [gap for gap in [*gaps, range(start, ROM.stop)] if gap]


def fullest_choice(pieces: list[Piece], room: int) -> list[Piece]:
    """The pieces that come nearest to filling `room`. Small ones are kept back if possible."""
    choices: dict[int, list[Piece]] = {0: []}
    for piece in sorted(pieces, key=lambda piece: -piece.size):
        for size, chosen in list(choices.items()):
            if size + piece.size <= room and size + piece.size not in choices:
                choices[size + piece.size] = [*chosen, piece]
        if room in choices:
            break
    return choices[max(choices)]


def place_within_page(piece: Piece, gaps: list[range]) -> None:
    """Puts it at an end of the smallest gap where it crosses no page."""
    ends = (at for gap in sorted(gaps, key=len) for at in (gap[0], gap.stop - piece.size))
    for piece.address in ends:
        first, last = piece.span[0], piece.span[-1]
        if first // PAGE == last // PAGE and any(first in gap and last in gap for gap in gaps):
            return
    sys.exit(f"No gap holds {piece.size} bytes within a page")


def plan(pieces: list[Piece]) -> str:
    """Fills the smallest gaps first, since the fewest pieces fit them."""
    placed = [piece for piece in pieces if piece.rule == "fixed"]
    for piece in pieces:
        if piece.rule == "within_page":
            place_within_page(piece, gaps_between(placed))
            placed.append(piece)
    waiting = [piece for piece in pieces if piece.rule == "anywhere"]
    for gap in sorted(gaps_between(placed), key=len):
        address = gap.start
        for piece in fullest_choice(waiting, len(gap)):
            piece.address, address = address, address + piece.size
            waiting = [other for other in waiting if other is not piece]
    if waiting:
        sys.exit(f"No room for pieces of {[piece.size for piece in waiting]} bytes")
    return "".join(f"place_{n} = ${piece.address:04X}\n" for n, piece in enumerate(pieces))


def join(pieces: list[Piece], code: bytes) -> bytes:
    """The image, from the pieces' bytes in the order of the source."""
    image = bytearray(ROM.stop)
    for piece in pieces:
        image[piece.address : piece.span.stop], code = code[: piece.size], code[piece.size :]
    gaps = gaps_between(pieces)
    for gap in gaps:
        fill = TRAP.rjust(len(gap), NOP) if len(gap) >= len(TRAP) else BRK * len(gap)
        image[gap.start : gap.stop] = fill
    sizes = [len(gap) for gap in gaps]
    print(f"{sum(sizes)} bytes are free, at most {max(sizes)} together", file=sys.stderr)
    return bytes(image[ROM.start :])


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["plan", sizes_path]:
            print(plan(read_pieces(sizes_path)), end="")
        case ["join", sizes_path, code_path]:
            sys.stdout.buffer.write(join(read_pieces(sizes_path), Path(code_path).read_bytes()))
        case _:
            sys.exit(__doc__)

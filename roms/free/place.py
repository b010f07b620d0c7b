"""Fits the free ROM's routines around its entry points, and maps where it may be entered.

The assembler prints a line for each piece, entry point and place to return to: see layout.inc.

    place.py plan LAYOUT                 prints an address for each piece, for the second assembly
    place.py join LAYOUT PIECES ROM MAP  writes the image and its map
"""

import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROM = range(0xC000, 0x10000)
PAGE = 0x100
NOP, JMP = b"\xea", b"\x4c"
# It fills the gaps, so that on a real Oric a call to one stops the CPU, and spoils nothing.
HALT = b"\x02"
JUMP_SIZE = 3


@dataclass(eq=False)
class Piece:
    """Code or data that stays together."""

    address: int
    size: int
    rule: str = "fixed"

    @property
    def span(self) -> range:
        """The addresses that it takes."""
        return range(self.address, self.address + self.size)


@dataclass
class Layout:
    """What the assembler has printed."""

    pieces: list[Piece]
    # The routine of each entry point.
    entries: dict[int, int]
    # The addresses of the other kinds of line.
    marks: dict[str, list[int]]


def read_layout(path: str) -> Layout:
    """Its pieces are in the order of the source."""
    layout = Layout([], {}, defaultdict(list))
    for line in Path(path).read_text(encoding="ascii").splitlines():
        kind, *numbers = line.split()
        address, more = (int(number, 16) for number in numbers)
        if kind == "entry":
            layout.entries[address] = more
        elif kind in {"fixed", "within_page", "anywhere"}:
            layout.pieces.append(Piece(address, more, kind))
        else:
            layout.marks[kind].append(address)
    return layout


def stubs(entries: dict[int, int], pieces: list[Piece]) -> list[Piece]:
    """Room for a jump at each entry point that lies in no piece, or up to a next that is near."""
    bare = [at for at in entries if not any(at in piece.span for piece in pieces)]
    return [Piece(at, min([JUMP_SIZE, *(on - at for on in bare if on > at)])) for at in bare]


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


def place_at_entry(piece: Piece, entries: dict[int, int], placed: list[Piece]) -> bool:
    """Puts it where one of its entry points needs no jump, if it is in nothing's way there."""
    for shift in [at - routine for at, routine in entries.items() if routine in piece.span]:
        moved = Piece(piece.address + shift, piece.size)
        others = {at: routine for at, routine in entries.items() if at - routine != shift}
        taken = [*placed, *stubs(others, placed)]
        if not any(it.address < moved.span.stop and moved.address < it.span.stop for it in taken):
            piece.address = moved.address
            return True
    return False


def plan(layout: Layout) -> str:
    """Fills the smallest gaps first, since the fewest pieces fit them."""
    placed = [piece for piece in layout.pieces if piece.rule == "fixed"]
    waiting: list[Piece] = []
    for piece in layout.pieces:
        if piece.rule == "anywhere":
            (placed if place_at_entry(piece, layout.entries, placed) else waiting).append(piece)
    placed += stubs(layout.entries, placed)
    for piece in layout.pieces:
        if piece.rule == "within_page":
            place_within_page(piece, gaps_between(placed))
            placed.append(piece)
    for gap in sorted(gaps_between(placed), key=len):
        address = gap.start
        for piece in fullest_choice(waiting, len(gap)):
            piece.address, address = address, address + piece.size
            waiting.remove(piece)
    if waiting:
        sys.exit(f"No room for pieces of {[piece.size for piece in waiting]} bytes")
    return "".join(f"place_{n} = ${it.address:04X}\n" for n, it in enumerate(layout.pieces))


def join(layout: Layout, code: bytes) -> bytearray:
    """All 64 KB, from the pieces' bytes in the order of the source."""
    memory, entries = bytearray(HALT * ROM.stop), layout.entries
    for piece in layout.pieces:
        memory[piece.address : piece.span.stop], code = code[: piece.size], code[piece.size :]
    jumps = stubs({at: to for at, to in entries.items() if at != to}, [])
    for jump in jumps:
        routine = entries[jump.address]
        if jump.size == JUMP_SIZE:
            memory[jump.address : jump.span.stop] = JMP + routine.to_bytes(2, "little")
        elif entries[jump.span.stop] == routine:
            memory[jump.address : jump.span.stop] = NOP * jump.size
        else:
            sys.exit(f"No room for a jump at ${jump.address:04X}")
    sizes = [len(gap) for gap in gaps_between(layout.pieces + jumps)]
    print(f"{sum(sizes)} bytes are free, at most {max(sizes)} together", file=sys.stderr)
    return memory


def map_of(layout: Layout, memory: bytearray) -> bytes:
    """A bit for each entry point, and then one for each place that an RTS may lead to."""

    def words(kind: str) -> set[int]:
        return {int.from_bytes(memory[at : at + 2], "little") for at in layout.marks[kind]}

    entries = set(layout.entries) | words("pointed")
    returns = entries | set(layout.marks["return"]) | {word + 1 for word in words("pushed")}
    bitmaps = (sum(1 << (at - ROM.start) for at in addresses) for addresses in (entries, returns))
    return b"".join(bits.to_bytes(len(ROM) // 8, "little") for bits in bitmaps)


def main() -> None:
    """Does what the arguments say."""
    match sys.argv[1:]:
        case ["plan", layout_path]:
            print(plan(read_layout(layout_path)), end="")
        case ["join", layout_path, code_path, rom_path, map_path]:
            layout = read_layout(layout_path)
            memory = join(layout, Path(code_path).read_bytes())
            Path(rom_path).write_bytes(memory[ROM.start :])
            Path(map_path).write_bytes(map_of(layout, memory))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()

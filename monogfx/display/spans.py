"""Finds the cheapest way to write a set of changed bytes to one chip."""

from collections.abc import Sequence

from monogfx.hal.bus import Command, Data, Operation, Traits
from monogfx.hal.family import Family
from monogfx.hal.ram import Advance, Ram, Stale, Strip

# A page and a column, each -1 if it is unknown.
Address = tuple[int, int]
NOWHERE: Address = -1, -1
_FLAGS = False, True
_STALE = [[[Stale(page, high, low) for low in _FLAGS] for high in _FLAGS] for page in _FLAGS]

_new = object.__new__
_set_payload = vars(Data)["payload"].__set__


def cost(operations: Sequence[Operation], traits: Traits) -> float:
    """Microseconds on the bus, for operations that follow a write of data."""
    total = 0.0
    previous: type = Data
    for operation in operations:
        if type(operation) is Command or type(operation) is Data:
            total += len(operation.payload) * traits.byte_us
            if type(operation) is not previous:
                total += traits.switch_us
                previous = type(operation)
    return total


def splitting_gap(ram: Ram, traits: Traits) -> int:
    """The fewest unchanged bytes that are cheaper to skip than to send."""
    jump = ram.seek_switches * traits.switch_us / max(traits.byte_us, 1e-6) + ram.seek_bytes
    return int(min(jump, ram.columns)) + 1


class SpanWriter:
    """Writes one strip of RAM that is laid out as pages of `stride` bytes.

    Each page must end in `gap` bytes that never change, so that no span runs into the next page.
    """

    def __init__(self, family: Family, strip: Strip, stride: int, gap: int) -> None:
        self._seek, self._encode, self._gap = family.seek, family.encode, bytes(gap)
        self._stride, self._first = stride, strip.column - strip.left
        self._columns = family.ram.columns
        self._advances = family.ram.advance is not Advance.WINDOW
        self._may_turn_page = family.ram.advance is Advance.COLUMN_THEN_PAGE

    def write(self, ram: bytes, changed: bytes, held: Address, into: list[Operation]) -> Address:
        """Add operations that write `ram` wherever `changed` is 1. Returns the next address."""
        stride, gap, seek, encode = self._stride, self._gap, self._seek, self._encode
        held_page, held_column = held
        stop = 0
        while (start := changed.find(1, stop)) >= 0:
            stop = changed.find(gap, start)
            page, column = start // stride, start % stride + self._first
            moved = 0xFF if held_column < 0 else column ^ held_column
            into += seek(page, column, _STALE[page != held_page][moved > 15][moved & 15 > 0])
            # A frozen dataclass's own constructor would take a quarter of this loop's time.
            data = _new(Data)
            _set_payload(data, encode(ram[start:stop]) if encode else ram[start:stop])
            into.append(data)
            held_page, held_column = page, column + stop - start if self._advances else column
            # Past the last column some chips stop and some wrap, and modules do not always have
            # the chip that they are sold with. So the address is then unknown.
            if held_column >= self._columns:
                held_page, held_column = -1 if self._may_turn_page else page, -1
        return held_page, held_column

"""Finds the cheapest way to write a set of changed bytes to one chip."""

from collections.abc import Sequence
from functools import lru_cache

from monogfx.hal.bus import Command, Data, Operation, Traits
from monogfx.hal.family import Family
from monogfx.hal.ram import Advance, Ram, Stale, Strip

# The page and the two halves of the column, in a byte each, which is 7F if it is unknown.
Address = int
NOWHERE: Address = 0x7F7F7F
_NO_COLUMN = 0x7F7F
# The top bit of each byte says that it has to be sent. Adding 7F carries any difference into it.
_SEND = 0x808080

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
        self._family, self._encode, self._gap = family, family.encode, bytes(gap)
        ram = family.ram
        self._advances = ram.advance is not Advance.WINDOW
        # Past the last column some chips stop and some wrap, and modules do not always have the
        # chip that they are sold with. So the address is then unknown.
        lost = NOWHERE if ram.advance is Advance.COLUMN_THEN_PAGE else _NO_COLUMN
        first = strip.column - strip.left
        columns = [
            column >> 4 << 8 | column & 0xF if 0 <= column < ram.columns else lost
            for column in range(first, first + stride)
        ]
        self._addresses = [page << 16 | column for page in range(ram.pages) for column in columns]
        self._move = lru_cache(4096)(self._make_move)

    def write(self, ram: bytes, changed: bytes, held: Address, into: list[Operation]) -> Address:
        """Add operations that write `ram` wherever `changed` is 1. Returns the next address."""
        addresses, gap, move, encode = self._addresses, self._gap, self._move, self._encode
        stop = 0
        while (start := changed.find(1, stop)) >= 0:
            stop = changed.find(gap, start)
            address = addresses[start]
            into += move(address | (address ^ held) + NOWHERE & _SEND)
            # A frozen dataclass's own constructor would take a quarter of this loop's time.
            data = _new(Data)
            _set_payload(data, encode(ram[start:stop]) if encode else ram[start:stop])
            into.append(data)
            held = addresses[stop] if self._advances else address
        return held

    def _make_move(self, marked: int) -> list[Operation]:
        page, high, low = (marked & NOWHERE).to_bytes(3)
        stale = Stale(*map(bool, (marked & _SEND).to_bytes(3)))
        return self._family.seek(page, high << 4 | low, stale)

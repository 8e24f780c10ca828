"""The cheapest way to write a set of changed bytes to one chip."""

from collections.abc import Sequence
from functools import cache
from itertools import compress, pairwise

from monogfx.display.compositor import Strip
from monogfx.hal import commands
from monogfx.hal.bus import Command, Data, Operation, Traits
from monogfx.hal.controllers import COLUMNS, PAGES

# A chip's page and the two nibbles of its column, in a byte each, which is 7F if unknown.
Address = int
_NO_COLUMN = 0x7F7F
NOWHERE: Address = 0x7F7F7F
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


@cache
def _move(marked: int) -> Command:
    """Sets the parts of an address that are marked. There are some 8,000 such commands."""
    page, high, low = (marked & NOWHERE).to_bytes(3)
    parts = commands.page(page) + commands.column(high << 4 | low)
    return Command(bytes(compress(parts, (marked & _SEND).to_bytes(3))))


def _between(held: Address, address: Address) -> Command:
    return _move(address | (address ^ held) + NOWHERE & _SEND)


def start_of_page(page: int) -> Command:
    """Sets the whole address, to column 0 of the page."""
    return _move(page << 16 | _SEND)


def splitting_gap(traits: Traits) -> int:
    """The fewest unchanged bytes that are cheaper to skip than to send."""
    # Skipping costs two changes of A0 and mostly one address byte.
    return int(min(2 * traits.switch_us / max(traits.byte_us, 1e-6) + 1, COLUMNS)) + 1


class SpanWriter:
    """Writes one strip of RAM that is laid out as pages of `stride` bytes.

    Each page must end in `gap` bytes that never change, so that no span runs into the next.
    """

    def __init__(self, strip: Strip, stride: int, gap: int) -> None:
        self._gap = bytes(gap)
        # Past the last column some chips stop and some wrap, and modules are not always fitted
        # with the chip that they are sold with. So the column is then unknown.
        first = strip.column - strip.left
        columns = [
            column >> 4 << 8 | column & 0xF if 0 <= column < COLUMNS else _NO_COLUMN
            for column in range(first, first + stride)
        ]
        self._addresses = [page << 16 | column for page in range(PAGES) for column in columns]
        self._edges = slice(strip.left, None, stride), slice(strip.right - 1, None, stride)
        self._pages = [slice(n * stride + strip.left, n * stride + strip.right) for n in range(8)]
        self._page_turns = [
            (_between(self._addresses[before.stop], self._addresses[page.start]), page)
            for before, page in pairwise(self._pages)
        ]

    def write(self, ram: bytes, changed: bytes, held: Address, into: list[Operation]) -> Address:
        """Add what writes `ram` wherever `changed` is 1, and return the address it leaves."""
        addresses, gap = self._addresses, self._gap
        stop = 0
        while (start := changed.find(1, stop)) >= 0:
            stop = changed.find(gap, start)
            address = addresses[start]
            if address != held:
                into.append(_move(address | (address ^ held) + NOWHERE & _SEND))  # `_between`
            # A frozen dataclass's own constructor would be a quarter of this loop's time.
            data = _new(Data)
            _set_payload(data, ram[start:stop])
            into.append(data)
            held = addresses[stop]
        return held

    def write_dense(
        self, ram: bytes, changed: bytes, held: Address, into: list[Operation]
    ) -> Address:
        """`write`, for eight pages with too few unchanged bytes to make a gap, as in video."""
        left, right = self._edges
        address = self._addresses[left.start]
        if 0 in changed[left] + changed[right] or address == held:
            return self.write(ram, changed, held, into)
        for move, page in ((_between(held, address), self._pages[0]), *self._page_turns):
            data = _new(Data)
            _set_payload(data, ram[page])
            into += move, data
        return self._addresses[page.stop]

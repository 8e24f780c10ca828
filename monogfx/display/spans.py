"""The cheapest way to write a set of changed bytes to one chip."""

from collections.abc import Sequence
from functools import cache

from monogfx.display.compositor import Strip
from monogfx.hal import commands
from monogfx.hal.bus import Command, Data, Operation, Traits
from monogfx.hal.controllers import COLUMNS

# A chip's page and column. Either may be UNKNOWN.
Address = tuple[int, int]
UNKNOWN = -1
NOWHERE: Address = UNKNOWN, UNKNOWN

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
def address_command(page: int | None, high: int | None, low: int | None) -> Command:
    """Sets the page and the two nibbles of the column, each unless it is None."""
    upper, lower = commands.column((high or 0) << 4 | (low or 0))
    payload = bytearray(b"" if page is None else commands.page(page))
    if high is not None:
        payload.append(upper)
    if low is not None:
        payload.append(lower)
    return Command(bytes(payload))


def splitting_gap(traits: Traits) -> int:
    """The fewest unchanged bytes that are cheaper to skip than to send."""
    # Skipping costs two changes of A0 and mostly one address byte.
    return int(min(2 * traits.switch_us / max(traits.byte_us, 1e-6) + 1, COLUMNS)) + 1


class SpanWriter:
    """Writes one strip of RAM that is laid out as pages of `stride` bytes.

    Each page must end in `gap` bytes that never change, so that no span runs into the next.
    """

    def __init__(self, strip: Strip, stride: int, gap: int) -> None:
        self._stride = stride
        self._offset = strip.column - strip.left
        self._gap = bytes(gap)

    def write(self, ram: bytes, changed: bytes, held: Address, into: list[Operation]) -> Address:
        """Add what writes `ram` wherever `changed` is 1, and return the address it leaves."""
        at_page, at_column = held
        stride, offset, gap = self._stride, self._offset, self._gap
        stop = 0
        while (start := changed.find(1, stop)) >= 0:
            stop = changed.find(gap, start)
            page, column = start // stride, start % stride + offset
            differs = column ^ at_column if at_column >= 0 else 0xFF
            if differs or page != at_page:
                into.append(
                    address_command(
                        page if page != at_page else None,
                        column >> 4 if differs > 0xF else None,
                        column & 0xF if differs & 0xF else None,
                    )
                )
            # A frozen dataclass's own constructor would be a quarter of this loop's time.
            data = _new(Data)
            _set_payload(data, ram[start:stop])
            into.append(data)
            at_page, at_column = page, column + stop - start
            # Past the last column some chips stop and some wrap, and modules are not always
            # fitted with the chip that they are sold with.
            if at_column == COLUMNS:
                at_column = UNKNOWN
        return at_page, at_column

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


def cost(operations: Sequence[Operation], traits: Traits) -> float:
    """Microseconds on the bus, for operations that follow a write of data."""
    total = 0.0
    previous: type = Data
    for operation in operations:
        if isinstance(operation, Command | Data):
            total += len(operation.payload) * traits.byte_us
            total += (type(operation) is not previous) * traits.switch_us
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


class SpanWriter:
    """Writes one strip of a picture that is `width` bytes a page and `pages` high."""

    def __init__(self, strip: Strip, width: int, pages: int, traits: Traits) -> None:
        self._rows = [
            (page, base + strip.left, base + strip.right, strip.column - strip.left - base)
            for page, base in enumerate(range(0, pages * width, width))
        ]
        # To skip a gap costs two changes of A0 and mostly one address byte.
        joined = min(2 * traits.switch_us / max(traits.byte_us, 1e-6) + 1, COLUMNS)
        self._gap = bytes(int(joined) + 1)

    def write(self, ram: bytes, changed: bytes, held: Address, into: list[Operation]) -> Address:
        """Add what writes `ram` wherever `changed` is 1, and return the address it leaves."""
        at_page, at_column = held
        find, gap = changed.find, self._gap
        for page, begin, end, offset in self._rows:
            start = find(1, begin, end)
            while start >= 0:
                stop = find(gap, start, end)
                if stop < 0:
                    stop, following = changed.rfind(1, start, end) + 1, -1
                else:
                    following = find(1, stop, end)
                column = start + offset
                differs = column ^ at_column if at_column >= 0 else 0xFF
                if differs or page != at_page:
                    into.append(
                        address_command(
                            page if page != at_page else None,
                            column >> 4 if differs & 0xF0 else None,
                            column & 0xF if differs & 0xF else None,
                        )
                    )
                into.append(Data(ram[start:stop]))
                at_page, at_column = page, stop + offset
                # Past the last column some chips stop and some wrap, and modules are not always
                # fitted with the chip that they are sold with.
                if at_column == COLUMNS:
                    at_column = UNKNOWN
                start = following
        return at_page, at_column

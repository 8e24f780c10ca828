"""The command set, as bytes. A value that a register cannot hold is refused, never masked."""

from monogfx.errors import ArgumentError
from monogfx.hal.controllers import BIASES, COLUMNS, LINES, PAGES, Controller
from monogfx.hal.voltage import MAX_CONTRAST, RATIOS

SOFT_RESET = b"\xe2"
NOP = b"\xe3"
READ_MODIFY_WRITE = b"\xe0"
END = b"\xee"
POWER_SAVE = b"\xae\xa5"
LEAVE_POWER_SAVE = b"\xa4\xaf"
# Right whether the chip takes `AC` as one byte or two. Where it takes one, the column moves.
INDICATOR_OFF = b"\xac\x00"


def _within(name: str, value: int, highest: int) -> int:
    if not 0 <= value <= highest:
        raise ArgumentError(f"{name} must be from 0 to {highest}, not {value}")
    return value


def display(on: bool) -> bytes:
    """Display on or off."""
    return b"\xaf" if on else b"\xae"


def start_line(line: int) -> bytes:
    """The RAM line that the first row of the scan shows."""
    return bytes((0x40 | _within("the start line", line, LINES - 1),))


def page(number: int) -> bytes:
    """The page address."""
    return bytes((0xB0 | _within("the page", number, PAGES - 1),))


def column(number: int) -> bytes:
    """The column address: its high half, then its low half. Either may be sent alone."""
    high, low = divmod(_within("the column", number, COLUMNS - 1), 16)
    return bytes((0x10 | high, low))


def seg_direction(reverse: bool) -> bytes:
    """MX, which the ST7565P sheet calls ADC."""
    return b"\xa1" if reverse else b"\xa0"


def com_direction(reverse: bool) -> bytes:
    """MY."""
    return b"\xc8" if reverse else b"\xc0"


def inverse(on: bool) -> bytes:
    """Drive the pixels whose bit is 0."""
    return b"\xa7" if on else b"\xa6"


def all_points(on: bool) -> bytes:
    """Drive every pixel. With the display off, this is power save."""
    return b"\xa5" if on else b"\xa4"


def bias(duty: int, divisor: int) -> bytes:
    """Bias 1/`divisor`, on a module strapped to 1/`duty`."""
    if divisor not in BIASES.get(duty, ()):
        raise ArgumentError(f"there is no bias 1/{divisor} at duty 1/{duty}")
    return bytes((0xA2 | BIASES[duty].index(divisor),))


def power_control(circuits: int) -> bytes:
    """The power circuits to run: the sum of booster 4, regulator 2 and follower 1."""
    return bytes((0x28 | _within("power control", circuits, 7),))


def ratio(value: float) -> bytes:
    """The regulator's ratio."""
    if value not in RATIOS:
        raise ArgumentError(f"ratio must be from 3.0 to 6.5 in steps of 0.5, not {value}")
    return bytes((0x20 | RATIOS.index(value),))


def contrast(value: int) -> bytes:
    """The electronic volume."""
    return bytes((0x81, _within("contrast", value, MAX_CONTRAST)))


def booster(chip: Controller, factor: int) -> bytes:
    """The booster's step-up factor."""
    levels = dict(chip.boosters)
    if factor not in levels:
        raise ArgumentError(f"the {chip.name} has no booster x{factor}")
    return bytes((0xF8, levels[factor]))


def indicator_on(mode: int) -> bytes:
    """The static indicator: mode 1 blinks slowly, 2 blinks fast and 3 is steady."""
    return bytes((0xAD, _within("the indicator's mode", mode, 3)))

"""The controller chips. Whatever differs between them is a field here."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum
from types import MappingProxyType

COLUMNS = 132
PAGES = 9
ICON_PAGE = 8
LINES = 64

# By duty, the biases that `A2` and `A3` select.
BIASES: Mapping[int, tuple[int, int]] = MappingProxyType(
    {65: (9, 7), 55: (8, 6), 53: (8, 6), 49: (8, 6), 33: (6, 5)}
)


class Indicator(Enum):
    """What a chip makes of the commands `AC` and `AD`."""

    ABSENT = "no such commands"
    STATIC = "they drive the static indicator"
    BY_MODULE = "older chips have the static indicator, so the panel has to say"
    SAVE_MODE = "two bytes each, which select the kind of power save"


@dataclass(frozen=True, slots=True, kw_only=True)
class Controller:
    """One kind of chip.

    `boosters` pairs each step-up factor with its level. `column_wraps` is whether column 0
    follows 131; if not, the address stays at 131. `extra_commands` take one argument each and
    change nothing that we model. `bias_limit` is whether 2 × V0 / bias must stay below the supply.
    `status_d7_when_ready` is None on a chip that has no BUSY flag.
    """

    name: str
    duties: tuple[int, ...] = (65, 55, 53, 49, 33)
    boosters: tuple[tuple[int, int], ...] = ((2, 0), (3, 0), (4, 0), (5, 1), (6, 3))
    column_wraps: bool = False
    indicator: Indicator = Indicator.ABSENT
    test_commands: bytes = bytes(range(0xF0, 0xF8)) + bytes(range(0xF9, 0x100))
    extra_commands: bytes = b""
    max_chips: int = 1
    status_d6_when_normal: bool = False
    status_d7_when_ready: bool | None = None
    bias_limit: bool = False
    reset_at_power_off: bool = False


_ST7565P = Controller(
    name="ST7565P",
    indicator=Indicator.BY_MODULE,
    max_chips=2,
    status_d6_when_normal=True,
    status_d7_when_ready=False,
    reset_at_power_off=True,
)

CONTROLLERS: Mapping[str, Controller] = MappingProxyType(
    {
        chip.name: chip
        for chip in (
            _ST7565P,
            Controller(
                name="ST7565R",
                column_wraps=True,
                indicator=Indicator.SAVE_MODE,
                status_d7_when_ready=True,
            ),
            # Only its command table is at hand. Where that is silent it is taken for a lone P.
            replace(_ST7565P, name="ST7565S", indicator=Indicator.STATIC, max_chips=1),
            Controller(
                name="ST7567",
                duties=(65, 55, 49, 33),
                boosters=((4, 0), (5, 1)),
                test_commands=b"\xfe\xff",
                bias_limit=True,
            ),
            # A look-alike, modelled on what other drivers send it: a lone `AC`, and `FA 90`.
            Controller(
                name="UC1701",
                indicator=Indicator.BY_MODULE,
                test_commands=b"\xfe\xff",
                extra_commands=b"\xfa",
            ),
        )
    }
)

# Module makers often leave the letter out, and for writes it makes no difference.
ALIASES: Mapping[str, str] = MappingProxyType({"ST7565": "ST7565R"})

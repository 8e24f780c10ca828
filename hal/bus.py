"""What goes over the wire, and the protocols of the hardware that carries it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from monogfx.keys import KeyEvent


@dataclass(frozen=True, slots=True)
class Command:
    """Bytes sent with A0 low."""

    payload: bytes


@dataclass(frozen=True, slots=True)
class Data:
    """Bytes sent with A0 high."""

    payload: bytes


@dataclass(frozen=True, slots=True)
class Reset:
    """Set the RST pin. Level 0 holds the controller in reset."""

    level: int


@dataclass(frozen=True, slots=True)
class Wait:
    """Let at least this long pass before the next operation."""

    microseconds: int


@dataclass(frozen=True, slots=True)
class Chip:
    """Send what follows to this controller, 0 or 1. Only panels with two chips get it."""

    index: int


@dataclass(frozen=True, slots=True)
class Supply:
    """Switch the outside drive voltage. Only panels that have one get it."""

    on: bool


Operation = Command | Data | Reset | Wait | Chip | Supply


@dataclass(frozen=True, slots=True, kw_only=True)
class Traits:
    """What a transport can do and what it costs. The defaults suit spidev at 4 MHz.

    `byte_us` is the time of a byte and `switch_us` that of a change of A0. A transport that is
    not `blocking` is called on the event loop, and must not sleep. Without `has_reset` it gets
    no `Reset`. `readable` promises the `Reader` protocol.
    """

    byte_us: float = 2.0
    switch_us: float = 20.0
    blocking: bool = True
    has_reset: bool = True
    readable: bool = False


class Transport(Protocol):
    """Carries operations to a controller. Its methods are never called two at a time.

    A failure raises `DeviceError` or `OSError`; the display then closes and reopens it.
    """

    @property
    def traits(self) -> Traits:
        """Abilities and costs. All but `blocking` may change in `open`."""

    def open(self) -> None:
        """Claim the hardware, with RST high. The constructor touches none."""

    def write(self, operations: Sequence[Operation], /) -> None:
        """Carry out the operations in order, and return once they are on the wire."""

    def close(self, *, hold: bool) -> None:
        """Let go of the hardware. With `hold`, pins keep their levels where that is possible."""


@runtime_checkable
class Reader(Protocol):
    """The second half of a parallel bus. Both read from the chip that was last selected."""

    def read_status(self) -> int:
        """Read one byte with A0 low."""

    def read_ram(self, count: int, /) -> bytes:
        """Read `count` bytes with A0 high. The chip's dummy byte is the caller's to drop."""


class Backlight(Protocol):
    """A light behind the glass. Its methods may block, and never overlap a transfer."""

    def open(self) -> None:
        """Claim the hardware."""

    def set_level(self, level: float, /) -> None:
        """Set the brightness, from 0 to 1."""

    def close(self, *, hold: bool) -> None:
        """Let go of the hardware. With `hold`, the light stays as it is where that is possible."""


class Input(Protocol):
    """A source of key events."""

    def open(self) -> None:
        """Claim the hardware, or raise `DeviceError`. It may block."""

    async def run(self, emit: Callable[[KeyEvent], None], /) -> None:
        """Call `emit` on the event loop for each event, until cancelled."""

    def close(self) -> None:
        """Let go of the hardware. It may block."""

"""The cycles of the 8080 and 6800 buses, as the levels that the lines go through.

A transport sets A0 and lowers chip select, with the strobes at `idle`, and then puts each step
on its lines in turn. Every run of steps ends at `idle` again.
"""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple


class ParallelBus(StrEnum):
    """Which kind of processor the module's C86 pin tells it to expect."""

    INTEL = "8080"
    MOTOROLA = "6800"


class Strobes(NamedTuple):
    """Levels of the two control pins: /WR and /RD on 8080, which are R/W and E on 6800."""

    wr: int
    rd: int


class Step(NamedTuple):
    """One state of the bus. `data` is the byte to drive, or None where D0 to D7 are let go.

    With `sample`, the chip is driving them: read a byte once this step has settled.
    """

    strobes: Strobes
    data: int | None
    sample: bool = False


class Cycles(NamedTuple):
    """A write goes `writing`, `idle`; a read goes `reading`, `turned`, from `turned`."""

    idle: Strobes
    writing: Strobes
    turned: Strobes
    reading: Strobes


_CYCLES = {
    # The byte is latched as /WR rises.
    ParallelBus.INTEL: Cycles(Strobes(1, 1), Strobes(0, 1), Strobes(1, 1), Strobes(1, 0)),
    # The byte is latched as E falls, and R/W may only change while E is low.
    ParallelBus.MOTOROLA: Cycles(Strobes(0, 0), Strobes(0, 1), Strobes(1, 0), Strobes(1, 1)),
}


def cycles(bus: ParallelBus) -> Cycles:
    """The strobes of each phase, for a transport that encodes many bytes at once."""
    return _CYCLES[bus]


def idle(bus: ParallelBus) -> Strobes:
    """The strobes between cycles."""
    return _CYCLES[bus].idle


def write_steps(bus: ParallelBus, payload: bytes) -> Iterator[Step]:
    """Two steps a byte. The data lines are steady across the edge that latches them."""
    phases = _CYCLES[bus]
    for byte in payload:
        yield Step(phases.writing, byte)
        yield Step(phases.idle, byte)


def read_steps(bus: ParallelBus, count: int) -> Iterator[Step]:
    """The steps that read `count` bytes. The data lines are let go before the chip drives them."""
    phases = _CYCLES[bus]
    yield Step(phases.turned, None)
    for _ in range(count):
        yield Step(phases.reading, None, sample=True)
        yield Step(phases.turned, None)
    if phases.turned != phases.idle:
        yield Step(phases.idle, None)

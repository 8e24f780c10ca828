"""Feeding a recorded trace to an emulator."""

from collections.abc import Iterable
from typing import NamedTuple

from monogfx.hal.bus import Chip
from monogfx.hal.emulator.chip import EmulatedChip
from monogfx.hal.emulator.module import Emulator
from monogfx.hal.emulator.rules import Rule, Violation
from monogfx.hal.trace import Event, RamRead, StatusRead

# MX, display off and in reset. The sheets disagree about BUSY.
_STATUS_BITS = 0x70


class Finding(NamedTuple):
    """The first breach of a rule, its line, and the number of times that the rule was broken."""

    line: int
    violation: Violation
    times: int


def replay(emulator: Emulator, events: Iterable[tuple[int, Event]]) -> list[Finding]:
    """Play numbered events to their end, and take the violations out of the emulator.

    Each read is compared with what the emulated chip answers, if its model has reads.
    """
    findings: dict[Rule, Finding] = {}

    def collect(line: int) -> None:
        for violation in emulator.violations:
            first = findings.get(violation.rule) or Finding(line, violation, 0)
            findings[violation.rule] = Finding(first.line, first.violation, first.times + 1)
        emulator.violations.clear()

    line = selected = 0
    for line, event in events:
        if not isinstance(event, StatusRead | RamRead):
            emulator.write((event,))
            selected = event.index if isinstance(event, Chip) else selected
        elif selected < len(emulator.chips) and (
            difference := _compare(emulator.chips[selected], event, emulator.in_reset)
        ):
            emulator.violations.append(Violation(Rule.READ_DIFFERS, difference))
        collect(line)
    emulator.close(hold=True)
    collect(line)
    return list(findings.values())


def _compare(chip: EmulatedChip, event: StatusRead | RamRead, in_reset: bool) -> str | None:
    if isinstance(event, StatusRead):
        status = chip.status(in_reset=in_reset)
        if status is not None and (status ^ event.value) & _STATUS_BITS:
            return f"the status read was {event.value:02x}, where the chip gives {status:02x}"
    elif not in_reset:
        answers = [chip.read() for _ in event.payload]
        for byte, (answer, defined) in zip(event.payload, answers, strict=True):
            if defined and byte != answer:
                return f"a byte read from RAM was {byte:02x}, where the chip gives {answer:02x}"
    return None

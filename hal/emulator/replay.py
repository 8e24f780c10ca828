"""Feeding a recorded trace to an emulator."""

from collections.abc import Iterable
from typing import NamedTuple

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

    Reads need a parallel bus. Each is compared with what the emulated chip answers.
    """
    findings: dict[Rule, Finding] = {}

    def collect(line: int) -> None:
        for violation in emulator.violations:
            first = findings.get(violation.rule) or Finding(line, violation, 0)
            findings[violation.rule] = Finding(first.line, first.violation, first.times + 1)
        emulator.violations.clear()

    line = 0
    for line, event in events:
        if not isinstance(event, StatusRead | RamRead):
            emulator.write((event,))
        elif emulator._selected and (difference := _compare(emulator, event)):
            emulator._log.report(Rule.READ_DIFFERS, difference)
        collect(line)
    emulator.close(hold=True)
    collect(line)
    return list(findings.values())


def _compare(emulator: Emulator, event: StatusRead | RamRead) -> str | None:
    if isinstance(event, StatusRead):
        status = emulator.read_status()
        if (status ^ event.value) & _STATUS_BITS:
            return f"the status read was {event.value:02x}, where the chip gives {status:02x}"
    elif not emulator.in_reset:
        chip = emulator._sender()
        answers = [chip._read() for _ in event.payload]
        for byte, (answer, defined) in zip(event.payload, answers, strict=True):
            if defined and byte != answer:
                return f"a byte read from RAM was {byte:02x}, where the chip gives {answer:02x}"
    return None

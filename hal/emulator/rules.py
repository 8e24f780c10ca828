"""The datasheet rules that a driver can break, and the log of those that it broke."""

from enum import StrEnum
from typing import NamedTuple

MAX_VIOLATIONS = 1000


class Rule(StrEnum):
    """A rule, by the name under which it is reported."""

    NO_RESET = "no-reset"
    RESET_PULSE = "reset-pulse"
    RESET_RECOVERY = "reset-recovery"
    WRITE_IN_RESET = "write-in-reset"
    UNKNOWN_COMMAND = "unknown-command"
    TEST_MODE = "test-mode"
    BAD_ARGUMENT = "bad-argument"
    MISSING_ARGUMENT = "missing-argument"
    BAD_ADDRESS = "bad-address"
    COLUMN_OVERFLOW = "column-overflow"
    RAM_NOT_WRITTEN = "ram-not-written"
    RAM_NOT_REWRITTEN = "ram-not-rewritten"
    POWER_CIRCUITS = "power-circuits"
    POWER_SAVE_EXIT = "power-save-exit"
    OVER_VOLTAGE = "over-voltage"
    SUPPLY_SHORTED = "supply-shorted"
    POWER_OFF = "power-off"
    NOT_WIRED = "not-wired"
    READ_DIFFERS = "read-differs"
    TOO_SOON = "too-soon"
    STRAY_DATA = "stray-data"
    UNDER_VOLTAGE = "under-voltage"
    TRIM = "trim"


class Violation(NamedTuple):
    """One breach of a rule."""

    rule: Rule
    message: str

    def __str__(self) -> str:
        return f"{self.message} [{self.rule}]"


class RuleLog:
    """The first `MAX_VIOLATIONS` breaches. An emulator may run for years, so the rest are lost."""

    def __init__(self) -> None:
        self.violations: list[Violation] = []
        # The microseconds that have yet to pass before the next byte, and the reason.
        self.wait_left = 0
        self.early: Violation | None = None

    def need_wait(self, microseconds: int, after: str, rule: Rule = Rule.TOO_SOON) -> None:
        """Note that the next byte breaks `rule` unless it waits this long."""
        wait = f"{microseconds // 1000} ms" if microseconds >= 1000 else f"{microseconds} µs"
        self.wait_left = microseconds
        self.early = Violation(rule, f"a byte came too soon after {after}; wait {wait}")

    def note_byte(self) -> None:
        """Note that a byte has come, which may be too soon."""
        if self.wait_left > 0 and self.early is not None:
            self.report(*self.early)
            self.wait_left = 0

    def report(self, rule: Rule, message: str) -> None:
        """Note a breach."""
        if len(self.violations) < MAX_VIOLATIONS:
            self.violations.append(Violation(rule, message))

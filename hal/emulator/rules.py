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


class Violation(NamedTuple):
    """One breach of a rule."""

    rule: Rule
    message: str

    def __str__(self) -> str:
        return f"{self.message} [{self.rule}]"


class Log:
    """The first `MAX_VIOLATIONS` breaches. An emulator may run for years, so the rest are lost."""

    def __init__(self) -> None:
        self.violations: list[Violation] = []

    def report(self, rule: Rule, message: str) -> None:
        """Note a breach."""
        if len(self.violations) < MAX_VIOLATIONS:
            self.violations.append(Violation(rule, message))

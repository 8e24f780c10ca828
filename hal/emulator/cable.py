"""The wire to an emulated module, on which bytes can be lost, added or changed."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from monogfx.errors import ArgumentError
from monogfx.hal.bus import Command, Data, Operation


class Slip(Enum):
    """What can happen to a byte."""

    LOST = auto()
    EXTRA = auto()
    WRONG_A0 = auto()
    FAILED = auto()


class _Armed(NamedTuple):
    at: int
    slip: Slip
    value: int


class Cable:
    """`armed` holds the slips that are still to come."""

    def __init__(self) -> None:
        self.armed: list[_Armed] = []
        self._passed = 0

    def arm(self, after: int, slip: Slip, value: int = 0) -> None:
        """Let a slip happen once `after` more bytes have gone by."""
        if after < 0:
            raise ArgumentError(f"after counts bytes from 0 up, not {after}")
        self.armed.append(_Armed(self._passed + after, slip, value))
        self.armed.sort(key=lambda armed: armed.at)

    def corrupt(self, operations: Sequence[Operation]) -> tuple[list[Operation], bool]:
        """The operations as they arrive, and whether the write then fails."""
        arrived: list[Operation] = []
        for operation in operations:
            if not isinstance(operation, Command | Data):
                arrived.append(operation)
                continue
            kind, rest = type(operation), operation.payload
            while rest and self.armed and self.armed[0].at < self._passed + len(rest):
                at, slip, value = self.armed.pop(0)
                clean = max(at - self._passed, 0)
                arrived.append(kind(rest[:clean]))
                if slip is Slip.FAILED:
                    self._passed += clean
                    return arrived, True
                if slip is Slip.EXTRA:
                    arrived.append(kind(bytes((value,))))
                elif slip is Slip.WRONG_A0:
                    arrived.append((Data if kind is Command else Command)(rest[clean : clean + 1]))
                used = clean + (slip is not Slip.EXTRA)
                rest = rest[used:]
                self._passed += used
            arrived.append(kind(rest))
            self._passed += len(rest)
        return arrived, False

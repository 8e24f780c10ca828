"""Transports that count and carry nothing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from monogfx.hal import Command, Data, Operation, Traits

# The costs that the real transports declare, which a test keeps true.
SPI = Traits(byte_us=2, switch_us=40, blocking=False)
I2C = Traits(byte_us=22.5, switch_us=110, blocking=False)
# The nearest that its clock comes to 4 MHz is 3.75.
FTDI = Traits(byte_us=8 / 3.75, switch_us=1, blocking=False)


class Counter:
    """Counts `bytes` and then calls `on_write`. If `blocking`, it is used from a worker thread."""

    def __init__(self, traits: Traits = SPI, *, blocking: bool = False) -> None:
        self.traits = replace(traits, blocking=blocking)
        self.bytes = 0
        self.on_write: Callable[[Sequence[Operation]], object] | None = None

    def open(self) -> None:
        """There is nothing to claim."""

    def write(self, operations: Sequence[Operation], /) -> None:
        """Count commands and data alike."""
        count = 0
        for operation in operations:
            if type(operation) is Data or type(operation) is Command:
                count += len(operation.payload)
        self.bytes += count
        if self.on_write is not None:
            self.on_write(operations)

    def close(self, *, hold: bool) -> None:
        """There is nothing to let go of."""

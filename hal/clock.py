"""The clock rate of a serial bus."""

from monogfx.errors import ArgumentError

USUAL_SPI_HZ = 4_000_000
LOWEST_HZ = 1_000


def choose_hz(hz: int | None, *, usual: int, limit: int, lowest: int = LOWEST_HZ) -> int:
    """`hz`, or without it the `usual` rate. Neither may be above the controller's `limit`."""
    if hz is None:
        return min(usual, limit)
    if type(hz) is not int or not lowest <= hz <= limit:
        raise ArgumentError(
            f"hz is {hz!r}; give a whole number from {lowest} to {limit}, the controller's limit"
        )
    return hz

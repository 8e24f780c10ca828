"""Modelled time from a change to the glass, on three buses, beside a full frame.

python -m benchmarks.wire
"""

import argparse
from collections.abc import Sequence
from statistics import median
from time import thread_time_ns

from benchmarks import report, scenes
from benchmarks.buses import FTDI, I2C, SPI, Counter
from monogfx.display.spans import cost
from monogfx.hal import Operation, Traits

BUSES = {"SPI 4 MHz": SPI, "I2C 400 kHz": I2C, "FTDI 3.75 MHz": FTDI}
# The most that a scene may take, as a share of a full frame.
TARGETS = {"move_selection": 0.4, "clock_digit": 0.15, "log_scroll": 0.15}


async def measure(name: str, traits: Traits, frames: int = 200) -> tuple[float, float]:
    """Microseconds a frame: the median on the CPU, and the mean on the bus by its own costs."""
    bus, cpu = Counter(traits), []
    writes: list[Sequence[Operation]] = []
    async with scenes.running(name, bus) as scene:
        await scene.frame(0)
        bus.on_write = writes.append
        for number in range(1, frames + 1):
            start = thread_time_ns()
            await scene.frame(number)
            cpu.append(thread_time_ns() - start)
        bus.on_write = None
    return median(cpu) / 1000, sum(cost(write, traits) for write in writes) / frames


async def _rows() -> list[list[str]]:
    rows, full = [], {}
    for name in scenes.NAMES:
        row = [f"`{name}`"]
        for bus, traits in BUSES.items():
            time = sum(await measure(name, traits))
            if name == "full_frame":
                full[bus] = time
            share = time / full[bus]
            text = f"{time / 1000:.2f} ({share:.0%})"
            row.append(report.against(text, share <= TARGETS.get(name, share)))
        rows.append([*row, f"{TARGETS[name]:.0%}" if name in TARGETS else ""])
    return rows


def main() -> None:
    """Print milliseconds, and the share of a full frame's."""
    argparse.ArgumentParser(description=__doc__.splitlines()[0]).parse_args()
    report.print_table(["Scene", *(f"{bus}, ms" for bus in BUSES), "Target"], report.run(_rows))
    report.print_machine()


if __name__ == "__main__":
    main()

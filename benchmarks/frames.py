"""Bytes a frame for ten kinds of change, with every frame checked on the emulated glass.

python -m benchmarks.frames [--json] [--frames N]
"""

import argparse
import json
from collections.abc import Sequence
from statistics import fmean

from benchmarks import expected, report, scenes
from benchmarks.buses import FTDI, I2C, SPI

_BUSES = {"bytes": SPI, "i2c_bytes": I2C, "ftdi_bytes": FTDI}


async def measure(frames: int) -> dict[str, dict[str, float]]:
    """The mean bytes a frame of each scene on each bus, after a first frame that sends it all."""
    results: dict[str, dict[str, float]] = {name: {} for name in scenes.NAMES}
    for name, figures in results.items():
        for key, traits in _BUSES.items():
            figures[key] = round(fmean((await expected.check(name, traits, 1 + frames))[1:]), 2)
    return results


def main(arguments: Sequence[str] | None = None) -> None:
    """Print a table, or JSON."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--frames", type=report.positive, default=120, help="of each scene")
    options = parser.parse_args(arguments)
    results = report.run(lambda: measure(options.frames))
    if options.json:
        print(json.dumps(results, indent=2))
    else:
        rows = ([f"`{name}`", *(f"{n:,.0f}" for n in by.values())] for name, by in results.items())
        report.print_table(["Scene", "SPI", "I2C", "FTDI"], rows)


if __name__ == "__main__":
    main()

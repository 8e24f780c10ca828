"""Time from a key to the last byte, CPU while idle, and time from import to the first frame.

python -m benchmarks.response
"""

import argparse
import asyncio
import os
import subprocess
import sys
import tempfile
import time
from statistics import median, quantiles

from benchmarks import report, scenes
from benchmarks.buses import Counter
from monogfx.widgets import Menu, Readout

# Each runs in a new process. The clock stops when the last byte of the first frame is handed over.
_PROLOGUE = """
import os, time
import anyio, numpy
anyio.run(anyio.sleep, 0)
start = time.perf_counter()
import monogfx
from monogfx.hal import Data, Traits

class Bus:
    traits = Traits()
    def open(self): pass
    def close(self, *, hold): pass
    def write(self, operations):
        if any(isinstance(o, Data) and any(o.payload) for o in operations):
            print(time.perf_counter() - start, flush=True)
            os._exit(0)

options = dict(panel="st7567-128x64", config=os.devnull)
"""
PROGRAMS = {
    "text on a canvas": """
async def main():
    async with monogfx.open_display(Bus(), **options) as display, display.frame() as canvas:
        canvas.text((2, 2), "21.5 °C")
anyio.run(main)
""",
    "an app with a menu": """
from monogfx.widgets import Action, Choice, Menu, Number, Toggle
rows = [Toggle("Wi-Fi", True), Number("Volume", 5), Choice("Mode", ["Auto", "Eco"])]
monogfx.App(Menu("Settings", [*rows, Menu("System", [Action("Reboot", print)])])).run(
    Bus(), **options
)
""",
}


def _long_menu() -> Menu:
    return Menu("Settings", [Readout(f"Sensor {n}", str(n * 7919)) for n in range(20)])


async def key_times(presses: int) -> list[float]:
    """Seconds from each key to the worker's write, in a menu that scrolls, under the usual cap."""
    bus, loop, times = Counter(blocking=True), asyncio.get_running_loop(), []
    async with scenes.serving(_long_menu(), bus, max_fps=30, reinit_every=5) as app:
        written: list[float] = []
        bus.on_write = lambda operations: written.append(loop.time())
        # Just slower than the cap, and slow enough for the processor's caches to go cold.
        await asyncio.sleep(0.04)
        for press in range(presses):
            written.clear()
            start = loop.time()
            app.press("up" if press // 19 % 2 else "down")
            await asyncio.sleep(0.04)
            await app.display.flush()
            # A later write is self-repair. Its round would otherwise go out with the frame.
            times.append(written[0] - start)
    return times


async def idle_share(seconds: float) -> float:
    """The share of one core that a menu takes while nothing happens but self-repair."""
    async with scenes.serving(_long_menu(), Counter(blocking=True), max_fps=30, reinit_every=5):
        start = time.process_time()
        await asyncio.sleep(seconds)
        return (time.process_time() - start) / seconds


def start_up(program: str, runs: int) -> float:
    """The median seconds to the first frame, with bytecode cached as it is once installed."""
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        command = [sys.executable, "-c", _PROLOGUE + program]
        times = [float(subprocess.check_output(command, env=environment)) for _ in range(1 + runs)]
    return median(times[1:])


def _row(what: str, value: float, limit: float, unit: str, decimals: int) -> list[str]:
    text = f"{value:.{decimals}f} {unit}"
    return [what, report.against(text, value < limit), f"{limit:g} {unit}"]


def main() -> None:
    """Print a table."""
    argparse.ArgumentParser(description=__doc__.splitlines()[0]).parse_args()
    keys = [1000 * seconds for seconds in report.run(lambda: key_times(500))]
    rows = [
        ["Key to last byte, median", f"{median(keys):.2f} ms", ""],
        _row("Key to last byte, 99th percentile", quantiles(keys, n=100)[98], 2, "ms", 2),
        _row("Idle CPU", 100 * report.run(lambda: idle_share(15.5)), 0.2, "%", 3),
    ]
    for name, program in PROGRAMS.items():
        rows.append(
            _row(f"Import to first frame: {name}", 1000 * start_up(program, 15), 60, "ms", 0)
        )
    report.print_table(["What", "Measured", "Target"], rows)
    report.print_machine()


if __name__ == "__main__":
    main()

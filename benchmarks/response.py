"""CPU time to start, time from a key to the last byte, and CPU while nothing happens."""

import asyncio
import os
import resource
import subprocess
import sys
import tempfile
import time
from statistics import median

from benchmarks import scenes
from benchmarks.buses import Counter
from monogfx.widgets import Menu, Readout

_APP = """
import os
from monogfx import App
from monogfx.widgets import Choice, Menu, Number, Toggle

async def stop():
    await app.display.flush()
    app.exit()

rows = [Toggle("Wi-Fi", True), Number("Volume", 5), Choice("Mode", ["Auto", "Eco"])]
app = App(Menu("Settings", rows), on_start=stop)
app.run("emulator", config=os.devnull)
"""
_TEXT = ["text", "hi", "--device", "emulator", "--config", os.devnull]
# Python's arguments for each. The first is what any program on numpy and anyio has to pay.
PROGRAMS = {
    "Importing numpy and starting anyio": ["-c", "import numpy, anyio; anyio.run(anyio.sleep, 0)"],
    "`monogfx text hi --device emulator`": ["-m", "monogfx", *_TEXT],
    "An app that shows a menu and exits": ["-c", _APP],
}


def start_up(runs: int) -> dict[str, dict[str, float]]:
    """Median CPU times of whole processes, which take turns, and their ratios to the first."""
    times: dict[str, list[float]] = {name: [] for name in PROGRAMS}
    with tempfile.TemporaryDirectory() as folder:
        # Bytecode is cached, as it is once installed.
        cached = {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        environment = {**os.environ, **cached, "OPENBLAS_NUM_THREADS": "1"}
        for _ in range(1 + runs):
            for name, arguments in PROGRAMS.items():
                start = _children_seconds()
                command = [sys.executable, *arguments]
                subprocess.run(command, env=environment, check=True, stdout=subprocess.DEVNULL)
                times[name].append(_children_seconds() - start)
    base = next(iter(times.values()))[1:]
    return {
        name: {
            "cpu_ms": round(1000 * median(seconds[1:]), 1),
            "ratio": round(median(a / b for a, b in zip(seconds[1:], base, strict=True)), 2),
        }
        for name, seconds in times.items()
    }


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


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

"""CPU time and bytes for a frame, against luma.lcd.

python -m benchmarks.frames [--json] [--rounds N] [--batch N]
"""

import argparse
import asyncio
import contextlib
import json
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median
from time import thread_time_ns
from typing import NamedTuple

from benchmarks import content, expected, report, scenes
from benchmarks.buses import FTDI, SPI, Counter, LumaCounter
from benchmarks.luma_scenes import LumaScenes

Results = dict[str, dict[str, float]]


class Target(NamedTuple):
    """The least speed-up over luma, and the most bytes for a frame."""

    speedup: int
    bytes: int


TARGETS = {
    "full_frame": Target(25, 1048),
    "menu_redraw": Target(10, 800),
    "menu_cold": Target(6, 820),
    "move_selection": Target(12, 400),
    "clock_digit": Target(15, 20),
    "no_change": Target(50, 0),
    "chart_shift": Target(10, 820),
    "log_scroll": Target(12, 140),
    "dither_ordered": Target(12, 1048),
    "dither_fs": Target(5, 1048),
}
FTDI_CHART_BYTES = 350


async def _flushed(scene: scenes.Running, frames: range) -> float:
    """Microseconds a frame, for a caller that awaits each one."""
    frame, start = scene.frame, thread_time_ns()
    for number in frames:
        await frame(number)
    return (thread_time_ns() - start) / len(frames) / 1000


async def _left_to_the_task(change: scenes.Change, bus: Counter, frames: range) -> float:
    """The same for a caller that only changes state. Waking that caller again counts too."""
    loop = asyncio.get_running_loop()
    bus.on_write = lambda operations: sent.set_result(None)
    start = thread_time_ns()
    for number in frames:
        sent: asyncio.Future[None] = loop.create_future()
        change(number)
        await sent
    bus.on_write = None
    return (thread_time_ns() - start) / len(frames) / 1000


def _in_luma(frame: scenes.Change, frames: range) -> float:
    start = thread_time_ns()
    for number in frames:
        frame(number)
    return (thread_time_ns() - start) / len(frames) / 1000


async def measure(rounds: int, batch: int, names: Sequence[str] = scenes.NAMES) -> Results:
    """Medians over `rounds` batches. Scenes and libraries take turns, and so share any noise."""
    luma_bus = LumaCounter()
    luma = LumaScenes(luma_bus)
    on_ftdi = {}
    # Making up the strings is the work of neither library.
    for number in range(2 * (1 + rounds) * batch):
        content.new_page(number)
    for name in names:
        await expected.check(name, SPI)
        on_ftdi[name] = fmean((await expected.check(name, FTDI))[1:])
    batches: dict[str, dict[str, list[float]]] = {name: defaultdict(list) for name in names}
    buses = {name: Counter(SPI) for name in names}
    async with contextlib.AsyncExitStack() as stack:
        ours = {n: await stack.enter_async_context(scenes.running(n, buses[n])) for n in names}
        done = dict.fromkeys(names, 0)

        def next_frames(name: str) -> range:
            done[name] += batch
            return range(done[name] - batch, done[name])

        for _ in range(1 + rounds):
            for name, figures in batches.items():
                scene, bus, frames = ours[name], buses[name], next_frames(name)
                bus.bytes = luma_bus.bytes = 0
                figures["cpu_us"].append(await _flushed(scene, frames))
                figures["luma_cpu_us"].append(_in_luma(luma.frames[name], frames))
                figures["bytes"].append(bus.bytes / batch)
                figures["luma_bytes"].append(luma_bus.bytes / batch)
                # Where nothing is sent, there is no last byte to wait for.
                if scene.change is not None and bus.bytes:
                    time = await _left_to_the_task(scene.change, bus, next_frames(name))
                    figures["task_cpu_us"].append(time)
    # The first batch only warms up.
    return {
        name: _summary({key: median(values[1:]) for key, values in figures.items()}, on_ftdi[name])
        for name, figures in batches.items()
    }


def _summary(medians: dict[str, float], ftdi_bytes: float) -> dict[str, float]:
    medians["speedup"] = medians["luma_cpu_us"] / medians["cpu_us"]
    if "task_cpu_us" in medians:
        medians["task_speedup"] = medians["luma_cpu_us"] / medians["task_cpu_us"]
    medians["ftdi_bytes"] = ftdi_bytes
    return {key: round(value, 2) for key, value in medians.items()}


def _row(name: str, result: dict[str, float]) -> list[str]:
    target = TARGETS[name]
    by_task = "–"
    if "task_cpu_us" in result:
        by_task = f"{result['task_cpu_us']:.0f} ({result['task_speedup']:.0f}×)"
    return [
        f"`{name}`",
        f"{result['cpu_us']:.1f}",
        f"{result['luma_cpu_us']:.0f}",
        report.against(f"{result['speedup']:.1f}×", result["speedup"] >= target.speedup),
        f"{target.speedup}×",
        by_task,
        report.against(f"{result['bytes']:,.0f}", result["bytes"] <= target.bytes),
        f"{target.bytes:,}",
        f"{result['ftdi_bytes']:,.0f}",
    ]


def main(arguments: Sequence[str] | None = None) -> None:
    """Print a table, or JSON."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--rounds", type=report.positive, default=50, help="batches to time")
    parser.add_argument("--batch", type=report.positive, default=100, help="frames in a batch")
    options = parser.parse_args(arguments)
    results = report.run(lambda: measure(options.rounds, options.batch))
    if options.json:
        print(json.dumps(results, indent=2))
        return
    header = ["Scene", "µs", "luma µs", "Speed-up", "Target", "By the task, µs"]
    report.print_table(
        [*header, "Bytes", "Target", "Bytes on FTDI"], (_row(*item) for item in results.items())
    )
    report.print_machine("luma.lcd", "pillow")


if __name__ == "__main__":
    main()

"""CPU time a frame at 30 frames a second, through a real worker thread, against luma.lcd.

python -m benchmarks.paced [--rounds N]
"""

import argparse
import asyncio
import time
from collections.abc import Sequence
from statistics import median

from benchmarks import content, report, scenes
from benchmarks.buses import Counter, LumaCounter
from benchmarks.luma_scenes import LumaScenes
from monogfx.display.worker import Loop, Worker

FPS = 30
TARGET = 0.5
_FRAMES = 12


async def _ours(scene: scenes.Running, frames: range) -> float:
    """The whole process's seconds. Widgets leave the frame to the scheduler, as in any app."""
    began, start = time.monotonic(), time.process_time()
    for count, number in enumerate(frames, 1):
        if scene.change is None:
            await scene.frame(number)
        else:
            scene.change(number)
        await asyncio.sleep(began + count / FPS - time.monotonic())
    return time.process_time() - start


def _luma(frame: scenes.Change, frames: range) -> float:
    began, start = time.monotonic(), time.process_time()
    for count, number in enumerate(frames, 1):
        frame(number)
        time.sleep(max(began + count / FPS - time.monotonic(), 0))
    return time.process_time() - start


async def _nothing(number: int) -> None:
    pass


async def _in_turns(
    scene: scenes.Running, luma: scenes.Change, bus: Counter, rounds: int
) -> tuple[float, float]:
    """Median microseconds a frame for both. A frame that the cap drops is not counted as one."""
    writes: list[object] = []
    bus.on_write = writes.append
    ours, theirs = [], []
    for turn in range(1 + rounds):
        frames = range(turn * _FRAMES, (turn + 1) * _FRAMES)
        for number in frames:
            content.new_page(number)
        writes.clear()
        seconds = await _ours(scene, frames)
        ours.append(seconds / (len(writes) or _FRAMES))
        theirs.append(_luma(luma, frames) / _FRAMES)
    # The first turn only warms up.
    return 1e6 * median(ours[1:]), 1e6 * median(theirs[1:])


async def measure(rounds: int, names: Sequence[str] = scenes.NAMES) -> list[list[str]]:
    """The table's rows: with the loops that keep the pace, and less what those cost alone."""
    luma = LumaScenes(LumaCounter())
    bare = await _in_turns(scenes.Running(_nothing, None), lambda number: None, Counter(), rounds)
    rows = [["The pacing loop alone", f"{bare[0]:.0f}", f"{bare[1]:.0f}", "", ""]]
    worker = Worker(Loop())
    hop = scenes.Running(lambda number: worker.run(lambda: None), None)
    with_hop, _ = await _in_turns(hop, lambda number: None, Counter(), rounds)
    worker.stop()
    rows.append(["The loop and an empty thread hop", f"{with_hop:.0f}", "", "", ""])
    for name in names:
        bus = Counter(blocking=True)
        async with scenes.running(name, bus, max_fps=FPS) as scene:
            ours, theirs = await _in_turns(scene, luma.frames[name], bus, rounds)
        share = report.against(f"{ours / theirs:.0%}", ours <= TARGET * theirs)
        net = (ours - bare[0]) / (theirs - bare[1])
        rows.append([f"`{name}`", f"{ours:,.0f}", f"{theirs:,.0f}", share, f"{max(net, 0):.0%}"])
    return rows


def main() -> None:
    """Print a table."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=report.positive, default=5, help="of 10 seconds each")
    rounds = parser.parse_args().rounds
    header = ["Scene", "µs", "luma µs", "Share", "Share, less the loops"]
    report.print_table(header, report.run(lambda: measure(rounds)))
    report.print_machine("luma.lcd", "pillow")


if __name__ == "__main__":
    main()

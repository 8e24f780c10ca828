"""CPU time a frame at 30 frames a second, through a real worker thread, against luma.lcd.

python -m benchmarks.paced [--rounds N]
"""

import argparse
import asyncio
import time
from collections.abc import Sequence
from statistics import median

from benchmarks import report, scenes
from benchmarks.buses import Counter, LumaCounter
from benchmarks.luma_scenes import LumaScenes

FPS = 30
TARGET = 0.5
_FRAMES, _WARM_UP = 15, 40


async def _ours(name: str, frames: range) -> float:
    """The whole process's microseconds for each frame that was sent, with the usual options."""
    bus = Counter(blocking=True)
    writes: list[object] = []
    async with scenes.running(name, bus) as scene:
        for number in range(frames.start - _WARM_UP, frames.start):
            await scene.frame(number)
    async with scenes.running(name, bus, max_fps=FPS, reinit_every=5) as scene:
        await scene.frame(frames.start - 1)
        await asyncio.sleep(1 / FPS)
        bus.on_write = writes.append
        began, start = time.monotonic(), time.process_time()
        for count, number in enumerate(frames, 1):
            if scene.change is None:
                await scene.frame(number)
            else:
                scene.change(number)
            await asyncio.sleep(began + count / FPS - time.monotonic())
        spent = time.process_time() - start
        sent = len(writes) or len(frames)
    return spent / sent * 1e6


def _luma(frame: scenes.Change, frames: range) -> float:
    frame(frames.start - 1)
    time.sleep(1 / FPS)
    began, start = time.monotonic(), time.process_time()
    for count, number in enumerate(frames, 1):
        frame(number)
        time.sleep(max(began + count / FPS - time.monotonic(), 0))
    return (time.process_time() - start) / len(frames) * 1e6


async def _bare_loop(frames: int) -> float:
    start = time.process_time()
    for _ in range(frames):
        await asyncio.sleep(1 / FPS)
    return (time.process_time() - start) / frames * 1e6


async def measure(rounds: int, names: Sequence[str] = scenes.NAMES) -> list[list[str]]:
    """The rows of the table."""
    luma = LumaScenes(LumaCounter())
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in names}
    bare = []
    for turn in range(rounds):
        first = _WARM_UP + turn * (_WARM_UP + _FRAMES)
        frames = range(first, first + _FRAMES)
        for name in names:
            times[name].append((await _ours(name, frames), _luma(luma.frames[name], frames)))
        bare.append(await _bare_loop(_FRAMES))
    rows = []
    for name, pairs in times.items():
        ours, theirs = (median(column) for column in zip(*pairs, strict=True))
        share = report.against(f"{ours / theirs:.0%}", ours <= TARGET * theirs)
        rows.append([f"`{name}`", f"{ours:.0f}", f"{theirs:,.0f}", share])
    return [*rows, ["`asyncio.sleep` alone", f"{median(bare):.0f}", "", ""]]


def main() -> None:
    """Print a table."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=report.positive, default=5, help="of 12 seconds each")
    rounds = parser.parse_args().rounds
    report.print_table(["Scene", "µs", "luma µs", "Share"], report.run(lambda: measure(rounds)))
    report.print_machine("luma.lcd", "pillow")


if __name__ == "__main__":
    main()

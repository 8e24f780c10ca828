"""Memory over a million frames of changing text, and time for ten times the content.

python -m benchmarks.growth [--frames N]
"""

import argparse
import gc
import os
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from benchmarks import content, report, scenes
from benchmarks.buses import Counter
from monogfx.widgets import Column, Label, Log, Menu, Readout, TextView, Widget


def _resident_megabytes() -> float:
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


async def memory(frames: int, probe: Callable[[], float] = _resident_megabytes) -> list[float]:
    """What `probe` reads after each tenth of the frames. No string is shown twice."""
    row, label, log = Readout("Count"), Label(), Log()
    menu, readings = Menu("", [row]), []
    async with scenes.serving(Column([menu, label, log]), Counter(), reinit_every=5) as app:
        for frame in range(1, frames + 1):
            menu.title, row.value = f"Title {frame}", str(frame)
            label.text = f"Reading {frame}"
            log.append(f"Line {frame}")
            await app.display.flush()
            if frame % (frames // 10) == 0:
                gc.collect()
                readings.append(probe())
    return readings


def _menu(count: int) -> Menu:
    return Menu("Items", [Readout(f"Item {n}", str(n)) for n in range(count)])


def _log(count: int) -> Log:
    log = Log(history=count)
    for number in range(count):
        log.append(content.log_line(number))
    return log


def _text(count: int) -> TextView:
    return TextView(" ".join(content.log_line(n).split()[1] for n in range(count)))


CASES: dict[str, Callable[[int], Widget]] = {"menu items": _menu, "log lines": _log, "words": _text}


async def _times(make: Callable[[int], Widget], count: int) -> tuple[float, float]:
    """Seconds to make the widget and show it, and then for a key that scrolls it."""
    async with scenes.serving(Label(), Counter()) as app:
        gc.collect()
        start = time.thread_time()
        widget = make(count)
        app.push(widget)
        await app.display.flush()
        shown = time.thread_time()
        for _ in range(100):
            app.press("up" if isinstance(widget, Log) else "down")
            await app.display.flush()
        return shown - start, (time.thread_time() - shown) / 100


async def scaling(count: int, rounds: int) -> list[list[str]]:
    """A table's rows: the times for `count` of each thing, and for ten times as many."""
    rows = []
    for name, make in CASES.items():
        runs = [(await _times(make, count), await _times(make, 10 * count)) for _ in range(rounds)]
        for column, what in enumerate(("Make and show", "A key among")):
            few, many = (1000 * median(run[size][column] for run in runs) for size in (0, 1))
            ratio = f"{many / few:.1f}×"
            rows.append([f"{what} {name}", f"{few:.2f}", f"{many:.2f}", ratio])
    return rows


def main() -> None:
    """Print two tables."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--frames", type=report.positive, default=1_000_000, help="at least 10")
    frames = max(parser.parse_args().frames, 10)
    readings = report.run(lambda: memory(frames))
    tenths = (1, 2, 5, 10)
    report.print_table(
        ["Frames", *(f"{frames // 10 * n:,}" for n in tenths)],
        [["Resident MB", *(f"{readings[n - 1]:.1f}" for n in tenths)]],
    )
    rows = report.run(lambda: scaling(1000, 9))
    report.print_table(["What", "1,000, ms", "10,000, ms", "Ratio"], rows)
    report.print_machine()


if __name__ == "__main__":
    main()

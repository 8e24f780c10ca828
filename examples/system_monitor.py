"""This machine's processor, memory and disk. Left and right, ok or a knob turn the page.

The figures come from Linux's /proc and /sys. One that cannot be had shows as `--`.
"""

import contextlib
import platform
import shutil
from pathlib import Path

from monogfx import App
from monogfx.widgets import Column, LineChart, Menu, ProgressBar, Readout, StatusBar, Tabs

ROOT = Path("/")


def read(name: str) -> list[str]:
    """The words of a file, or none where this system lacks it."""
    with contextlib.suppress(OSError):
        return (ROOT / name).read_text().split()
    return []


class Processor:
    busy = total = 0

    def percent(self) -> float | None:
        """How busy it has been since the last call, or at first since boot."""
        ticks = [int(word) for word in read("proc/stat")[1:9]]
        total, busy = sum(ticks), sum(ticks) - sum(ticks[3:5])
        share = 100 * (busy - self.busy) / (total - self.total) if total > self.total else None
        self.busy, self.total = busy, total
        return share


def memory_percent() -> float | None:
    words = read("proc/meminfo")
    if "MemAvailable:" not in words:
        return None
    free, total = (int(words[words.index(name) + 1]) for name in ("MemAvailable:", "MemTotal:"))
    return 100 - 100 * free / total


def temperature() -> str:
    words = read("sys/class/thermal/thermal_zone0/temp")
    return f"{int(words[0]) / 1000:.0f} °C" if words else "--"


def uptime() -> str:
    if not (words := read("proc/uptime")):
        return "--"
    hours, minutes = divmod(int(float(words[0])) // 60, 60)
    return f"{hours // 24}d {hours % 24}h" if hours >= 24 else f"{hours}h {minutes}m"


def measure() -> None:
    if (busy := processor.percent()) is not None:
        cpu.value, cpu_title.text = busy, f"{busy:.0f}%"
        cpu_chart.append(busy)
    if (used := memory_percent()) is not None:
        ram.value, ram_title.text = used, f"{used:.0f}%"
        ram_chart.append(used)
    space = shutil.disk_usage(ROOT)
    disk.value = 100 * space.used / (space.used + space.free)


processor = Processor()
cpu, ram, disk = (
    ProgressBar(max=100, label=name, percent=True, flex=1) for name in ("CPU", "RAM", "Disk")
)
cpu_title, ram_title = StatusBar("CPU", "--"), StatusBar("RAM", "--")
cpu_chart, ram_chart = (LineChart(history=60, min=0, max=100, fill=True) for _ in range(2))
# A read-out calls its function only while it is in sight.
facts = [
    Readout("Host", platform.node()),
    Readout("Up", uptime, every=10),
    Readout("Load", lambda: next(iter(read("proc/loadavg")), "--"), every=5),
    Readout("Temp", temperature, every=5),
]
pages = [
    Column([cpu, ram, disk]),
    Column([cpu_title, cpu_chart]),
    Column([ram_title, ram_chart]),
    Menu("System", facts),
]
app = App(Tabs(pages), theme="compact", dim_after=60)
app.every(1, measure)

if __name__ == "__main__":
    app.run()

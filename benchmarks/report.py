"""Prints results as Markdown, ready for the docs."""

import argparse
import os
import platform
import sys
from collections.abc import Awaitable, Callable, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

import anyio

from benchmarks.expected import WrongPicture
from monogfx import MonogfxError

T = TypeVar("T")


def run(measure: Callable[[], Awaitable[T]]) -> T:
    """Run a measurement. A missing extra or a wrong picture ends the program with one line."""
    try:
        return anyio.run(measure)
    except (MonogfxError, WrongPicture) as error:
        sys.exit(str(error))


def positive(text: str) -> int:
    """An option's whole number from 1 up."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 up, not {text!r}")
    return int(text)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """The first column is set left, and the others right."""
    print("|", " | ".join(header), "|")
    print("|---|" + "--:|" * (len(header) - 1))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|")
    print()


def against(text: str, met: bool) -> str:
    """A figure, marked if it misses its target."""
    return text if met else f"**{text}** (missed)"


def print_machine(*packages: str) -> None:
    """The processor, and the versions that the figures depend on."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "anyio", *packages))
    print(
        f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, {versions}"
    )

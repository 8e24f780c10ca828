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


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The first column is set left, and the others right."""
    lines = [f"| {' | '.join(map(str, row))} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---|" + "--:|" * (len(header) - 1), *lines[1:]])


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, and an empty line."""
    print(table(header, rows), end="\n\n")


def against(text: str, met: bool) -> str:
    """A figure, marked if it misses its target."""
    return text if met else f"**{text}** (missed)"


def machine(*packages: str) -> str:
    """The processor, and the versions that the figures depend on."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "anyio", *packages))
    return (
        f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, {versions}."
    )


def print_machine(*packages: str) -> None:
    """Print the line on the machine."""
    print(machine(*packages))

"""What `doctor` and `setup` share: their options, and an orderly end on SIGTERM."""

import contextlib
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = [
    click.option("--device", metavar="SPEC", help="Such as 'spidev:0.0?a0=24&reset=25'."),
    click.option("--panel", metavar="NAME|FILE", help="A preset (see `monogfx panels`) or a file."),
    click.option("--config", metavar="FILE", help="Use this file in place of monogfx.toml."),
]


def target_options(command: F) -> F:
    """Add --device, --panel and --config."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


@contextlib.contextmanager
def exit_on_signals() -> Iterator[None]:
    """Make SIGTERM and SIGHUP unwind the block, so that the panel in it is powered down."""
    with contextlib.ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            for name in {"SIGTERM", "SIGHUP"} & signal.Signals.__members__.keys():
                if signal.getsignal(number := signal.Signals[name]) is signal.SIG_DFL:
                    signal.signal(number, lambda number, frame: sys.exit(128 + number))
                    undo.callback(signal.signal, number, signal.SIG_DFL)
        yield

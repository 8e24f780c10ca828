"""The options that every command with a display shares."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

import click

from monogfx.config.options import DisplayOptions

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = [
    click.option(
        "--device",
        metavar="SPEC",
        help="terminal, emulator, web, gfx-hat, 'spidev:0.0?a0=24&reset=25', "
        "'i2c:1?address=0x3f' or 'ftdi://ftdi:232h/1?a0=4&reset=5'.",
    ),
    click.option("--panel", metavar="NAME|FILE", help="A preset (see `monogfx panels`) or a file."),
    click.option("--config", metavar="FILE", help="Use this file in place of monogfx.toml."),
    click.option("--rotation", type=click.Choice([0, 90, 180, 270]), help="Degrees clockwise."),
    click.option("--mirror/--no-mirror", default=None, help="Swap left and right."),
    click.option("--invert/--no-invert", default=None, help="Swap dark and light."),
    click.option(
        "--contrast", type=int, metavar="N", help="In the chip's units. The panel's own by default."
    ),
    click.option(
        "--reinit-every",
        type=float,
        metavar="SECONDS",
        help="Resend all modes and RAM this often; 0 for never.  [default: 5]",
    ),
    click.option(
        "--on-exit",
        type=click.Choice(["off", "keep"], case_sensitive=False),
        help="Power the panel down, or leave the picture on.",
    ),
    click.option("--trace", metavar="FILE", help="Write all bus traffic to a trace file."),
    click.option("--screenshot", metavar="FILE", help="Save the last picture: .png, .pbm or .txt."),
    click.option("--record", metavar="FILE.gif", help="Save all that the glass shows as a GIF."),
    click.option("--remote", is_flag=True, help="Also show and steer the display in a browser."),
    click.option(
        "--remote-address",
        metavar="HOST:PORT",
        help="--remote, on this host or port.  [default: 127.0.0.1 and a free port]",
    ),
    click.option("--keys", metavar="SCRIPT", help="Play keys and exit: 'down ok wait:2 hold:ok'."),
]


def display_options(command: F) -> F:
    """Add the common options. They arrive as keywords, None where not given."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def for_display(options: Mapping[str, Any]) -> DisplayOptions:
    """Those of a command's options that `open_display` takes by keyword."""
    known = DisplayOptions.__annotations__
    given = {name: value for name, value in options.items() if name in known}
    if options.get("remote_address") is not None:
        given["remote"] = options["remote_address"]
    return cast(DisplayOptions, given)

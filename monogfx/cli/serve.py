"""`monogfx serve`: lets other programs draw on the display, over the LCDproc protocol."""

import functools
import re
import sys
from typing import Any

import click

from monogfx.cli.options import display_options
from monogfx.cli.showing import run_app
from monogfx.fonts import load_font
from monogfx.lcdproc.app import ServerApp
from monogfx.lcdproc.model import Cells
from monogfx.viewers.web.address import Address, parse_address

_PORT = 13666
_MOST_CELLS = Cells(80, 32)


def _read_cells(context: click.Context, option: click.Parameter, text: str | None) -> Cells | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,3}) ?[xX×] ?([0-9]{1,3})", text.strip())
    columns, rows = map(int, match.groups()) if match else (0, 0)
    if not (1 <= columns <= _MOST_CELLS.columns and 1 <= rows <= _MOST_CELLS.rows):
        most = "{}x{}".format(*_MOST_CELLS)
        raise click.BadParameter(
            f"{text!r:.40} is not a size; write one such as 20x4, up to {most}"
        )
    return Cells(columns, rows)


@click.command("serve")
@click.option(
    "--listen",
    metavar="HOST:PORT",
    default=f"127.0.0.1:{_PORT}",
    show_default=True,
    help="Where clients connect. Port 0 picks a free one.",
)
@click.option(
    "--cells",
    metavar="COLUMNSxROWS",
    callback=_read_cells,
    help="The size that clients are told, such as 20x4.  [default: fits the glass]",
)
@click.option(
    "--fallback",
    metavar="NAME|FILE",
    help="A font for the characters that the built-in ones lack, such as CJK.",
)
@display_options
def command(listen: str, cells: Cells | None, fallback: str | None, **options: Any) -> None:
    """Let other programs draw, as LCDproc clients."""
    font = None if fallback is None else load_font(fallback)
    # The port comes first, so that a second server leaves the display of the first alone.
    with parse_address(listen, default_port=_PORT).listen() as listener:
        address = Address(*listener.getsockname()[:2])
        if not address.is_loopback:
            click.echo(
                f"monogfx: warning: the protocol has no authentication, so anyone who can reach "
                f"{address} can draw on the display and read its keys; "
                "listen on 127.0.0.1 unless you trust the network",
                err=True,
            )
        announce = functools.partial(click.echo, f"listening on {address}")
        # A script takes the line to mean that all is ready. A terminal may be the display by then.
        on_ready = None if sys.stdout.isatty() else announce
        if on_ready is None:
            announce()
        server = ServerApp(listener, str(address), cells=cells, fallback=font, on_ready=on_ready)
        run_app(server.app, options, has_clients=True)

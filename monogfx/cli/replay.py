"""`monogfx replay`: any driver's trace, played to the emulator."""

import click

from monogfx.cli import stdin
from monogfx.config.devices import parse_device
from monogfx.config.file import load_config
from monogfx.errors import ArgumentError, printable
from monogfx.hal.emulator import Emulator
from monogfx.hal.emulator.replay import replay
from monogfx.hal.panel_files import DEFAULT_PANEL, load_panel
from monogfx.hal.trace import MAX_TRACE_BYTES, decode_trace, read_trace
from monogfx.viewers.picture import check_screenshot_path, save_screenshot, upright


@click.command("replay")
@click.argument("trace")
@click.option(
    "--panel",
    envvar="MONOGFX_PANEL",
    metavar="NAME|FILE",
    help="The glass: a preset or a TOML file. Only its wiring counts.",
)
@click.option("--config", metavar="FILE", help="A monogfx.toml to take panel and rotation from.")
@click.option("--device", metavar="SPEC", hidden=True)
@click.option(
    "--rotation",
    type=click.Choice([0, 90, 180, 270]),
    help="How far clockwise the driver turned its picture.",
)
@click.option("--screenshot", metavar="FILE", help="Save the glass as .png, .pbm or .txt.")
@click.option("--until", type=click.IntRange(1), metavar="LINE", help="Stop after this line.")
def command(
    trace: str,
    panel: str | None,
    config: str | None,
    device: str | None,
    rotation: int | None,
    screenshot: str | None,
    until: int | None,
) -> None:
    """Play TRACE to the emulator, and warn of each datasheet rule that it breaks.

    TRACE is a file, or - for standard input. The glass at the end is saved with --screenshot, and
    otherwise printed as text art.
    """
    if device is not None and parse_device(device).kind != "emulator":
        raise ArgumentError("replay plays only to the emulator; leave out --device")
    if screenshot is not None:
        check_screenshot_path(screenshot)
    wiring = None if panel is None else load_panel(panel)
    if wiring is None or config is not None:
        configured = load_config(config)
        wiring = wiring or configured.panel
        rotation = configured.rotation if rotation is None else rotation
    if trace == "-":
        trace = stdin.NAME
        recorded = decode_trace(stdin.read_stdin(MAX_TRACE_BYTES), trace)
    else:
        recorded = read_trace(trace)
    events = [event for event in recorded if until is None or event[0] <= until]

    emulator = Emulator(wiring or DEFAULT_PANEL, bus="8080")
    for line, violation, times in replay(emulator, events):
        again = f" ({times} times in all)" if times > 1 else ""
        click.echo(f"warning: {printable(trace)}: line {line}: {violation}{again}", err=True)
    if not emulator.chips[0].display_on:
        click.echo("note: the display is off at the end; --until LINE stops earlier", err=True)
    glass = upright(emulator.glass(), rotation or 0)
    if screenshot is None:
        click.echo(glass.to_text())
    else:
        save_screenshot(screenshot, glass, emulator.panel)

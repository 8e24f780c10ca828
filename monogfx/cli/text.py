"""`monogfx text`: show a string."""

from typing import Any, get_args

import click

from monogfx.cli import stdin
from monogfx.cli.missing import report_missing
from monogfx.cli.options import display_options
from monogfx.cli.showing import show
from monogfx.cli.streams import typed_text
from monogfx.display import Display
from monogfx.files import decode_text
from monogfx.fonts import load_font
from monogfx.fonts.builtin import FACE_NAMES
from monogfx.fonts.escapes import without_escapes
from monogfx.fonts.layout import Align, VerticalAlign, layout

MAX_INPUT = 2**20


@click.command("text")
@click.argument("string")
@click.option(
    "--font",
    "font_name",
    default="regular",
    metavar="NAME|FILE",
    help=f"A font file, or one of {', '.join(FACE_NAMES)}.",
)
@click.option("--size", type=float, metavar="PX", help="Pixels to the em.")
@click.option(
    "--fallback",
    "fallbacks",
    multiple=True,
    metavar="NAME|FILE",
    help="A font for the characters that the first lacks. Can be repeated.",
)
@click.option("--align", type=click.Choice(get_args(Align), case_sensitive=False), default="left")
@click.option(
    "--valign", type=click.Choice(get_args(VerticalAlign), case_sensitive=False), default="top"
)
@click.option("--spacing", type=int, default=0, metavar="PX", help="Extra room between lines.")
@click.option("--wrap/--no-wrap", default=True, help="Break long lines, or cut them short.")
@display_options
def command(
    string: str,
    font_name: str,
    size: float | None,
    fallbacks: tuple[str, ...],
    align: Align,
    valign: VerticalAlign,
    spacing: int,
    wrap: bool,
    **options: Any,
) -> None:
    """Show STRING, or standard input for -, and leave it showing.

    Put -- before a STRING that starts with a minus sign.
    """
    font = load_font(font_name, size)
    if fallbacks:
        font = font.with_fallback(*(load_font(name, size) for name in fallbacks))
    if string == "-":
        string = decode_text(stdin.read_stdin(MAX_INPUT), stdin.NAME)
        string = without_escapes(string).rstrip("\n")
    else:
        string = without_escapes(typed_text(string))
    # Opening the display wipes it, so an impossible spacing is found out first.
    layout(font, "", 1, spacing=spacing)
    report_missing(font, string[:4096], "drawn as a box; add a font with --fallback")

    async def draw(display: Display) -> None:
        async with display.frame() as canvas:
            box = canvas.bounds
            canvas.paragraph(
                box, string, font=font, align=align, valign=valign, spacing=spacing, wrap=wrap
            )

    show(draw, options)

"""`monogfx image`: show a picture or play an animation."""

import itertools
from typing import Any

import anyio
import click

from monogfx.cli import stdin
from monogfx.cli.options import display_options
from monogfx.cli.showing import show
from monogfx.display import Display
from monogfx.errors import ImageError, printable
from monogfx.files import read_bytes
from monogfx.graphics import Frame, load_animation
from monogfx.graphics.conversion import DITHERS, FITS
from monogfx.graphics.decoding import MAX_FILE_SIZE, NamedBytes, frames
from monogfx.graphics.image_types import Dither, Fit


@click.command("image")
@click.argument("file")
@click.option(
    "--fit",
    type=click.Choice(FITS, case_sensitive=False),
    default="contain",
    show_default=True,
    help="Show all of it, fill the glass and crop, distort, or keep its size.",
)
@click.option(
    "--dither",
    type=click.Choice(DITHERS, case_sensitive=False),
    default="auto",
    show_default=True,
    help="auto is threshold for black-and-white art, else floyd-steinberg.",
)
@click.option("--loop", is_flag=True, help="Repeat an animation until stopped.")
@display_options
def command(file: str, fit: Fit, dither: Dither, loop: bool, **options: Any) -> None:
    """Show an image and leave it showing. An animation plays once.

    FILE is anything that Pillow opens, an XBM or image2cpp array, or - for standard input.
    """
    if file == "-":
        content = NamedBytes(stdin.read_stdin(MAX_FILE_SIZE))
    else:
        content = NamedBytes(read_bytes(file, limit=MAX_FILE_SIZE, error=ImageError))
    content.name = stdin.NAME if file == "-" else printable(file)
    # Opening the display wipes it, so a damaged file is found out first.
    for _ in frames(content, (1, 1)):
        pass

    async def draw(display: Display) -> None:
        # The glass's own polarity and not the display's, so that --invert flips the picture.
        negative = display.panel.negative
        pictures = load_animation(content, display.size, fit=fit, dither=dither, negative=negative)
        await _play(display, pictures, loop and len(pictures) > 1)

    show(draw, options)


async def _play(display: Display, pictures: list[Frame], loop: bool) -> None:
    due = anyio.current_time()
    for frame in itertools.cycle(pictures) if loop else pictures[:-1]:
        due += frame.duration
        # On a slow bus, frames are left out and the animation keeps its pace.
        if anyio.current_time() < due:
            await display.show(frame.bitmap)
        await anyio.sleep_until(due)
    await display.show(pictures[-1].bitmap)

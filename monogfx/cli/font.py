"""`monogfx font`: look at a font, or turn it into a small BDF."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import click

from monogfx.bitmap import Bitmap
from monogfx.cli.missing import report_missing
from monogfx.cli.streams import typed_text
from monogfx.errors import ArgumentError, printable
from monogfx.files import read_text, save
from monogfx.fonts import Font, load_font
from monogfx.fonts.bdf_writer import font_characters, format_bdf, subset, with_presentation_forms
from monogfx.fonts.breaking import paragraphs
from monogfx.fonts.characters import normalize
from monogfx.fonts.face import Glyph
from monogfx.fonts.font import typesetter_of
from monogfx.fonts.line import Shape
from monogfx.fonts.loading import HINTINGS
from monogfx.fonts.naming import find_glyph, labels

_SAMPLE = "Hamburgefonts 0123456789"
_CODE = r"(?:U\+|0x)?([0-9A-F]{1,6})"
_RANGE = re.compile(rf"{_CODE}(?:(?:-|\.\.){_CODE})?", re.IGNORECASE)
_NOT_BDF = re.compile(
    r"\.(?:gz|pcf|psfu?|hex|otb|fon|fnt|[ot]t[fc]|woff2?|pf[ab])\Z", re.IGNORECASE
)

_FONT_OPTIONS = (
    click.option("--size", type=float, metavar="PX", help="Pixels to the em."),
    click.option(
        "--hinting",
        type=click.Choice(HINTINGS, case_sensitive=False),
        default="native",
        show_default=True,
        help="How outlines are fitted to the pixels.",
    ),
    click.option("--tabular-digits", is_flag=True, help="Make all digits equally wide."),
    click.option("--index", type=int, metavar="N", help="Which font of a collection, from 0."),
    click.option("--charset", metavar="NAME", help="The encoding, if the font misstates it."),
    click.option(
        "--fallback",
        "fallbacks",
        multiple=True,
        metavar="FILE",
        help="A font for the characters that FILE lacks. Can be repeated.",
    ),
)


def _font_options(function: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_FONT_OPTIONS):
        function = option(function)
    return function


@click.group("font")
def command() -> None:
    """Look at a font, or turn it into a small BDF."""


@command.command()
@click.argument("file")
@click.option("--text", default=_SAMPLE, metavar="STRING", help="What to draw.")
@click.option("--kerning/--no-kerning", default=True, help="Whether to kern. On by default.")
@_font_options
def show(file: str, text: str, **options: Any) -> None:
    """Print text in FILE as art, cropped to its ink, and then its advance.

    FILE is a font file or the name of a built-in face.
    """
    font, text = _load(file, **options), typed_text(text)
    report_missing(font, text, "drawn as a box")
    for paragraph in paragraphs(text):
        line = font.render(paragraph)
        ink = Shape(Glyph(*line))
        if ink.width:
            click.echo(Bitmap.from_array(ink.pixels).to_text())
        click.echo(f"advance {line.advance}")


@command.command("list")
@click.argument("file")
@click.option("--pictures", is_flag=True, help="Print each glyph as art too.")
@_font_options
def list_glyphs(file: str, pictures: bool, **options: Any) -> None:
    """Print what `font.glyph` takes for each glyph of FILE: its name, or else its code."""
    font = _load(file, **options)
    for source in typesetter_of(font).chain.sources:
        for label in labels(source.face):
            click.echo(printable(label))
            if pictures:
                with suppress(ArgumentError):  # a damaged glyph has no picture
                    click.echo(find_glyph([source.face], label).bitmap.to_text() + "\n")


@command.command()
@click.argument("file")
@click.argument("output")
@click.option("--text", multiple=True, metavar="STRING", help="Keep these characters.")
@click.option("--text-file", multiple=True, metavar="FILE", help="Keep this file's characters.")
@click.option(
    "--range",
    "ranges",
    multiple=True,
    metavar="CODES",
    help="Keep these code points, in hexadecimal: 20-7E,B0,400-45F.",
)
@_font_options
def convert(
    file: str,
    output: str,
    text: tuple[str, ...],
    text_file: tuple[str, ...],
    ranges: tuple[str, ...],
    **options: Any,
) -> None:
    """Write FILE as a BDF font to OUTPUT, or to standard output for -.

    Every character is kept, unless --text, --text-file or --range choose some.
    """
    if _NOT_BDF.search(output):
        # `convert *.ttf` would otherwise write over the second font.
        raise ArgumentError(f"{output}: the output is plain BDF; give it a name that ends in .bdf")
    spans = [span for codes in ranges for span in _parse_ranges(codes)]
    font = _load(file, kerning=False, **options)
    files = (read_text(path, limit=2**26) for path in text_file)
    wanted = " ".join([*map(typed_text, text), *files])
    characters = with_presentation_forms(set(normalize(wanted)))
    if spans or not (text or text_file):
        characters |= {
            character
            for character in font_characters(font)
            if not spans or any(ord(character) in span for span in spans)
        }
    shapes = subset(font, characters)
    content = format_bdf(font, shapes)
    report_missing(font, wanted, "left out")
    if output == "-":
        click.echo(content, nl=False)
    else:
        save(output, content)
        click.echo(f"{printable(output)}: {len(shapes)} glyphs, {font.height} px high")


def _load(
    file: str, *, fallbacks: tuple[str, ...], index: int | None, charset: str | None, **shared: Any
) -> Font:
    font = load_font(file, index=index, charset=charset, **shared)
    return font.with_fallback(*(load_font(name, **shared) for name in fallbacks))


def _parse_ranges(codes: str) -> list[range]:
    spans = []
    for part in re.sub(r"\s*-\s*", "-", codes).replace(",", " ").split() or [""]:
        match = _RANGE.fullmatch(part)
        span = range(int(match[1], 16), int(match[2] or match[1], 16) + 1) if match else range(0)
        if not span:
            raise ArgumentError(f"{part!r} is not a range of code points; write it like 20-7E")
        spans.append(span)
    return spans

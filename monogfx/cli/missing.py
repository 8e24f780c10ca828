"""Tells the user of characters that a font does not have."""

import click

from monogfx.errors import printable
from monogfx.fonts import Font
from monogfx.fonts.characters import normalize
from monogfx.fonts.font import typesetter_of
from monogfx.fonts.missing import list_characters, mark_reported


def report_missing(font: Font, text: str, outcome: str) -> None:
    """Name the characters that `font` lacks on standard error, in place of the log's warning."""
    typesetter = typesetter_of(font)
    characters = dict.fromkeys(normalize(typesetter.plain(text)))
    if missing := list(filter(typesetter.chain.lacks, characters)):
        mark_reported(missing)
        click.echo(f"{printable(font.name)} lacks {list_characters(missing)}: {outcome}", err=True)

"""Joins and orders Arabic, Hebrew and the Indic scripts, with the `shaping` extra."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import groupby
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple

from monogfx.bitmap import Bitmap
from monogfx.errors import MissingExtraError
from monogfx.extras import require
from monogfx.fonts.bidi_runs import visual_runs
from monogfx.fonts.chain import Chain
from monogfx.fonts.characters import BLANKS, clings, needs_shaping
from monogfx.fonts.face import Glyph
from monogfx.fonts.limits import glyph_fits
from monogfx.fonts.line import Shape
from monogfx.fonts.pen import Pen
from monogfx.logs import get_logger

if TYPE_CHECKING:
    from monogfx.fonts.readers.outlines import OutlineFace

_PURPOSE = "joining and ordering Arabic, Hebrew and Indic text"
# Reordering is not linear in time, so a line far wider than any glass is done in pieces.
_PIECE = 2048
_SPACES = dict.fromkeys(map(ord, BLANKS), " ")


# For each cluster of a piece: its position in the piece, and its left and right edge.
_Written = list[tuple[int, int, int]]


class Cluster(NamedTuple):
    """Characters drawn as one: the index of the first, and the x where reading enters and exits."""

    start: int
    entry: int
    exit: int


def write_shaped(pen: Pen, text: str) -> list[Cluster]:
    """Place normalized text, and give its clusters.

    Without the extra its letters stay unjoined and in stored order, and there are no clusters.
    """
    chain = pen.chain
    if not chain.cannot_shape:
        try:
            harfbuzz = require("uharfbuzz", extra="shaping", purpose=_PURPOSE)
            algorithm = require("bidi.algorithm", extra="shaping", purpose=_PURPOSE)
        except MissingExtraError as error:
            chain.cannot_shape = True
            get_logger("monogfx.fonts").warning("%s", error)
    if chain.cannot_shape:
        pen.write(text)
        return []
    text = text.translate(_SPACES)
    clusters = []
    for start in range(0, len(text), _PIECE):
        for run, backward, indexes in visual_runs(text[start : start + _PIECE], algorithm):
            pieces = list(_by_face_and_script(chain, run))
            for face, offset, piece in reversed(pieces) if backward else pieces:
                if face is not None:
                    written = _write_glyphs(harfbuzz, pen, face, piece, backward)
                elif backward or any(map(needs_shaping, piece)):
                    written = _write_forms(pen, _joined_forms(harfbuzz, chain, piece, backward))
                else:
                    written = _write_forms(pen, enumerate(piece))
                for position, left, right in written:
                    edges = (right, left) if backward else (left, right)
                    clusters.append(Cluster(start + indexes[offset + position], *edges))
    return clusters


def _by_face_and_script(chain: Chain, run: str) -> Iterator[tuple[OutlineFace | None, int, str]]:
    """Pieces that can be shaped in one go: the face whose tables do it, the offset, the text."""
    keys: list[tuple[Any, str]] = []
    for character in run:
        if keys and clings(character):
            keys.append(keys[-1])
        elif needs_shaping(character):
            face = chain.entry(character)[1].face
            # Unicode names start with the script.
            script = unicodedata.name(character, "").partition(" ")[0]
            keys.append((face if getattr(face, "can_shape", False) else None, script))
        else:
            keys.append((None, ""))
    offset = 0
    for (face, _), same in groupby(keys):
        end = offset + len(list(same))
        yield face, offset, run[offset:end]
        offset = end


def _shape(harfbuzz: ModuleType, font: Any, text: str, backward: bool, *, kern: bool) -> Any:
    buffer = harfbuzz.Buffer()
    buffer.add_codepoints([0xFFFD if "\ud800" <= c <= "\udfff" else ord(c) for c in text])
    buffer.direction = "rtl" if backward else "ltr"
    buffer.flags = harfbuzz.BufferFlags.REMOVE_DEFAULT_IGNORABLES
    buffer.guess_segment_properties()
    harfbuzz.shape(font, buffer, {"kern": kern})
    return buffer


def _joined_forms(
    harfbuzz: ModuleType, chain: Chain, text: str, backward: bool
) -> Iterator[tuple[int, str]]:
    """Each cluster as it is seen, for faces without tables, whose joined forms are characters.

    HarfBuzz picks those forms and mirrors brackets when it is told that glyphs are code points.
    """
    functions = harfbuzz.FontFuncs()
    functions.set_nominal_glyph_func(lambda _, code, __: code if chain.has(chr(code)) else 0)
    font = harfbuzz.Font(harfbuzz.Face(b""))
    font.funcs = functions
    glyphs = _shape(harfbuzz, font, text, backward, kern=False).glyph_infos
    for position, cluster in groupby(glyphs, lambda glyph: glyph.cluster):
        # What has no glyph keeps its character, and so becomes a box or stays invisible.
        seen = [chr(glyph.codepoint) if glyph.codepoint else None for glyph in cluster]
        # The pen wants each letter before its marks.
        first, *rest = reversed(seen) if backward else seen
        yield position, "".join([first or text[position], *filter(None, rest)])


def _write_forms(pen: Pen, forms: Iterable[tuple[int, str]]) -> _Written:
    written = []
    for position, form in forms:
        left = pen.x
        pen.write(form)
        written.append((position, left, pen.x))
    return written


def _write_glyphs(
    harfbuzz: ModuleType, pen: Pen, face: OutlineFace, text: str, backward: bool
) -> _Written:
    chain = pen.chain
    font = chain.shapers.get(face)
    if font is None:
        font = harfbuzz.Font(harfbuzz.Face(face.content, face.index))
        font.scale = (round(face.pixel_size * 64),) * 2
        chain.shapers[face] = font
    buffer = _shape(harfbuzz, font, text, backward, kern=face in chain.kerned)
    edges: dict[int, tuple[int, int]] = {}
    for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True):
        left, _ = edges.get(glyph.cluster, (pen.x, 0))
        shape = _numbered_shape(chain, face, glyph.codepoint)
        x, y, advance = _pixels(position.x_offset), _pixels(position.y_offset), 0
        if position.x_advance:
            # Hinted ink fits the hinted advance, so only the shaper's change to it is taken over.
            change = position.x_advance - font.get_glyph_h_advance(glyph.codepoint)
            advance = max(shape.advance + _pixels(change), 0)
        if glyph_fits(x, y, advance):
            pen.put(shape, pen.x + x + shape.left, y + shape.top)
            pen.move(advance)
        edges[glyph.cluster] = left, pen.x
    return [(cluster, left, right) for cluster, (left, right) in edges.items()]


def _numbered_shape(chain: Chain, face: OutlineFace, number: int) -> Shape:
    shape = chain.shapes.get((face, number))
    if shape is None:
        shape = Shape(face.numbered_glyph(number) or Glyph(Bitmap(0, 0), 0, 0, 0), face)
        chain.shapes.keep((face, number), shape, shape.pixels.size)
    return shape


def _pixels(sixty_fourths: int) -> int:
    return (sixty_fourths + 32) // 64

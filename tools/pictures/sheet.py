"""Lays out an exhibit: a line for each state, with the panels side by side."""

from PIL import Image

from monogfx import Canvas
from monogfx.fonts import load_font
from monogfx.hal import load_panel
from monogfx.viewers.picture import photograph
from tools.pictures.exhibits import PANELS, Exhibit, shoot

_SCALE = 2
_GAP = 8
_PAPER, _INK = "#ffffff", "#26282c"


async def make_sheet(exhibit: Exhibit) -> Image.Image:
    """The picture of all its states."""
    lines = []
    for state in exhibit.states:
        photos = [photograph(await shoot(state, p), load_panel(p), scale=_SCALE) for p in PANELS]
        lines.append(_line(state.caption, photos))
    width, pitch = lines[0].width, lines[0].height + _GAP
    sheet = Image.new("RGB", (width + 2 * _GAP, len(lines) * pitch + _GAP), _PAPER)
    for number, line in enumerate(lines):
        sheet.paste(line, (_GAP, _GAP + number * pitch))
    return sheet


def _line(caption: str, photos: list[Image.Image]) -> Image.Image:
    height = max(photo.height for photo in photos)
    line = Image.new("RGB", (sum(photo.width + _GAP for photo in photos) - _GAP, height), _PAPER)
    x = 0
    for photo in photos:
        line.paste(photo, (x, height - photo.height))
        x += photo.width + _GAP
    # The caption takes the room that the low panel leaves.
    low = photos[1]
    words = _caption(caption, low.width // _SCALE, (height - low.height) // _SCALE)
    line.paste(_INK, (photos[0].width + _GAP, 0), words)
    return line


def _caption(text: str, width: int, height: int) -> Image.Image:
    font, canvas = load_font("regular"), Canvas(width, height)
    lines = font.wrap(text, width - 2)
    top = height - 2 - len(lines) * font.height
    if top < 0:
        raise ValueError(f"the caption {text!r} is too long; shorten it")
    for number, line in enumerate(lines):
        canvas.text((1, top + number * font.height), line, font=font)
    return Image.fromarray(canvas.to_bitmap().scaled(_SCALE).to_array())

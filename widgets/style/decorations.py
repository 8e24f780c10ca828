"""The pieces that every widget is drawn from, so that all screens share one look."""

from functools import lru_cache

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.lettering import LineBox, fit_line
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.style.theme import NARROW, Theme, underlines_titles

_SHORTEST_THUMB = 4
# The cleared ground, the frame and its shadow.
OVERLAY_BORDER = 3
SPINNER_SECONDS = 0.3
_SPINNER_PHASES = 4


def text_top(font: Font, height: int) -> int:
    """The y for `Canvas.text` that centres capitals in a box of this height."""
    cap = font.cap_height
    return min((height + cap) // 2, max(height - font.main.descent, cap)) - font.ascent


@lru_cache(maxsize=32)
def title_line(theme: Theme, title: str) -> LineBox:
    """The height and baseline of a title bar. Only tall glyphs make it over `title_height`."""
    font, rule = theme.font("title"), 2 * underlines_titles(theme)
    height = theme.title_height - rule
    # Where no accent needs the top row, descenders keep clear of a selection below.
    is_tight = not rule and (theme.compact or font.main.height >= height)
    base = text_top(font, height - is_tight) + font.ascent
    line = fit_line(font, one_line(title), height, base)
    return line._replace(height=line.height + rule)


def draw_title(canvas: Canvas, theme: Theme, title: str, *, spare: int = 0) -> None:
    """A title across the top, as high as `title_line`, leaving `spare` pixels at the right."""
    font, corner, text, rule = _title(theme, title, canvas.width - spare)
    if rule:
        canvas.rect((0, rule, canvas.width, 1), fill=True)
    canvas.text(corner, text, font=font)


@lru_cache(maxsize=32)
def _title(theme: Theme, title: str, width: int) -> tuple[Font, tuple[int, int], str, int]:
    """The font, corner and text of a title, and the y of its rule or 0."""
    font, (height, base) = theme.font("title"), title_line(theme, title)
    text = font.ellipsize(one_line(title), width - 2 * theme.padding + 1)
    return font, (theme.padding, base - font.ascent), text, (height - 2) * underlines_titles(theme)


def draw_selection(canvas: Canvas, box: Rect, theme: Theme | None = None) -> None:
    """The focus: a filled box with softened corners, inverting whatever is already there."""
    canvas.blit(box[:2], _selection(box.width, box.height, theme), ink=Ink.XOR)


@lru_cache(maxsize=64)
def _selection(width: int, height: int, theme: Theme | None) -> Bitmap:
    canvas = Canvas(max(width, 0), max(height, 0))
    canvas.rect(canvas.bounds, fill=True, radius=corner_radius(height, theme))
    return canvas.to_bitmap()


def corner_radius(height: int, theme: Theme | None = None) -> int:
    """The radius of the corners of a box of this height."""
    return 2 * _scale(theme) if height > 11 else 1


def _scale(theme: Theme | None) -> int:
    return 1 if theme is None else scale_beside(theme.font())


def scrollbar_width(width: int, theme: Theme | None = None) -> int:
    """What to leave for the scrollbar of a canvas this wide: the thumb, and a gap before it."""
    return 1 + 4 * _scale(theme) if width >= NARROW else 3


def draw_scrollbar(
    canvas: Canvas,
    top: int,
    height: int,
    *,
    at: int,
    span: int,
    of: int,
    theme: Theme | None = None,
) -> None:
    """A solid thumb on a dotted track at the right edge, for `span` units `at` a place `of` all."""
    if height > 0:
        bar = _scrollbar(canvas.width >= NARROW, height, at, span, of, theme)
        canvas.blit((canvas.width - bar.width, top), bar)


@lru_cache(maxsize=128)
def _scrollbar(wide: bool, height: int, at: int, span: int, of: int, theme: Theme | None) -> Bitmap:
    scale = _scale(theme)
    travel = max(height - max(height * span // max(of, 1), _SHORTEST_THUMB * scale), 0)
    last = max(of - span, 1)
    offset = travel * min(max(at, 0), last) // last
    if at > 0 and travel > 1:
        # However long the list, the thumb touches an end only when the list does.
        offset = offset or 1
    return _thumb_on_track(1 + 2 * scale if wide else 2, height, offset, height - travel)


@lru_cache(maxsize=128)
def _thumb_on_track(width: int, height: int, offset: int, length: int) -> Bitmap:
    canvas = Canvas(width, height)
    canvas.rect((width // 2, 0, 1, height), fill=True, pattern=Pattern.GREY)
    canvas.rect((0, offset, width, length), fill=True, radius=int(width > 3))
    return canvas.to_bitmap()


def draw_overlay(canvas: Canvas, box: Rect) -> None:
    """Clear the ground under `box` and frame it. Content goes `OVERLAY_BORDER` inside."""
    canvas.clear(box)
    frame = Rect(box.x + 1, box.y + 1, box.width - 3, box.height - 3)
    canvas.rect(frame._replace(x=frame.x + 1, y=frame.y + 1), radius=2)
    canvas.rect(frame, fill=True, radius=2, ink=Ink.CLEAR)
    canvas.rect(frame, radius=2)


def clear_band(canvas: Canvas, theme: Theme, top: int, bottom: int) -> None:
    """Clear from side to side, and further where that would slice a row or a line of text."""
    # A compact row may have two lines.
    reach = theme.row_height * (2 if theme.compact else 1) + 1
    ink = canvas.to_bitmap().to_array()[:, : canvas.width - scrollbar_width(canvas.width, theme)]
    spread = ink.copy()
    spread[:, 1:] |= ink[:, :-1]
    spread[:, :-1] |= ink[:, 1:]
    # For the edge above each row of pixels, how many strokes cross it.
    crossed: list[int] = [0, *(spread[:-1] & ink[1:]).sum(axis=1).tolist(), 0]

    def clean(edge: int, step: int) -> int:
        edge = min(max(edge, 0), canvas.height)
        edges = [y for y in range(edge, edge + step * reach, step) if 0 <= y <= canvas.height]
        best = min(edges, key=crossed.__getitem__)
        # A descender may touch the selection below it, and that is still the place to cut.
        return best if 4 * crossed[best] <= crossed[edge] else edge

    top, bottom = clean(top, -1), clean(bottom, 1)
    # Empty rows go too, or a stub of the scrollbar would be left in them.
    used = ink.sum(axis=1)
    while top > 0 and not used[top - 1]:
        top -= 1
    while bottom < canvas.height and not used[bottom]:
        bottom += 1
    canvas.clear((0, top, canvas.width, bottom - top))


def draw_progress(canvas: Canvas, box: Rect, fraction: float) -> None:
    """A framed bar, filled from the left. It is empty only at 0 and full only at 1."""
    x, y, width, height = box
    canvas.rect(box, radius=1 if height < 9 else 2)
    edge = 2 if height >= 7 else 1
    width -= 2 * edge
    if fraction > 0:
        filled = width if fraction >= 1 else min(round(width * fraction) or 1, width - 1)
        canvas.rect((x + edge, y + edge, filled, height - 2 * edge), fill=True)


def spinner(size: int, phase: int) -> Bitmap:
    """A ring with a gap that goes round as `phase` counts up, once in `SPINNER_SECONDS`."""
    return _spinner(size, phase % _SPINNER_PHASES)


@lru_cache(maxsize=32)
def _spinner(size: int, phase: int) -> Bitmap:
    canvas = Canvas(size, size)
    canvas.arc(canvas.bounds, 0, 270, width=max((size + 2) // 6, 1))
    return canvas.to_bitmap().rotated(90 * phase)


def draw_spinner(canvas: Canvas, box: Rect, phase: int) -> None:
    """The largest `spinner` that fits in the middle of `box`."""
    size = min(box.width, box.height)
    if size > 0:
        corner = box.x + (box.width - size) // 2, box.y + (box.height - size) // 2
        canvas.blit(corner, spinner(size, phase))


def button_height(font: Font) -> int:
    """What leaves room for descenders inside a button's frame."""
    return font.cap_height + 2 * max(font.main.descent + 1, 2)


def draw_button(canvas: Canvas, box: Rect, text: str, font: Font, *, focused: bool) -> None:
    """Centred text in a box that is filled when focused, and else framed where there is room."""
    text = font.ellipsize(one_line(text), box.width - 1)
    x = box.x + (box.width - font.measure(text) + 1) // 2
    base = text_top(font, box.height) + font.ascent
    line = fit_line(font, text, box.height - 2, base - 1)
    fits_in_frame = line.height == box.height - 2
    base = line.baseline + 1 if fits_in_frame else fit_line(font, text, box.height, base).baseline
    canvas.text((x, box.y + base - font.ascent), text, font=font)
    if focused:
        draw_selection(canvas, box)
    elif fits_in_frame and box.height >= font.cap_height + 4:
        canvas.rect(box, radius=corner_radius(box.height))


def wrap_lines(font: Font, text: str, width: int, most: int) -> list[str]:
    """From one to `most` lines of `text`, the last with an ellipsis if more was to come."""
    lines = font.wrap(text, max(width, 1)) or [""]
    if len(lines) > most:
        lines[most - 1 :] = [font.ellipsize(" ".join(lines[most - 1 : most + 1]) + "…", width)]
    return lines

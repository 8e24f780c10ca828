"""Draws the icon, label, value and mark of a menu row."""

from __future__ import annotations

from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Ink
from monogfx.widgets.menus.row_layout import RowContent, RowLayout, RowMetrics
from monogfx.widgets.style.decorations import corner_radius, draw_progress, draw_selection
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.scrolling import Scroller, one_line

# From this width on, all the bars of a menu are equally long.
_FIXED_BARS_FROM = 96


def draw_row(canvas: Canvas, layout: RowLayout, scroller: Scroller) -> bool:
    """Draw a row without its selection. True if some text is too long to show at once."""
    metrics, content, font = layout.metrics, layout.content, layout.metrics.font
    left, right, drop = layout.left, layout.right, layout.line.baseline - metrics.baseline
    if icon := layout.icon:
        y = min(max(metrics.centred(icon.height) + drop, 0), layout.line.height - icon.height)
        canvas.blit((metrics.padding + (layout.icon_column - icon.width) // 2, y), icon)
    if content.arrows and _has_room_for_frame(layout):
        radius = corner_radius(layout.height, metrics.theme)
        canvas.rect((0, 0, metrics.width, layout.height), radius=radius)
    # From here on, the baseline is where the metrics have it.
    line = canvas.translated(0, drop) if drop else canvas
    if content.mark:
        x = right + metrics.gap - metrics.stacks
        line.blit((x, metrics.centred(content.mark.height)), content.mark)
    long, label = False, font.measure(one_line(content.label)) - 1
    if layout.own_lines:
        span = metrics.padding, metrics.width - metrics.padding
        for number, text in enumerate(layout.own_lines, 1):
            # The box of an edit needs a pixel more, to keep clear of the label.
            below = line.translated(0, number * layout.pitch + (content.arrows is not None))
            long |= _draw_value(below, metrics, content._replace(value=text), *span, scroller)
    elif content.value:
        # The value comes first, but the label keeps a quarter unless digits are being edited.
        kept = 0 if content.cursor else min(label, (right - left) // 4) + metrics.gap
        width = min(_value_width(metrics, content), right - left - kept - layout.padlock_width)
        if content.level is not None and metrics.width < _FIXED_BARS_FROM:
            # The bar gives way to the label.
            shortest = width - metrics.width // 4 + 2 * font.cap_height
            width = min(width, max(right - left - label - metrics.gap, shortest))
        long = _draw_value(line, metrics, content, right - width, right, scroller)
        right -= width + metrics.gap
    room = right - left - layout.padlock_width
    if padlock := layout.padlock:
        x = left + min(label, room) + layout.padlock_width - padlock.width
        line.blit((x, metrics.centred(padlock.height)), padlock)
    return scroller.draw(line, (left, metrics.top), room, content.label, font) or long


def _has_room_for_frame(layout: RowLayout) -> bool:
    metrics, content = layout.metrics, layout.content
    if metrics.stacks or metrics.caption or metrics.height < metrics.font.cap_height + 7:
        return False
    above, below = metrics.font.reach(one_line(content.label + content.value))
    return above < layout.line.baseline < layout.height - below


def _value_width(metrics: RowMetrics, content: RowContent) -> int:
    width = metrics.font.measure(one_line(content.value)) - 1
    if content.level is not None:
        width = max(width, content.widest - 1) + metrics.gap + metrics.width // 4
    if content.cursor:
        return width + 4 * metrics.scale - 2
    return width + (2 * metrics.wing if content.arrows else 0)


def _draw_value(
    canvas: Canvas,
    metrics: RowMetrics,
    content: RowContent,
    left: int,
    right: int,
    scroller: Scroller,
) -> bool:
    font = metrics.font
    width = font.measure(one_line(content.value)) - 1
    wing = inset = 0
    if content.arrows and not content.cursor:
        wing, inset = metrics.wing, 2 * metrics.scale
        # The value matters more than its arrows.
        bar = 0 if content.level is None else 3 * font.cap_height
        if max(width, bar and content.widest - 1) + bar + 2 * wing > right - left:
            wing = 0
    if content.level is not None:
        bar = right - left - max(width, content.widest - 1) - max(2 * wing, inset) - metrics.gap
        if bar >= font.cap_height:
            box = Rect(left, metrics.centred(font.cap_height), bar, font.cap_height)
            draw_progress(canvas, box, content.level)
    if content.cursor:
        _draw_digits(canvas, metrics, content, content.cursor, left, right)
        return False
    width = min(width, right - left)
    x = max(right - max(wing, inset - metrics.padding) - width, left)
    long = scroller.draw(canvas, (x, metrics.top), width, content.value, font)
    if content.arrows:
        _select(canvas, metrics, content, x - inset, x + width + inset)
        lower, higher = mark("left", font), mark("right", font)
        if wing and content.arrows[0]:
            canvas.blit((x - wing, metrics.centred(lower.height)), lower)
        if wing and content.arrows[1]:
            canvas.blit((right - higher.width, metrics.centred(higher.height)), higher)
    return long


def _draw_digits(
    canvas: Canvas,
    metrics: RowMetrics,
    content: RowContent,
    cursor: tuple[int, int],
    left: int,
    right: int,
) -> None:
    """A value with a box round the `cursor`. Its neighbours stand back, so a point shows."""
    font, value, (start, end), air = metrics.font, content.value, cursor, metrics.scale
    # A value that is too long loses its left end, unless the cursor is there.
    x = max(
        right - _value_width(metrics, content._replace(level=None)),
        left - font.measure(value[:start]),
    )
    # This draws nothing, but has the value read as one string in tests.
    canvas.text((x, metrics.top), value, font=font, ink=Ink.CLEAR)
    for part, selected in ((value[:start], False), (value[start:end], True), (value[end:], False)):
        line = font.render(part)
        canvas.blit((x + line.left, metrics.baseline - line.top), line.bitmap)
        if selected:
            _select(canvas, metrics, content, x - air, x + line.advance + air - 1)
        x += line.advance + 2 * air - 1


def _select(
    canvas: Canvas, metrics: RowMetrics, content: RowContent, left: int, right: int
) -> None:
    """Invert the part of the value that is being edited."""
    cap, air = metrics.font.cap_height, 1 + metrics.scale
    above, below = metrics.font.reach(one_line(content.value))
    top = min(max(metrics.baseline - cap - air, 0), metrics.baseline - above)
    bottom = max(min(metrics.baseline + air, metrics.height), metrics.baseline + below)
    left, right = max(left, 0), min(right, metrics.width)
    box = Rect(left, top, right - left, bottom - top)
    if content.cursor:
        # Round corners would make a blob of one small digit.
        canvas.rect(box, fill=True, ink=Ink.XOR)
    else:
        draw_selection(canvas, box)

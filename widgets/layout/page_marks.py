"""What shows which page of `Tabs` is open: a strip of titles, or dots."""

from monogfx.fonts import Font
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.lettering import LineBox, fit_line, write
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.style.theme import Theme


def strip_line(theme: Theme, titles: str, room: int) -> tuple[Font, LineBox]:
    """The strip's font, and its height and baseline, for tabs that are `room` pixels high."""
    font = theme.font("body" if room >= 5 * theme.font().cap_height + 5 else "small")
    main, air = font.main, scale_beside(font)
    usual = main.cap_height + main.descent + 2 * air, main.cap_height + air
    height, base = fit_line(font, one_line(titles), *usual)
    # The tab's outline and the rule.
    return font, LineBox(height + 2, base + 1)


def draw_strip(
    canvas: Canvas, font: Font, line: LineBox, titles: list[str], here: int, *, focused: bool
) -> None:
    """As many titles round the open one as fit, with an arrow at each side that has more."""
    height, radius = line.height, 2 * scale_beside(font)
    widths = [font.measure(title) + 2 * radius + 1 for title in titles]
    first, end, x, room = 0, len(titles), 0, canvas.width
    if sum(widths) > room:
        arrow = mark("right", font)
        x, y = arrow.width + 1, (height - arrow.height) // 2
        room -= 2 * x
        first, end = _window(widths, here, room)
        if first:
            canvas.blit((0, y), mark("left", font))
        if end < len(titles):
            canvas.blit((canvas.width - arrow.width, y), arrow)
    canvas.rect((0, height - 1, canvas.width, 1), fill=True)
    spare, count = room - sum(widths[first:end]), end - first
    for done, n in enumerate(range(first, end)):
        width = widths[n] + (spare + done) // count
        tab, text = canvas.view((x, 0, width, height)), font.ellipsize(titles[n], width - 3)
        if n == here:
            tab.clear()
        write(tab, (width - font.measure(text) + 1) // 2, line.baseline, text, font)
        if n == here:
            # The open tab is filled while it has the focus, and else joins its page.
            box = (0, 0, width, height + 2 * radius)
            tab.rect(box, radius=radius, fill=focused, ink=Ink.XOR if focused else Ink.SET)
        x += width


def dots_height(font: Font) -> int:
    """The rows that the dots take, where this is the body's font."""
    return 6 * scale_beside(font)


def draw_dots(canvas: Canvas, font: Font, count: int, here: int, *, focused: bool) -> None:
    """A dot for each page, or a dotted line if they are too many. Arrows show the focus."""
    unit = scale_beside(font)
    big, y = 3 * unit, canvas.height - 3 * unit
    width = min((count - 1) * 2 * big + big, max(canvas.width - 16 * unit, big))
    left = (canvas.width - width) // 2
    if width >= (count - 1) * 4 * unit + big:
        pitch = (width - big) // max(count - 1, 1)
        left = (canvas.width - pitch * (count - 1) - big) // 2
        for n in range(count):
            canvas.rect((left + unit + n * pitch, y, unit, unit), fill=True)
        x = left + here * pitch
    else:
        canvas.rect((left, y, width, unit), fill=True, pattern=Pattern.GREY)
        x = left + (width - big) * here // (count - 1)
    canvas.rect((x, y - unit, big, big), fill=True, radius=unit - 1)
    if focused:
        for tip, way in ((left - 6 * unit, 1), (canvas.width - left + 6 * unit - 1, -1)):
            base = tip + way * unit
            canvas.triangle((tip, y), (base, y - unit), (base, y + unit), fill=True)


def _window(widths: list[int], here: int, room: int) -> tuple[int, int]:
    """As many tabs round the open one as fit."""
    first, end = here, here + 1
    for _ in widths:
        before = first, end
        if end < len(widths) and sum(widths[first : end + 1]) <= room:
            end += 1
        if first and sum(widths[first - 1 : end]) <= room:
            first -= 1
        if (first, end) == before:
            break
    return first, end

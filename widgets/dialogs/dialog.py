"""What all dialogs share: a frame over the screen beneath, or the whole glass where it is small."""

from __future__ import annotations

from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.dialogs.text_block import line_reach
from monogfx.widgets.style.attributes import check_text
from monogfx.widgets.style.decorations import OVERLAY_BORDER, clear_band, draw_overlay, wrap_lines
from monogfx.widgets.style.theme import Theme, underlines_titles

_FRAMED_FROM = (96, 48)
# From this width, a dialog is only as wide as its content.
_FITTED_FROM = 160
# From this height, there is room for air inside the frame.
_AIRY_FROM = 96
# From the edge of an overlay to what is in it.
_MARGIN = OVERLAY_BORDER + 1
# From this height, counted in lines of the title, a long title gets a second line.
_LINES_TO_WRAP = 8
_LONGEST_TITLE = 200


def check_title(title: object) -> None:
    """Refuse what is neither a string nor a function that gives one."""
    if not callable(title):
        check_text("a dialog's title", title)


def clear_behind(canvas: Canvas, theme: Theme, top: int, bottom: int) -> None:
    """Clear these rows, and any strip beside them that is too low to hold whole letters."""
    least = theme.font().cap_height
    bottom = canvas.height if canvas.height - bottom < least else bottom
    clear_band(canvas, theme, 0 if top < least else top, bottom)


class TitlePlace(NamedTuple):
    """The height that a title takes on top, or else the width that it takes at the left."""

    head: int
    left: int
    is_whole: bool = True


class DialogNode(ScreenNode):
    """A screen that draws itself and takes its own keys."""

    is_dialog = True
    wraps_title = True
    # Where the last frame has shown what the keys act on. A toast keeps clear of it.
    selected_box: Rect | None = None
    # Where the canvas from `open_box` lies on the display.
    origin = (0, 0)

    @property
    def is_overlay(self) -> bool:
        width, height = self.host.display.size
        wide, high = _FRAMED_FROM
        return (width >= wide and height >= high) or (width > high and height >= wide)

    @property
    def air(self) -> int:
        """The extra space inside the frame and between the parts, on large glass."""
        is_large = min(self.host.display.size) >= _AIRY_FROM
        return self.host.theme.font().cap_height // 2 if is_large else 0

    def room(self) -> Rect:
        """The most that the dialog's content can have."""
        whole = Rect(0, 0, *self.host.display.size)
        if not self.is_overlay:
            return whole
        outside = 2 if whole.width >= _FRAMED_FROM[0] else 0
        if whole.width >= _FITTED_FROM:
            outside = whole.width // 32
        return whole.inset(_MARGIN + self.air + outside, _MARGIN + self.air)

    def fitted_width(self, needed: int) -> int:
        """The width for content that needs so many pixels."""
        room = self.room()
        if not self.is_overlay or self.host.display.size.width < _FITTED_FROM:
            return room.width
        title = self.host.theme.font("title").measure(self.title_line)
        return min(max(max(needed, title) + 2 * self.air, room.width * 2 // 5), room.width)

    def open_box(self, canvas: Canvas, width: int, height: int) -> Canvas:
        """Make room for content of this size, and give the canvas for it."""
        self.origin = (0, 0)
        if not self.is_overlay:
            return canvas
        height, margin = min(height, self.room().height), _MARGIN + self.air
        box = Rect((canvas.width - width) // 2, (canvas.height - height) // 2, width, height)
        # The extra pixel is the shadow's, so that the content lies in the middle of the frame.
        frame = box.inset(-margin)._replace(width=box.width + 2 * margin + 1)
        clear_behind(canvas, self.host.theme, frame.y, frame.bottom)
        draw_overlay(canvas, frame)
        self.origin = box.x, box.y
        return canvas.view(box)

    def note_selection(self, box: Rect) -> None:
        """Set `selected_box` from a box on the canvas of `open_box`."""
        self.selected_box = box._replace(x=box.x + self.origin[0], y=box.y + self.origin[1])

    @property
    def title_line(self) -> str:
        """The title, on one line and in the app's language."""
        return " ".join(self.host.language.label(self.widget.title).split())[:_LONGEST_TITLE]

    def _title_lines(self) -> list[str]:
        """The title in two lines if it needs them and the glass is tall, and else in one."""
        font, room, title = self.host.theme.font("title"), self.room(), self.title_line
        if self.wraps_title and room.height >= _LINES_TO_WRAP * sum(line_reach(font, title)):
            return wrap_lines(font, title, room.width, 2)
        return [title]

    def title_height(self) -> int:
        if not self.widget.title:
            return 0
        theme = self.host.theme
        pitch = sum(line_reach(theme.font("title"), self.title_line))
        return len(self._title_lines()) * pitch + (3 if underlines_titles(theme) else 1)

    def title_places(self, least: int) -> list[TitlePlace]:
        """Where the title can go. `least` is the height that the content cannot do without."""
        room, head = self.room(), self.title_height()
        widths = [font.measure(self.title_line) + 3 for font in self._title_fonts()]
        if head and head + least > room.height:
            lefts = [min(width, room.width * 3 // 5) for width in widths]
            lefts += [min(lefts[-1], room.width * share // 5) for share in (2, 1)]
            return [TitlePlace(0, left, left >= min(widths)) for left in lefts]
        is_low = head and room.width >= 3 * room.height
        return [TitlePlace(head, 0), *([TitlePlace(0, widths[0])] if is_low else [])]

    def _title_fonts(self) -> list[Font]:
        theme = self.host.theme
        return [theme.font("title"), theme.font(), theme.font("small")]

    def draw_title_at(self, canvas: Canvas, left: int) -> None:
        """Draw the title on top, or in so many pixels at the left."""
        top = max(canvas.height - self.title_height() + 1, 0) // 2 if left else 0
        self.draw_title(canvas.view((0, top, left or canvas.width, canvas.height - top)))

    def draw_title(self, canvas: Canvas, *, centred: bool = True) -> None:
        """Draw the title across the top, in smaller type if that keeps it whole."""
        if not self.widget.title:
            return
        fonts, lines = self._title_fonts(), self._title_lines()
        above, below = line_reach(fonts[0], self.title_line)
        font = next((f for f in fonts if max(map(f.measure, lines)) <= canvas.width), fonts[0])
        for number, line in enumerate(lines):
            text = font.ellipsize(line, canvas.width)
            x = (canvas.width - font.measure(text) + 1) // 2 if centred else 1
            baseline = above + number * (above + below)
            canvas.text((x, baseline), text, font=font, anchor="baseline-left")
        if underlines_titles(self.host.theme):
            canvas.rect((0, self.title_height() - 2, canvas.width, 1), fill=True)

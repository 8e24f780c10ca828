"""A QR code that a phone can scan from the glass."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Unpack

from monogfx.bitmap import Bitmap
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.text_lines import draw_lines, fit_lines
from monogfx.widgets.style.attributes import Checked, Live, Refused, whole_number

# The standard's quiet zone, which a code gets wherever there is room to spare.
_FULL_QUIET = 4
_MOST_CHARACTERS = 7089


@lru_cache(maxsize=8)
def _modules(data: str | bytes) -> Bitmap:
    import segno

    # The lowest level gives the fewest modules; segno raises it where that costs none.
    encoding = "utf-8" if isinstance(data, str) and not data.isascii() else None
    code = segno.make_qr(data, error="L", encoding=encoding, eci=encoding is not None)
    return Bitmap.from_array([list(row) for row in code.matrix])


def _data(value: Any) -> str | bytes:
    if not isinstance(value, str | bytes):
        raise Refused("a string or bytes")
    try:
        if len(value) <= _MOST_CHARACTERS and (not value or _modules(value)):
            return value
    except UnicodeError:
        raise Refused("text that UTF-8 can hold", "pass it as bytes") from None
    except ValueError:
        pass
    raise Refused("at most 2,953 bytes", "shorten it")


class QRCode(Widget):
    """`data` as a QR code, dark on light on any glass, with the largest modules that fit.

    `quiet` is the least light margin, in modules. A code that cannot fit says how many pixels
    it needs instead. Empty data shows nothing. `data` may be a function.
    """

    data = Live(_data)
    quiet = Checked(whole_number(0, 16))

    def __init__(
        self,
        data: str | bytes | Callable[[], str | bytes] = "",
        *,
        quiet: int = 2,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.data = data
        self.quiet = quiet

    def measure(self, room: Size) -> Size:
        """The largest square."""
        return Size(min(room), min(room))

    def draw(self, canvas: Canvas) -> None:
        """Draw the code in the middle."""
        if not self.data:
            return
        modules, room = _modules(self.data), min(canvas.size)
        needed = modules.width + 2 * self.quiet
        if not (scale := room // needed):
            self.__explain(canvas, needed)
            return
        code = modules.scaled(scale)
        x, y = (canvas.width - code.width) // 2, (canvas.height - code.height) // 2
        margin = max(self.quiet, _FULL_QUIET) * scale
        ground = (x - margin, y - margin, code.width + 2 * margin, code.height + 2 * margin)
        light, dark = (Ink.SET, Ink.CLEAR) if canvas.negative else (Ink.CLEAR, Ink.SET)
        canvas.rect(ground, fill=True, ink=light)
        canvas.blit((x, y), code, ink=dark)

    def __explain(self, canvas: Canvas, needed: int) -> None:
        text = Node.of(self).host.language.word("QR needs {} px", needed)
        canvas.rect(canvas.bounds, radius=2)
        inside, font = canvas.view(canvas.bounds.inset(2)), self.theme.font("small")
        draw_lines(inside, font, fit_lines(font, text, *inside.size, wrap=True), "center", "middle")

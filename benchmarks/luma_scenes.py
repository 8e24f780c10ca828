"""The same ten scenes in luma.lcd."""

import tempfile
import warnings
from collections import deque
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import FontFile, Image, ImageChops, ImageFont

from benchmarks import content
from benchmarks.buses import LumaCounter
from benchmarks.expected import thresholds
from monogfx import load_font
from monogfx.extras import require

_ON, _OFF = 255, 0
_PITCH = 9


def _pillow_font() -> ImageFont.ImageFont:
    """Cells of 6 x 8 as a Pillow bitmap font, which is the fastest text that luma can have."""
    mono, file = load_font("mono"), FontFile.FontFile()
    for code in range(ord(" "), ord("~") + 1):
        cell = mono.render(chr(code)).bitmap.to_image()
        width, height = cell.size
        file.glyph[code] = (width, 0), (0, -height, width, 0), (0, 0, width, height), cell
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "mono.pil"))
        file.save(path)
        return ImageFont.load(path)


class LumaScenes:
    """`frames[name](n)` draws frame n and sends it to `bus`."""

    def __init__(self, bus: LumaCounter) -> None:
        devices = require("luma.lcd.device", extra="bench", purpose="the comparison with luma")
        render = require("luma.core.render", extra="bench", purpose="the comparison with luma")
        # Its driver uses a call that Pillow has deprecated, and the warning is not to be timed.
        warnings.filterwarnings("ignore", category=DeprecationWarning, module="luma")
        self._device = device = devices.st7567(bus, backlight=lambda on: None)
        self._canvas = render.canvas
        self._font = _pillow_font()
        self._lines = deque(map(content.log_line, range(-content.LOG_ROWS, 0)), content.LOG_ROWS)
        self._samples = deque(map(content.sample, range(-1, content.WIDTH - 1)), content.WIDTH)
        self._levels = Image.fromarray((thresholds() - 1).astype(np.uint8))
        self._above_zero = [_OFF] + 255 * [_ON]
        pages, greys = content.PAGES, content.GREYS
        pictures = [grey.convert("1") for grey in greys]
        self.frames: dict[str, Callable[[int], None]] = {
            "full_frame": lambda n: device.display(pictures[n % 4]),
            "menu_redraw": lambda n: self._menu(pages[n % 4], n % 4),
            "menu_cold": lambda n: self._menu(content.new_page(n), n % 4),
            "move_selection": lambda n: self._menu(pages[0], content.selected_row(n)),
            "clock_digit": self._clock,
            "no_change": lambda n: self._menu(pages[0], 0),
            "chart_shift": self._chart,
            "log_scroll": self._log,
            "dither_ordered": self._ordered,
            "dither_fs": lambda n: device.display(greys[n % 4].convert("1")),
        }

    def _menu(self, page: content.Page, selected: int) -> None:
        font, y = self._font, 10 + _PITCH * selected
        with self._canvas(self._device) as pen:
            pen.rectangle((0, 0, 127, _PITCH - 1), fill=_ON)
            pen.text((2, 1), page.title, fill=_OFF, font=font)
            pen.line((126, 10, 126, 63), fill=_ON)
            for left, right in ((0, 122), (125, 127)):
                pen.rectangle((left, y, right, y + _PITCH - 1), fill=_ON)
            for row, (label, value) in enumerate(page.rows):
                ink = _OFF if row == selected else _ON
                pen.text((2, 11 + _PITCH * row), label.ljust(11) + value, fill=ink, font=font)

    def _clock(self, frame: int) -> None:
        with self._canvas(self._device) as pen:
            pen.text((40, 28), content.clock_text(frame), fill=_ON, font=self._font)

    def _chart(self, frame: int) -> None:
        self._samples.append(content.sample(frame + content.WIDTH - 1))
        with self._canvas(self._device) as pen:
            pen.line(list(enumerate(self._samples)), fill=_ON)

    def _log(self, frame: int) -> None:
        self._lines.append(content.log_line(frame))
        with self._canvas(self._device) as pen:
            for row, line in enumerate(self._lines):
                pen.text((0, 8 * row), line, fill=_ON, font=self._font)

    def _ordered(self, frame: int) -> None:
        excess = ImageChops.subtract(content.GREYS[frame % 4], self._levels)
        self._device.display(excess.point(self._above_zero, "1"))

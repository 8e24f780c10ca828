"""Running one widget, and reading what it has put on the glass."""

import contextlib

import numpy as np

from monogfx import App
from monogfx.hal import Panel
from monogfx.testing import drive

PANELS = ["st7567-128x64", "ea-dogm132", "cfao4265a-tfk"]
ALL_PANELS = [*PANELS, "ssd1306-96x16", "ssd1306-64x48", "sh1107-128x128", "st75320-jlx320240"]


def glass_of(width, height, **more):
    return Panel(controller="ST7567", width=width, height=height, **more)


@contextlib.asynccontextmanager
async def showing(widget, *, theme=None, settings=None, language="en", **options):
    """Drive it, and insist at the end that nothing failed and no repaint was missed."""
    app = App(widget, theme=theme, settings=settings, language=language)
    async with drive(app, **options) as ui:
        yield ui
        await ui.settle()
        assert ui.errors == []
        assert ui.glass() == ui.redrawn().to_text()


def ink_box(ui):
    """The x, y, width and height of all that is driven."""
    ys, xs = np.nonzero(ui.bitmap().to_array())
    return xs.min(), ys.min(), xs.max() - xs.min() + 1, ys.max() - ys.min() + 1


def ink(ui):
    return int(ui.bitmap().to_array().sum())


def holds(ui, bitmap):
    """Whether the bitmap's ink is somewhere on the glass, pixel for pixel."""
    wanted = bitmap.to_array()
    ys, xs = np.nonzero(wanted)
    wanted = wanted[ys.min() : ys.max() + 1, xs.min() : xs.max() + 1]
    windows = np.lib.stride_tricks.sliding_window_view(ui.bitmap().to_array(), wanted.shape)
    return bool((windows == wanted).all(axis=(2, 3)).any())

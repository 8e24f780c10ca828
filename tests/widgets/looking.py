"""Running one widget, and reading what it has put on the glass."""

import contextlib

import numpy as np

from monogfx import App
from monogfx.hal import Panel
from monogfx.testing import drive

PANELS = ["st7567-128x64", "ea-dogm132", "cfao4265a-tfk"]


def glass_of(width, height, **more):
    return Panel(controller="ST7567", width=width, height=height, **more)


@contextlib.asynccontextmanager
async def showing(widget, *, theme=None, settings=None, **options):
    """Drive it, and insist at the end that nothing failed and no repaint was missed."""
    async with drive(App(widget, theme=theme, settings=settings), **options) as ui:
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

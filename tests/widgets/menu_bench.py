"""What the tests of menus and dialogs share."""

import contextlib

import numpy as np

from monogfx import App
from monogfx.testing import drive
from monogfx.widgets import Action, Menu

GLASSES = [
    options
    for panel in ("st7567-128x64", "ea-dogm132", "cfao4265a-tfk")
    for options in ({"panel": panel}, {"panel": panel, "rotation": 90})
]


def glass_id(options):
    return "-".join(map(str, options.values()))


@contextlib.asynccontextmanager
async def shown(root, *, glass=None, errors=0, **options):
    """Drive a widget, a list of rows or an app, and check at the end that nothing went wrong."""
    if not isinstance(root, App):
        root = App(Menu("Test", root) if isinstance(root, list) else root, **options)
    async with drive(root, reinit_every=0, **(glass or {})) as ui:
        yield ui
        await ui.settle()
        assert len(ui.errors) == errors, ui.errors
        assert ui.bitmap() == ui.redrawn()


def numbered(count):
    return [Action(f"Row {number}") for number in range(count)]


def lines(ui):
    return ui.text().splitlines()


def changed_rows(before, after):
    """The rows of pixels in which two pictures differ."""
    return set(np.flatnonzero((before.to_array() != after.to_array()).any(axis=1)).tolist())


def selected_rows(ui):
    """The rows of pixels that a selection bar covers, seen in its second column."""
    return set(np.flatnonzero(ui.bitmap().to_array()[:, 1]).tolist())

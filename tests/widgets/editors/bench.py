"""What the tests of editors and dialogs share."""

from functools import cache

import pytest

from monogfx import Key, KeyEvent, load_font
from tests.fonts.made import debian

_PANELS = {"128x64": "st7567-128x64", "132x32": "ea-dogm132", "42x65": "cfao4265a-tfk"}
on_each_glass = pytest.mark.parametrize(
    "glass",
    [pytest.param(size, marks=pytest.mark.monogfx(panel=name)) for size, name in _PANELS.items()],
)


def listened(row):
    """The lists that a row's previews and commits go to."""
    previews, changes = [], []
    row.on_preview, row.on_change = previews.append, changes.append
    return previews, changes


async def type_in(app, ui, text):
    """Type as a real keyboard does."""
    for character in text:
        app.press(KeyEvent(Key.TEXT, text=character))
        await ui.settle()


@cache
def unifont():
    return load_font(debian("unifont/unifont.hex"))

import pytest

from monogfx.fonts.font import typesetter_of
from monogfx.widgets import Button, Column, TextView
from tests.widgets.looking import PANELS, showing


@pytest.mark.parametrize("panel", PANELS)
async def test_scrolling_text_shows_every_word(panel):
    words = [f"w{n}" for n in range(60)]
    async with showing(TextView(" ".join(words)), panel=panel) as ui:
        seen = {}
        for _ in range(30):
            seen.update(dict.fromkeys(ui.text().split()))
            await ui.press("down")
        assert list(seen) == words


async def test_text_is_wrapped_once_and_not_at_each_key(monkeypatch):
    view = TextView("word " * 20_000)
    async with showing(view) as ui:
        monkeypatch.setattr(typesetter_of(view.theme.font()), "fit", None)
        await ui.press("down down")
        assert view.top == 2


async def test_text_that_fits_is_no_stop_for_the_focus():
    button = Button("OK")
    async with showing(Column([TextView("Short"), button])):
        assert button.focused

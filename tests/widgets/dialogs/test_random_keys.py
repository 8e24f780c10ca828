"""Any keys in any dialog, language and glass: nothing raises, and no repaint is missed."""

import random

import pytest

from monogfx import App, Key, KeyEvent
from monogfx import widgets as w
from monogfx.widgets.style.language import LANGUAGES
from tests.widgets.editors.bench import unifont
from tests.widgets.looking import ALL_PANELS
from tests.widgets.menu_bench import shown

TEXTS = ["", "A", "Two\nlines", "设置已经保存", "שלום abc", "Ünder " * 30, "W" * 60]
KEYS = ["up", "down", "left", "right", "ok", "ok", "cw", "ccw", "0", "3", "9", "f1", "wait:0.7"]


@pytest.mark.parametrize("seed", range(21))
async def test_no_key_breaks_a_dialog_or_an_editor(seed):
    rng = random.Random(seed)

    def text():
        return rng.choice(TEXTS)

    digits, live = rng.choice([False, True, "inline"]), rng.random() < 0.5
    rows = [
        w.Number(text(), -2.5, step=0.25, digits=digits, live=live, unit=text()[:3]),
        w.Date(text(), "2024-02-29", min="2023-06-15", max="2025-03-01", live=live),
        w.Time(text(), seconds=True),
        w.IPAddress(text()),
        w.TextField(text(), text()[:60], characters=rng.choice([None, "0", "a b设"])),
        w.Password(text(), text()[:60]),
    ]
    openers = [
        lambda: app.confirm(text(), title=text(), yes=text(), no=text()),
        lambda: app.alert(text(), title=text(), picture="lock", seconds=rng.choice([None, 2])),
        lambda: app.ask_pin(text(), rng.randint(1, 16)),
        lambda: app.toast(rng.choice([text(), w.Label(text()), w.Gauge(5)])),
        *(lambda row=row: app.push(w.Screen(row)) or app.press("ok") for row in rows),
    ]
    theme = w.Theme(rng.choice(["auto", "auto", "roomy", "compact"]), fallback=unifont())
    app = App(w.Label("Home"), theme=theme, language=rng.choice(list(LANGUAGES)))
    glass = {"panel": ALL_PANELS[seed % len(ALL_PANELS)], "rotation": rng.choice([0, 0, 90])}
    async with shown(app, glass=glass) as ui:
        for opener in openers:
            app.post(opener)
            await ui.settle()
            for _ in range(12):
                if rng.random() < 0.2:
                    app.press(KeyEvent(Key.TEXT, text=rng.choice("a.,-\b\b设²٣")))
                await ui.press(rng.choice(KEYS))
            assert (ui.errors, ui.bitmap()) == ([], ui.redrawn())
            app.home()

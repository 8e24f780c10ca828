"""No dialog, toast or keyboard cuts a glyph of a fallback font."""

import anyio
import numpy as np
import pytest

from monogfx import App
from monogfx.widgets import Action, Menu, Theme
from tests.widgets.editors.bench import unifont
from tests.widgets.looking import ALL_PANELS
from tests.widgets.menu_bench import shown


async def progress(app):
    async with app.progress("复制", total=2):
        await anyio.sleep_forever()


# No character comes twice on a screen, so a whole one cannot stand in for a cut one.
OPENERS = {
    "confirm": lambda app: app.confirm("删除所有设置", title="重启"),
    "alert": lambda app: app.alert("打印机卡纸", picture="warning"),
    "progress": progress,
    "pin": lambda app: app.ask_pin("密码"),
    "number": lambda app: app.ask_number("温", 21, unit="度"),
    "keyboard": lambda app: app.ask_text("名称", "厨"),
    "choose": lambda app: app.choose("模式", ["自动", "节能"]),
    "toast": lambda app: app.toast("已保存"),
}


@pytest.mark.parametrize("panel", ALL_PANELS)
@pytest.mark.parametrize("name", OPENERS)
async def test_every_chinese_character_on_show_is_whole(name, panel):
    app = App(Menu("", [Action("A")]), language="zh", theme=Theme("auto", fallback=unifont()))
    async with shown(app, glass={"panel": panel}) as ui:
        app.post(OPENERS[name], app)
        await ui.settle()
        characters = [character for character in ui.text() if "一" <= character <= "鿿"]
        cut = [character for character in characters if not is_whole(ui, character)]
        assert characters
        assert cut == []


def is_whole(ui, character):
    """Whether it is on the glass, dark on light or light on dark."""
    ink = unifont().render(character).bitmap.to_array()
    ys, xs = np.nonzero(ink)
    ink = ink[ys.min() : ys.max() + 1, xs.min() : xs.max() + 1]
    windows = np.lib.stride_tricks.sliding_window_view(ui.bitmap().to_array(), ink.shape)
    return any((windows == wanted).all(axis=(2, 3)).any() for wanted in (ink, ~ink))

from collections import Counter
from types import SimpleNamespace

import anyio
import pytest

from monogfx.widgets import Label, Tabs
from tests.widgets.looking import showing


async def test_each_live_value_is_read_once_and_only_on_the_open_page():
    reads, state = Counter(), SimpleNamespace(first=True)

    def counted(name, read):
        return lambda: reads.update([name]) or read()

    pages = [
        Label(counted("a", lambda: "a"), visible=counted("a shown", lambda: state.first)),
        Label(counted("b", lambda: "b"), visible=counted("b shown", lambda: True)),
        Label(counted("c", lambda: "c")),
    ]
    async with showing(Tabs(pages)) as ui:
        await ui.wait(0.25)
        reads.clear()
        await ui.wait(2)
        assert reads == {"a": 4, "a shown": 4, "b shown": 4}
        state.first = False
        reads.clear()
        await ui.wait(0.5)
        assert ui.text() == "b"
        assert reads["b"] == reads["b shown"] == reads["a shown"]


@pytest.mark.parametrize("slow", [False, True])
async def test_keys_turn_a_page_that_a_function_gives(slow):
    state = SimpleNamespace(page=0)

    def turn(page):
        state.page = page

    async def turn_slowly(page):
        await anyio.sleep(2)
        turn(page)

    pages = [Label("a"), Label("b")]
    tabs = Tabs(pages, lambda: state.page, on_change=turn_slowly if slow else turn)
    async with showing(tabs) as ui:
        await ui.press("right wait:1")
        assert ui.text() == "b"
        await ui.wait(2)
        assert (ui.text(), state.page) == ("b", 1)


async def test_dots_stand_in_for_a_strip_that_leaves_no_room():
    async with showing(Tabs({"A": Label("one"), "B": Label("two")}), panel="ssd1306-96x16") as ui:
        assert ui.text() == "one"
        await ui.press("right")
        assert ui.text() == "two"

import anyio
import pytest

from monogfx import App, ArgumentError
from monogfx.testing import drive
from monogfx.widgets import (
    Action,
    Button,
    Column,
    Grid,
    Label,
    Log,
    Menu,
    Screen,
    SoftKeys,
    Table,
)
from tests.widgets.looking import ALL_PANELS, showing


def keys(pressed, *labels):
    return {f"f{n}": (w, lambda w=w: pressed.append(w)) for n, w in enumerate(labels, 1)}


async def test_keys_work_while_another_widget_has_the_focus():
    pressed = []
    bar = SoftKeys(keys(pressed, "Set", "Out"))
    async with showing(Column([Button("Go", lambda: pressed.append("Go")), bar])) as ui:
        await ui.press("f2 ok f1 f3")
        bar.enabled = False
        await ui.press("f1")
        bar.enabled, bar.visible = True, False
        await ui.press("f1")
    assert pressed == ["Out", "Go", "Set"]


@pytest.mark.parametrize("panel", ALL_PANELS)
@pytest.mark.parametrize("key", ["down", "cw"])
async def test_three_buttons_or_a_knob_press_each_tab(panel, key):
    pressed = []
    bar = SoftKeys(keys(pressed, "Set", "Max", "Out"))
    async with showing(Column([Label("12 V", flex=1), bar]), panel=panel) as ui:
        assert "12 V" in ui.text()
        await ui.press("ok")
        assert pressed == []
        await ui.press(f"{key} ok " * 3)
        assert {"Set", "Max", "Out"} <= set(ui.text().split())
    assert pressed == ["Set", "Max", "Out"]


async def test_the_screens_own_keys_come_before_the_tabs():
    pressed = []
    own = {key: lambda key=key: pressed.append(key) for key in ("ok", "cw")}
    async with showing(Screen(SoftKeys(keys(pressed, "Set")), keys=own)) as ui:
        await ui.press("cw ok")
    assert pressed == ["cw", "ok"]


async def test_tabs_that_are_not_focusable_are_passed_over():
    pressed = []
    async with showing(SoftKeys(keys(pressed, "Set"), focusable=False)) as ui:
        await ui.press("down ok f1")
    assert pressed == ["Set"]


async def test_a_label_may_be_a_function_and_the_keys_can_be_assigned():
    state, pressed = [], []
    bar = SoftKeys({"f1": (lambda: "Off" if state else "On", lambda: state.append(1)), "f2": None})
    async with showing(bar) as ui:
        await ui.press("f1")
        assert ui.text() == "Off"
        bar.keys = {"f2": keys(pressed, "New")["f1"]}
        await ui.press("f1 f2")
        assert (ui.text(), state, pressed) == ("New", [1], ["New"])


async def test_a_slow_key_is_not_started_twice_also_after_new_labels():
    starts = []

    async def work():
        starts.append(1)
        await anyio.sleep(5)

    bar = SoftKeys({"f1": ("Run", work)})
    async with showing(bar) as ui:
        await ui.press("f1 down ok")
        bar.keys = {"f1": ("Busy", work)}
        await ui.press("f1")
    assert starts == [1]


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"f13": ("Set", print)}, "f13"),
        ({"f1": print}, "a label and a function"),
        ({"f1": ("Set", None)}, "without calling it"),
        ({"f1": (b"Set", print)}, "SoftKeys"),
        (["Set"], "a dict"),
    ],
)
def test_a_mistake_is_named(wrong, words):
    with pytest.raises(ArgumentError, match=words):
        SoftKeys(wrong)


@pytest.mark.parametrize("key", ["up", "down", "cw", "ccw"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: Menu("", [Action(str(n)) for n in range(6)]),
        lambda: Table([(n,) for n in range(6)], on_select=len),
        lambda: Grid([Button(str(n)) for n in range(5)], columns=2),
        Log,
    ],
)
async def test_the_tabs_can_be_reached_past_a_widget_that_takes_the_keys(make, key):
    pressed = []
    async with showing(Column([make(), SoftKeys(keys(pressed, "Set", "Out"))])) as ui:
        await ui.press(f"{key} ok " * 12)
    assert set(pressed) == {"Set", "Out"}


async def test_ok_does_not_press_a_tab_that_has_just_taken_anothers_place():
    pressed = []
    bar = SoftKeys(keys(pressed, "Pause"))
    app = App(bar)
    async with drive(app) as ui:
        await ui.press("down")
        bar.keys = keys(pressed, "Abort")
        app.press("ok")
        await ui.settle()
        assert pressed == []
        await ui.press("ok")
    assert pressed == ["Abort"]

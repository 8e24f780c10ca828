"""Every row and dialog, with three buttons and with one knob."""

import datetime
from ipaddress import IPv4Address

import pytest

from monogfx import App
from monogfx import widgets as w
from tests.widgets.menu_bench import lines, shown

DEVICES = {
    "three buttons": {"next": "down", "previous": "up", "more": "up", "less": "down"},
    "knob": {"next": "cw", "previous": "ccw", "more": "cw", "less": "ccw"},
}


@pytest.fixture(params=DEVICES.values(), ids=DEVICES)
def spell(request):
    keys = {**request.param, "ok": "ok", "hold": "hold:ok"}
    return lambda script: [keys[word] for word in script.split()]


@pytest.mark.parametrize(
    ("make", "script", "end"),
    [
        (lambda: w.Choice("R", ["A", "B", "C"]), "ok more more less", "B"),
        (lambda: w.Number("R", 0, step=0.1), "ok less less less", -0.3),
        (lambda: w.Number("R", 7, min=-99, max=99, digits=True), "ok more ok more ok less", -16),
        (lambda: w.Slider("R", 50, step=10), "ok more", 60),
        (lambda: w.TextField("R", characters="xyz"), "ok next ok previous previous", "y"),
        (lambda: w.Password("R"), "ok ok previous", "a"),
        (lambda: w.IPAddress("R"), "ok more ok ok ok less", IPv4Address("1.0.0.255")),
        (lambda: w.Time("R"), "ok less ok more", datetime.time(23, 1)),
        (lambda: w.Date("R", "2024-02-28"), "ok ok ok more", datetime.date(2024, 2, 29)),
    ],
)
async def test_an_edit_is_cancelled_by_a_hold_and_committed_by_a_press(spell, make, script, end):
    row = make()
    start = row.value
    async with shown([w.Action("First"), row]) as ui:
        await ui.press(*spell(f"next {script} hold"))
        assert row.value == start
        await ui.press(*spell(f"{script} ok"))
    assert row.value == end


async def test_toggles_and_radio_groups_take_one_press(spell):
    toggle, radio = w.Toggle("T"), w.RadioGroup("R", ["A", "B"])
    async with shown([toggle, radio]) as ui:
        await ui.press(*spell("ok next next ok"))
    assert (toggle.value, radio.value) == (True, "B")


async def test_a_hold_leaves_a_folder_then_the_picker_then_the_submenu(spell, tmp_path):
    (tmp_path / "Inner").mkdir()
    async with shown([w.Menu("Sub", [w.FilePicker("Files", tmp_path, print)])]) as ui:
        await ui.press(*spell("ok ok ok"))
        for title in ("Inner", "Files", "Sub", "Test", "Test"):
            assert lines(ui)[0] == title
            await ui.press(*spell("hold"))


@pytest.mark.parametrize(
    ("question", "script", "answer", "refusal"),
    [
        (lambda app: app.confirm("Sure?"), "next", True, False),
        (lambda app: app.choose("Pick", [1, 2, 3]), "next next previous", 2, None),
        (lambda app: app.ask_number("N", 5), "less", 4, None),
        (lambda app: app.ask_text("T"), "ok previous", "a", None),
    ],
)
async def test_a_dialog_is_refused_by_a_hold_and_answered_by_a_press(
    spell, question, script, answer, refusal
):
    answers = []

    async def ask():
        answers.append(await question(app))

    app = App(w.Menu("Home", [w.Action("Ask", ask)]))
    async with shown(app) as ui:
        await ui.press(*spell(f"ok {script} hold ok {script} ok"))
    assert answers == [refusal, answer]

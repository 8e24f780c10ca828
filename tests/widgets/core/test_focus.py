"""A key acts on what the user saw, however the program changes the widgets."""

import random

import anyio
import pytest

from monogfx import App
from monogfx.widgets import (
    Action,
    Button,
    Choice,
    Column,
    Label,
    Menu,
    Number,
    Screen,
    Tabs,
    TextField,
    Time,
    Toggle,
)
from tests.widgets.menu_bench import lines, selected_rows, shown

HOLDERS = {
    "menu": (lambda rows: Menu("", rows), "items"),
    "column": (Column, "children"),
}
in_both = pytest.mark.parametrize("holder", HOLDERS)


def hold(holder, rows):
    """A menu or column of the rows, and a function that replaces them."""
    make, attribute = HOLDERS[holder]
    widget = make(rows)
    return widget, lambda new: setattr(widget, attribute, new)


def noting(done, *labels, kind=Action):
    return [kind(label, lambda label=label: done.append(label)) for label in labels]


@in_both
@pytest.mark.parametrize("flag", ["visible", "enabled"])
@pytest.mark.parametrize("order", ["Pause Resume Abort", "Resume Pause Abort"])
@pytest.mark.parametrize("pause", [0, 2])
async def test_a_row_that_appears_in_the_focused_ones_place_takes_the_focus(
    holder, flag, order, pause
):
    done = []
    rows = dict(zip(order.split(), noting(done, *order.split()), strict=True))
    setattr(rows["Resume"], flag, False)
    async with shown(hold(holder, list(rows.values()))[0]) as ui:
        for goes, comes in (("Pause", "Resume"), ("Resume", "Pause")):
            await ui.press("ok")
            setattr(rows[goes], flag, False)
            if pause:
                await ui.wait(pause)
            setattr(rows[comes], flag, True)
        await ui.press("ok")
    assert done == ["Pause", "Resume", "Pause"]


@in_both
async def test_a_row_that_appears_after_the_users_next_key_leaves_the_focus_alone(holder):
    done = []
    pause, resume, abort = noting(done, "Pause", "Resume", "Abort")
    resume.visible = False
    async with shown(hold(holder, [pause, resume, abort])[0]) as ui:
        pause.visible = False
        await ui.press("ok")
        resume.visible = True
        await ui.press("ok")
    assert done == ["Abort", "Abort"]


@in_both
async def test_a_replaced_row_with_another_label_keeps_the_place(holder):
    done = []
    widget, replace = hold(holder, noting(done, "Info", "Pause", "Abort"))
    async with shown(widget) as ui:
        await ui.press("down")
        replace(noting(done, "New", "Info", "Resume", "Abort"))
        await ui.press("ok")
    assert done == ["Resume"]


@in_both
async def test_a_key_that_comes_before_the_frame_does_not_reach_the_neighbour(holder):
    done = []
    rows = noting(done, "Pause", "Abort")
    app = App(hold(holder, rows)[0])
    async with shown(app) as ui:
        rows[0].visible = False
        app.press("ok")
        assert done == []
        await ui.press("ok")
    assert done == ["Abort"]


async def test_keys_that_come_faster_than_frames_all_count():
    done = []
    app = App(Menu("", [Action("Other"), Menu("Inner", noting(done, "a", "b"))]))
    async with shown(app):
        for key in ("down", "ok", "down", "ok"):
            app.press(key)
    assert done == ["b"]


async def test_a_question_cannot_be_answered_before_it_shows():
    answers = []

    async def ask():
        asked = app.confirm("Erase?", default=True)
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(press_at_once)
            answers.append(await asked)

    async def press_at_once():
        app.press("ok")

    app = App(Label("Home"))
    async with shown(app) as ui:
        app.start(ask)
        await ui.settle()
        assert (answers, "Erase?" in ui.text()) == ([], True)
        await ui.press("ok")
    assert answers == [True]


EDITS = {
    "number": (lambda told: Number("It", 5, on_change=told), "ok cw", "cw ok", 7),
    "choice": (lambda told: Choice("It", [*"abc"], on_change=told), "ok cw", "cw ok", "c"),
    "digits": (
        lambda told: Number("It", 5, min=0, max=9, digits=True, on_change=told),
        "ok cw",
        "cw ok",
        7,
    ),
    "text": (
        lambda told: TextField("It", characters="x", on_change=told),
        "ok ok",
        "ok ccw ok",
        "xx",
    ),
}


@in_both
@pytest.mark.parametrize("edit", EDITS)
async def test_an_edit_goes_on_in_the_row_that_replaces_its_own(holder, edit):
    (make, start, finish, value), old, new = EDITS[edit], [], []
    widget, replace = hold(holder, [make(old.append), *noting(old, "Reboot")])
    async with shown(widget) as ui:
        await ui.press(start)
        replace([*noting(new, "First"), row := make(new.append), *noting(new, "Reboot")])
        await ui.press(finish)
    assert (old, new, row.value) == ([], [value], value)


@in_both
@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("how", ["removed", "hidden", "disabled"])
async def test_the_keys_of_an_edit_that_was_ended_reach_no_other_row(holder, edit, how):
    (make, start, _, _), done = EDITS[edit], []
    row, others = make(done.append), noting(done, "Reboot", "Erase")
    widget, replace = hold(holder, [row, *others])
    async with shown(widget) as ui:
        await ui.press(start)
        if how == "removed":
            replace(others)
        else:
            setattr(row, "visible" if how == "hidden" else "enabled", False)
        await ui.press("wait:2 cw wait:2 cw")
        assert selected_rows(ui) == set()
        # Each letter of a text takes an ok.
        await ui.press("ok ok ok back" if edit == "text" else "ok")
        assert done == []
        await ui.press("ok")
    assert done == ["Reboot"]


@pytest.mark.parametrize(
    ("row", "start", "rest"),
    [
        (lambda: Time("It", seconds=True), "ok cw ok", "cw ok cw ok"),
        (lambda: Number("It", 5, min=0, max=999, digits="inline"), "ok", "ok cw ok ok"),
        (lambda: Number("It", 5), "ok cw", "cw ok"),
    ],
    ids=["dialog", "digits", "number"],
)
@pytest.mark.parametrize("how", ["hidden", "home", "dismissed", "focus", "page"])
async def test_a_cancelled_edit_keeps_as_many_oks_as_it_had_left(row, start, rest, how):
    done, row = [], row()
    if how in ("home", "dismissed"):
        screen = Screen(Menu("", [row]))
        app = App(Menu("", noting(done, "Reboot")), on_start=lambda: app.push(screen))
    else:
        (reboot,) = noting(done, "Reboot")
        tabs = Tabs([row, reboot], style="none")
        app = App(screen := Screen(tabs if how == "page" else Column([row, reboot])))
        screen.focus(row)
    async with shown(app) as ui:
        await ui.press(start)
        match how:
            case "hidden":
                row.visible = False
            case "home":
                app.home()
            case "dismissed":
                screen.dismiss()
            case "focus":
                screen.focus(reboot)
            case "page":
                tabs.value = 1
        await ui.press(rest)
        assert done == []
        await ui.press("ok")
    assert done == ["Reboot"]


async def test_the_rest_of_a_pin_that_timed_out_reaches_no_row():
    async def ask():
        with anyio.move_on_after(1):
            await app.ask_pin("PIN")

    done = []
    app = App(Menu("", noting(done, "Reboot")), on_start=ask)
    async with shown(app) as ui:
        await ui.press("ok wait:1.5 ok ok ok")
        assert done == []
        await ui.press("ok")
    assert done == ["Reboot"]


async def test_keys_work_again_after_a_pause():
    done = []
    menu = Menu("", [Number("Speed"), *noting(done, "Reboot")])
    async with shown(menu) as ui:
        await ui.press("ok")
        del menu.items[0]
        await ui.press("wait:3.1")
        assert selected_rows(ui)
        await ui.press("ok")
    assert done == ["Reboot"]


async def test_an_edit_does_not_jump_between_rows_of_one_name():
    done = []

    def fans(*numbers):
        return [Number("Speed", on_change=lambda _, n=n: done.append(n)) for n in numbers]

    menu = Menu("", fans(1, 2))
    async with shown(menu) as ui:
        await ui.press("down ok up")
        menu.items = fans(1, 2)
        await ui.press("ok ok up")
        menu.items = fans(1)
        await ui.press("ok")
    assert done == [2]


async def test_an_option_that_went_unseen_is_not_replaced_by_another_at_ok():
    done = []
    row = Choice("Output", ["hdmi", "usb", "jack"], on_change=done.append)
    app = App(Menu("", [row]))
    async with shown(app) as ui:
        await ui.press("ok up")
        row.options = ["jack", "hdmi"]
        app.press("ok")
        await ui.settle()
        assert (done, lines(ui)) == ([], ["Output hdmi"])


async def test_a_button_made_anew_cannot_start_its_work_twice():
    starts = []

    async def work():
        starts.append(1)
        await anyio.sleep(5)

    screen = Screen(Button("Go", work))
    async with shown(screen) as ui:
        await ui.press("ok")
        screen.body = Button("Go", work)
        await ui.press("ok wait:5 ok")
    assert starts == [1, 1]


def focused_label(ui):
    """The label that the glass shows in the selection, or in the frame of an edit."""
    pixels = ui.bitmap().to_array()
    for number, line in enumerate(lines(ui)):
        if pixels[16 * number + 8, 0]:
            return line.split()[0]
    return None


@in_both
@pytest.mark.parametrize("seed", range(12))
async def test_no_callback_runs_but_that_of_the_row_shown_as_focused(holder, seed):
    dice, ran, total = random.Random(seed), [], 0

    def make(label):
        def note(*_):
            ran.append(label)

        if label[0] == "A":
            return Action(label, note)
        if label[0] == "T":
            return Toggle(label, on_change=note)
        if label[0] == "N":
            return Number(label, on_change=note)
        return Choice(label, [1, 2, 3], on_change=note)

    def meddle():
        row, change = dice.choice(rows), dice.randrange(6)
        if change < 2:
            flag = ("visible", "enabled")[change]
            setattr(row, flag, not getattr(row, flag))
        elif change == 2 and isinstance(row, Choice):
            row.options = dice.sample(range(5), 3)
        else:
            if change == 3:
                rows[:] = [make(label) for label in dice.sample(labels, len(labels))]
            elif change == 4:
                rows[:] = [make(old.label) for old in rows]
            replace([row for row in rows if dice.random() < 0.8])

    labels = ["A1", "A2", "T1", "N1", "C1", "C2"][: 6 if holder == "menu" else 4]
    rows = [make(label) for label in labels]
    widget, replace = hold(holder, list(rows))
    app = App(widget)
    async with shown(app) as ui:
        for step in range(200):
            seen = focused_label(ui)
            for _ in range(dice.choice([0, 0, 1, 2])):
                meddle()
            if dice.random() < 0.5:
                await ui.wait(dice.choice([0, 0, 4]))
                seen = focused_label(ui)
            app.press(dice.choice(["ok", "ok", "ok", "up", "down", "cw", "back"]))
            await ui.settle()
            assert ran in ([], [seen]), f"step {step}"
            total += len(ran)
            ran.clear()
    assert total > 10

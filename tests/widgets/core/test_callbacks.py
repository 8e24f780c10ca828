"""Callbacks end in order, their errors are told, and timers do not multiply."""

import asyncio
import itertools
import logging
import time
import types

import anyio
import pytest

from monogfx import App
from monogfx.testing import drive
from monogfx.widgets import (
    Action,
    Button,
    Checkbox,
    Column,
    Label,
    Menu,
    Number,
    Readout,
    Screen,
    Submenu,
    Tabs,
    Widget,
)
from monogfx.widgets.core import runner
from tests.widgets.menu_bench import shown


@pytest.mark.parametrize(
    ("make", "keys", "values"),
    [
        (lambda told: Tabs([Label(c) for c in "abc"], on_change=told), "right right", [1, 2]),
        (lambda told: Checkbox("On", on_change=told), "ok ok", [True, False]),
        (lambda told: Number("Z", live=True, on_change=told), "ok cw cw", [1, 2]),
    ],
)
async def test_a_slow_callback_is_not_overtaken_by_the_next(make, keys, values):
    ended, delays = [], [2, 0.1]

    async def told(value):
        await anyio.sleep(delays.pop(0))
        ended.append(value)

    async with shown(make(told)) as ui:
        await ui.press(keys, "wait:5")
    assert ended == values


@pytest.fixture
def block(monkeypatch):
    """A function that seems to take so many seconds."""
    lost = [0.0]
    clock = types.SimpleNamespace(monotonic=lambda: time.monotonic() + lost[0])
    monkeypatch.setattr(runner, "time", clock)
    return lambda seconds: lost.__setitem__(0, lost[0] + seconds)


def ticking(work):
    screen = Screen()
    screen.every(1, work)
    return screen


USES = {
    "action": lambda work: Action("Go", work),
    "submenu": lambda work: Submenu("Go", work),
    "key": lambda work: Screen(keys={"ok": work}),
    "read-out": lambda work: Readout("Go", work),
    "timer": ticking,
}


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("kind", ["plain", "async"])
async def test_a_callback_that_blocks_is_named_once(use, kind, block, caplog):
    def dispense():
        block(60)

    async def dispense_later():
        await anyio.sleep(0.1)
        block(60)

    async with shown(USES[use](dispense if kind == "plain" else dispense_later)) as ui:
        await ui.press("ok wait:1 ok wait:1")
    (record,) = caplog.records
    assert "dispense" in record.message
    assert "test_callbacks.py" in record.message


async def test_a_callback_that_only_waits_is_not_named(block, caplog):
    async with shown(Action("Go", lambda: anyio.sleep(5))) as ui:
        await ui.press("ok")
        block(60)
        await ui.wait(6)
    assert "sleep" not in caplog.text


class Flaky(Widget):
    failure = None

    def draw(self, canvas):
        failure, self.failure = self.failure, None
        if failure:
            raise failure


@pytest.mark.parametrize("error", [OSError("sensor"), asyncio.CancelledError()])
@pytest.mark.parametrize("wrap", [lambda w: w, lambda w: Column([Label("a"), w])])
async def test_an_error_that_happens_in_one_repaint_only_is_reported(error, wrap):
    flaky = Flaky()
    async with drive(App(wrap(flaky))) as ui:
        flaky.failure = error
        await ui.settle()
        assert len(ui.errors) == 1


async def test_a_changed_label_is_repainted_alone_and_without_error():
    class Counting(Widget):
        _draws = 0

        def draw(self, canvas):
            self._draws += 1

    label, neighbour = Label("1", size=12), Counting()
    async with shown(Column([label, neighbour])) as ui:
        before, draws = ui.bitmap(), neighbour._draws
        label.text = "2"
        await ui.settle()
        assert (neighbour._draws, ui.errors) == (draws, [])
        assert before != ui.bitmap()


async def test_two_sources_that_fail_alike_are_both_reported():
    def failing():
        def work():
            raise TimeoutError

        return work

    app = App(Label("x"))
    async with drive(app) as ui:
        app.start(failing())
        app.start(failing())
        await ui.settle()
        assert len(ui.errors) == 2


async def test_a_timer_that_fails_in_new_words_is_logged_now_and_then(caplog):
    count = itertools.count()

    def read():
        raise OSError(f"attempt {next(count)}")

    app = App(Label("x"))
    app.every(10, read)
    async with drive(app, reinit_every=0) as ui:
        await ui.wait(1000)
    assert [record.message.endswith("failed") for record in caplog.records] == [True] + [False] * 3
    assert "29 times" in caplog.records[1].message


async def test_functions_made_anew_for_each_call_cannot_flood_the_log(caplog):
    app = App(Label("x"))
    async with drive(app) as ui:
        for number in range(100):
            app.post(lambda number=number: number / 0)
        await ui.settle()
    assert 0 < sum(record.levelno == logging.ERROR for record in caplog.records) < 10


async def test_a_task_that_is_cancelled_by_its_handle_ends_alone():
    handles, ticks = [], []

    async def work():
        handles.append(asyncio.current_task())
        await anyio.sleep_forever()

    app = App(Action("Go", work))
    app.start(work)
    app.every(1, lambda: ticks.append(1))
    async with drive(app) as ui:
        await ui.press("ok")
        for handle in handles:
            handle.cancel()
        await ui.press("wait:3 ok")
        assert (len(ticks), len(handles)) == (4, 3)


async def test_a_cancellation_in_a_plain_callback_is_an_error_and_no_more():
    def result():
        raise asyncio.CancelledError

    app = App(Label("x"))
    async with drive(app) as ui:
        app.post(result)
        await ui.press("ok")
        assert ([str(e) for e in ui.errors], ui.text()) == (["an awaited task was cancelled"], "x")


@pytest.mark.parametrize("anew", [False, True])
async def test_a_readout_has_one_poller_however_often_its_function_is_assigned(anew):
    reads = []

    def read():
        reads.append(1)

    row = Readout("Heat", read)
    again = Action("Again", lambda: setattr(row, "value", (lambda: read()) if anew else read))
    async with shown([again, row]) as ui:
        await ui.press("ok " * 20)
        reads.clear()
        await ui.wait(10)
    assert len(reads) == 10


@pytest.mark.parametrize(("method", "calls"), [("after", 1), ("every", 3)])
async def test_a_timer_added_before_each_opening_does_not_multiply(method, calls):
    fired, screen, app = [], Screen(), App(Label("Home"))
    async with shown(app) as ui:
        for _ in range(3):
            fired.clear()
            getattr(screen, method)(1, lambda: fired.append(1))
            app.push(screen)
            await ui.press("wait:2.5 back")
            assert len(fired) == calls


async def test_a_timer_added_after_its_screen_closed_fires_at_one_opening_only():
    fired = []

    async def save():
        await anyio.sleep(2)
        screen.after(1, lambda: fired.append(1))

    screen = Screen(Button("Save", save))
    async with shown([Submenu("Edit", screen)]) as ui:
        await ui.press("ok ok back wait:5", *["ok wait:2 back"] * 3)
    assert fired == [1]


@pytest.mark.parametrize("kind", ["plain", "async"])
async def test_a_submenus_function_may_open_nothing(kind):
    target = (lambda: None) if kind == "plain" else lambda: anyio.sleep(0)
    async with shown(Menu("Home", [Submenu("Service", target)])) as ui:
        await ui.press("ok")
        assert ui.text() == "Home\nService"


async def test_the_work_of_a_row_runs_while_its_menu_is_open():
    events = []

    class Worker(Action):
        async def run(self):
            events.append("start")
            try:
                await anyio.sleep_forever()
            finally:
                events.append("end")

    async with shown([Menu("Inner", [Worker("Row")])]) as ui:
        await ui.press("ok down up back")
        assert events == ["start", "end"]

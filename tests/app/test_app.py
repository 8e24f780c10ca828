import logging

import anyio
import pytest

from monogfx import App, ArgumentError, Key, KeyEvent, MonogfxError, Stroke
from monogfx.testing import drive
from monogfx.widgets import Screen, Widget
from tests.app.probes import Passive, Probe


async def test_assigning_repaints_once_however_often_it_is_done():
    probe = Probe("before")
    async with drive(App(probe)) as ui:
        draws, before = probe.draws, ui.bitmap()
        for number in range(100):
            probe.text = f"after {number}"
        await ui.settle()
        assert probe.draws == draws + 1
        assert ui.text() == "after 99"
        assert before != ui.bitmap() == ui.redrawn()


async def test_assigning_the_same_value_draws_nothing():
    probe = Probe("same")
    async with drive(App(probe)) as ui:
        draws = probe.draws
        probe.text = "same"
        await ui.press("left")
        assert (probe.draws, ui.bytes_sent) == (draws, 0)


async def test_an_idle_app_draws_and_sends_nothing():
    probe = Probe()
    async with drive(App(probe), reinit_every=0) as ui:
        draws = probe.draws
        await ui.wait(3600)
        assert (probe.draws, ui.bytes_sent) == (draws, 0)


async def test_a_screen_hands_its_result_to_whoever_shows_it():
    results = []
    question = Screen(Passive("question"), keys={"ok": lambda: question.dismiss(42)})

    async def ask():
        results.append(await app.show(question))

    app = App(Screen(Passive("home"), keys={"ok": ask}))
    async with drive(app) as ui:
        await ui.press("ok")
        assert ui.text() == "question"
        await ui.press("ok", "ok", "back")
        assert results == [42, None]
        assert ui.text() == "home"


async def test_a_held_ok_goes_back_and_a_held_back_goes_home():
    app = App(Probe("home"))
    async with drive(app) as ui:
        for name in "abc":
            app.push(Probe(name))
        await ui.press("hold:ok")
        assert ui.text() == "b"
        await ui.press("hold:back")
        assert ui.text() == "home"
        await ui.press("back")
        assert (ui.text(), ui.bytes_sent) == ("home", 0)


async def test_a_held_key_belongs_to_the_screen_that_saw_the_press():
    second = Probe()
    app = App(Screen(Passive(), keys={"right": lambda: app.push(second)}))
    async with drive(app) as ui:
        await ui.press("hold:right")
        assert second.keys == []
        await ui.press("right", KeyEvent(Key.RIGHT, Stroke.REPEAT))
        assert second.keys == [Key.RIGHT, Key.RIGHT]


async def test_timers_and_tasks_end_with_their_screen():
    events = []

    class Worker(Probe):
        async def run(self):
            try:
                await anyio.sleep_forever()
            finally:
                events.append("ended")

    screen = Screen(Worker())
    screen.every(1, lambda: events.append("tick"))
    screen.after(10, lambda: events.append("late"))
    app = App(Probe())
    async with drive(app) as ui:
        for _ in range(2):
            events.clear()
            app.push(screen)
            await ui.wait(2.5)
            await ui.press("back")
            await ui.wait(60)
            assert events == ["tick"] * 3 + ["ended"]


async def test_a_cancelled_timer_stays_stopped():
    ticks = []
    app = App(Probe())
    timer = app.every(1, lambda: ticks.append(1))
    async with drive(app) as ui:
        await ui.wait(2)
        timer.cancel()
        await ui.wait(5)
    async with drive(app) as ui:
        await ui.wait(5)
    assert len(ticks) == 3


async def test_a_slow_callback_outlives_its_screen_and_cannot_start_twice():
    events = []

    async def slow():
        events.append("start")
        await anyio.sleep(10)
        events.append("end")

    app = App(Probe("home"))
    async with drive(app) as ui:
        app.push(Screen(Passive(), keys={"ok": slow}))
        await ui.press("ok", "ok", "back")
        assert ui.text() == "home"
        await ui.wait(10)
        assert events == ["start", "end"]


@pytest.mark.parametrize("kind", ["plain", "async"])
async def test_a_callback_that_raises_is_shown_and_logged_and_the_ui_goes_on(kind, caplog):
    def plain():
        raise OSError("pump is stuck")

    async def later():
        plain()

    app = App(Screen(Passive("home"), keys={"ok": plain if kind == "plain" else later}))
    async with drive(app) as ui:
        await ui.press("ok")
        assert "pump is stuck" in ui.text()
        assert [type(error) for error in ui.errors] == [OSError]
        assert caplog.records[-1].exc_info[1] is ui.errors[0]
        await ui.press("back")
        assert ui.text() == "home"


async def test_a_failing_timer_goes_on_without_flooding_the_log_or_taking_the_keys(caplog):
    calls, probe = [], Probe()
    app = App(probe)
    app.every(1, lambda: calls.append(1) or 1 / 0)
    async with drive(app) as ui:
        assert "division by zero" in ui.text()
        await ui.press("down")
        await ui.wait(100)
        assert (len(calls), probe.keys, ui.text()) == (101, [Key.DOWN], "probe")
        assert sum(record.levelno == logging.ERROR for record in caplog.records) == 1


async def test_a_widget_whose_draw_raises_does_not_end_the_app():
    class Fragile(Probe):
        def draw(self, canvas):
            canvas.text((0, 0), self.text.upper())

    widget = Fragile("good")
    async with drive(App(widget)) as ui:
        widget.text = None
        await ui.settle()
        assert [type(error) for error in ui.errors] == [AttributeError]
        widget.text = "again"
        await ui.wait(10)
        assert ui.text() == "AGAIN"
        assert ui.bitmap() == ui.redrawn()


async def test_an_animation_rests_while_it_is_covered_or_asleep():
    class Blinker(Widget):
        steps = 0

        def draw(self, canvas):
            canvas.text((0, 0), str(self.steps))
            self.animate(1, lambda: setattr(self, "steps", self.steps + 1))

    blinker = Blinker()
    app = App(blinker)
    async with drive(app) as ui:
        await ui.wait(3)
        assert blinker.steps == 3
        app.push(Probe())
        await ui.wait(100)
        await ui.press("back")
        app.display.asleep = True
        await ui.wait(100)
        assert blinker.steps == 5
        await ui.press("ok")
        assert ui.text() == "5"
        assert ui.bitmap() == ui.redrawn()


async def test_a_toast_goes_away_and_leaves_the_screen_whole():
    probe = Probe()
    app = App(probe)
    async with drive(app) as ui:
        app.toast("first")
        await ui.wait(1.5)
        app.toast("second")
        probe.text = "changed"
        await ui.wait(1.5)
        assert ui.text() == "changed\nsecond"
        assert ui.bitmap() == ui.redrawn()
        await ui.wait(1)
        assert ui.text() == "changed"
        assert ui.bitmap() == ui.redrawn()


async def test_turning_the_display_lays_the_screen_out_anew():
    probe = Probe()
    app = App(probe)
    async with drive(app) as ui:
        assert not probe.theme.compact
        app.display.rotation = 90
        await ui.settle()
        assert probe.theme.compact
        assert ui.bitmap().size == (64, 128)
        assert ui.bitmap() == ui.redrawn()


async def test_misuse_is_named():
    with pytest.raises(ArgumentError, match="shows a widget"):
        App(["not", "a", "widget"])
    with pytest.raises(ArgumentError, match="unknown theme"):
        App(Probe(), theme="cosy")
    with pytest.raises(ArgumentError, match="sleep_after"):
        App(Probe(), sleep_after=-1)
    app = App(Probe())
    with pytest.raises(MonogfxError, match="not running"):
        app.toast("early")
    with pytest.raises(ArgumentError, match="did you mean 'rotation'"):
        await app.serve("emulator", rotate=90)
    async with drive(app) as ui:
        with pytest.raises(MonogfxError, match="already running"):
            await app.serve("emulator")
        with pytest.raises(ArgumentError, match="unknown key 'enter'"):
            await ui.press("enter")


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: App(None), "shows a widget"),
        (lambda: App(Probe(), settings=True), "path of a file"),
        (lambda: App(Probe(), on_start="start"), "a function is needed"),
        (lambda: App(Probe(), home_after="5"), "home_after is a number"),
        (lambda: App(Probe(), dim_level=None), "dim_level is from 0 to 1"),
        (lambda: App(Probe()).every(print, 1), "an interval is a number"),
        (lambda: App(Probe()).every(1, None), "a function is needed"),
        (lambda: App(Probe()).start(None), "a function is needed"),
        (lambda: App(Probe()).post(None), "a function is needed"),
        (lambda: Screen().after("1", print), "a delay is a number"),
    ],
)
def test_a_wrong_argument_is_refused_where_it_is_given(mistake, cause):
    with pytest.raises(ArgumentError, match=cause):
        mistake()

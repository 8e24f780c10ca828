"""Where a key goes: the widget, its screen, the app, and then back and home."""

import anyio
import pytest

from monogfx import App, Key, KeyEvent, Stroke
from monogfx.testing import drive
from monogfx.widgets import Action, Label, Menu, Number, Screen, TextField
from tests.app.probes import Probe
from tests.widgets.menu_bench import shown


def noting(done, *names, mark=""):
    return {name: lambda name=name: done.append(mark + name) for name in names}


@pytest.mark.parametrize("key", ["f1", "f12", "cw2", "hold:f2", "hold:up", "release:f3"])
async def test_an_apps_key_works_in_menus_edits_and_dialogs(key):
    done = []
    rows = [Number("N"), TextField("Text"), Action("Ask", lambda: app.confirm("Sure?"))]
    app = App(Menu("", [Menu("Deep", rows)]), keys=noting(done, key))
    async with shown(app) as ui:
        for way in ("", "ok", "ok", "ok down ok", "back down ok"):
            await ui.press(way, key)
        assert "Sure?" in ui.text()
    assert done == [key] * 5


async def test_the_widget_comes_before_its_screen_and_that_before_the_app():
    done = []
    screen = Screen(Action("Go", lambda: done.append("row")), keys=noting(done, "ok", "f1"))
    async with shown(App(screen, keys=noting(done, "ok", "f1", "f2", "up", mark="app "))) as ui:
        await ui.press("ok f1 f2 up")
    assert done == ["row", "f1", "app f2", "app up"]


async def test_back_closes_a_screen_before_the_app_gets_it():
    done = []
    async with shown(App(Menu("", [Menu("Deep")]), keys=noting(done, "back"))) as ui:
        await ui.press("ok back")
        assert (done, ui.text()) == ([], "Deep")
        await ui.press("back")
    assert done == ["back"]


@pytest.mark.parametrize("guard", ["binding", "modal", "progress"])
async def test_holding_back_in_a_dialog_stops_at_a_screen_that_guards(guard):
    async def work():
        async with app.progress("Guard", cancellable=False):
            await anyio.sleep_forever()

    app = App(Label("Home"))
    async with shown(app) as ui:
        app.push(Label("Between"))
        if guard == "progress":
            app.start(work)
        else:
            options = {"modal": True} if guard == "modal" else {"keys": {"hold:back": lambda: None}}
            app.push(Screen(Label("Guard"), **options))
        await ui.settle()
        app.start(app.ask_text, "PIN")
        await ui.press("hold:back hold:back")
        assert "Guard" in ui.text()


async def test_only_dismiss_closes_a_modal_screen_and_no_key_of_the_app_reaches_through():
    done, alarm = [], Screen(Label("Alarm"), modal=True)
    app = App(Label("Home"), keys=noting(done, "f1"), home_after=10)
    async with shown(app) as ui:
        app.push(Label("Between"))
        app.push(alarm)
        app.back()
        app.home()
        app.start(app.alert, "Above")
        await ui.press("f1 ok f1 back hold:ok hold:back wait:20")
        assert (app.top, done) == (alarm, [])
        alarm.dismiss()
        await ui.press("f1")
        assert (ui.text(), done) == ("Between", ["f1"])


async def test_a_key_comes_up_only_once():
    done = []
    async with shown(App(Screen(keys=noting(done, "up", "release:up", "f1")))) as ui:
        await ui.press("up", "f1", "release:up")
        await ui.press("release:up")
    assert done == ["up", "f1", "release:up"]


async def test_a_release_goes_to_the_screen_that_saw_the_press():
    done, probe = [], Probe()
    app = App(Screen(keys=noting(done, "up", "release:up")))
    async with shown(app) as ui:
        await ui.press(KeyEvent(Key.UP))
        app.push(probe)
        await ui.press(KeyEvent(Key.UP, Stroke.RELEASE))
    assert (done, probe.keys) == (["up", "release:up"], [])


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_a_release_comes_after_the_start_of_its_press_and_can_end_it(backend):
    events = []

    async def jog():
        events.append("start")
        while "stop" not in events:
            await anyio.sleep(0.1)

    app = App(Screen(keys={"up": jog, "release:up": lambda: events.append("stop")}))

    async def main():
        async with drive(app) as ui:
            for _ in range(10):
                events.clear()
                app.press("up")
                app.press("release:up")
                await ui.wait(1)
                assert events == ["start", "stop"]

    anyio.run(main, backend=backend)


async def test_a_screen_is_told_when_it_comes_to_the_top_and_leaves_it():
    events = []

    def screen(name):
        told = noting(events, f"show {name}", f"hide {name}").values()
        return Screen(Label(name), **dict(zip(("on_show", "on_hide"), told, strict=True)))

    app = App(home := screen("home"))
    assert app.top is home
    async with shown(app) as ui:
        app.push(screen("a"))
        app.push(screen("b"))
        await ui.press("hold:back")
    assert ", ".join(events) == (
        "show home, hide home, show a, hide a, show b, hide b, show home, hide home"
    )


async def test_a_timer_from_on_show_does_not_multiply():
    ticks = []
    screen = Screen(Label("a"), on_show=lambda: screen.every(1, lambda: ticks.append(1)))
    app = App(screen)
    async with shown(app) as ui:
        for _ in range(3):
            app.push(Label("b"))
            await ui.press("back")
        ticks.clear()
        await ui.wait(10.5)
    assert len(ticks) == 10


async def test_a_subclass_keeps_its_own_method_of_a_hooks_name():
    events = []

    class Page(Screen):
        def on_show(self):
            events.append("own")

    page = Page(Label("a"), on_show=lambda: events.append("given"))
    async with shown(App(page)):
        page.on_show()
    assert events == ["given", "own"]


async def test_a_binding_that_no_input_can_fire_gets_one_warning(caplog):
    def visit():
        for _ in range(2):
            app.push(Screen(keys={"hold:f2": print}))
        app.exit()

    app = App(Label("x"), keys={"f1": print}, on_start=visit)
    await app.serve("emulator")
    assert [record.message.split()[0] for record in caplog.records] == ["'f1'", "'hold:f2'"]

import asyncio
import itertools
import threading
import time

import anyio
import pytest

from monogfx import App, Key, KeyEvent, MonogfxError
from monogfx import widgets as w
from monogfx.testing import drive
from tests.app.probes import Probe


async def test_four_threads_post_updates_in_order_and_the_last_state_shows():
    probe, seen, loop_thread = Probe(), [], threading.get_ident()
    app = App(probe)

    def update(thread, number):
        assert threading.get_ident() == loop_thread
        seen.append((thread, number))
        probe.text = f"{len(seen)} updates"

    def work(thread):
        for number in range(200):
            app.post(update, thread, number)

    app.post(update, "early", 0)
    async with drive(app) as ui:
        async with anyio.create_task_group() as tasks:
            for thread in range(4):
                tasks.start_soon(anyio.to_thread.run_sync, work, thread)
        await ui.settle()
        assert (ui.text(), ui.errors) == ("801 updates", [])
        assert ui.bitmap() == ui.redrawn()
    assert [number for thread, number in seen if thread == 2] == list(range(200))


def from_a_thread(function, *arguments):
    thread = threading.Thread(target=function, args=arguments)
    thread.start()
    thread.join()


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_a_thread_can_post_the_apps_own_methods(backend):
    probe = Probe()
    app = App(probe, sleep_after=5)

    async def main():
        async with drive(app) as ui:
            await ui.wait(6)
            from_a_thread(app.post, app.wake)
            from_a_thread(app.post, app.press, "up")
            from_a_thread(app.post, app.alert, "Leak")
            from_a_thread(app.post, app.toast, "Closing")
            await ui.settle()
            assert (ui.errors, probe.keys) == ([], [Key.UP])
            assert {"Leak", "Closing"} <= set(ui.text().split())

    anyio.run(main, backend=backend)


async def test_a_call_from_another_thread_is_told_to_post():
    app = App(Probe())
    async with drive(app):
        with pytest.raises(MonogfxError, match=r"through app\.post"):
            await anyio.to_thread.run_sync(app.push, Probe())
        assert await anyio.to_thread.run_sync(lambda: app.display.width) == 128


async def test_an_input_can_emit_from_a_thread_or_a_bare_callback():
    class Buttons:
        def open(self): ...

        def close(self): ...

        async def run(self, emit):
            loop = asyncio.get_running_loop()
            await anyio.sleep(1)
            from_a_thread(emit, KeyEvent(Key.UP))
            from_a_thread(loop.call_soon_threadsafe, emit, KeyEvent(Key.DOWN))

    probe = Probe()
    async with drive(App(probe, sleep_after=60), inputs=[Buttons()]) as ui:
        await ui.wait(2)
        assert (ui.errors, probe.keys) == ([], [Key.UP, Key.DOWN])


NEEDS_THE_APPS_THREAD = {
    "start": lambda app, menu: app.start(print),
    "every": lambda app, menu: app.every(1, print),
    "after": lambda app, menu: menu.screen.after(1, print),
    "dismiss": lambda app, menu: menu.screen.dismiss(),
    "reload": lambda app, menu: menu.reload(),
    "cancel": lambda app, menu: menu.timer.cancel(),
    "toast": lambda app, menu: app.toast("x"),
    "reset": lambda app, menu: app.reset_settings(),
}


@pytest.mark.parametrize("method", NEEDS_THE_APPS_THREAD)
async def test_a_method_that_needs_the_apps_thread_says_so(method):
    menu = w.Menu("", list)
    app = App(menu)
    menu.timer = app.every(1, int)
    async with drive(app):
        with pytest.raises(MonogfxError, match=r"app\.post"):
            await anyio.to_thread.run_sync(NEEDS_THE_APPS_THREAD[method], app, menu)


async def test_any_attribute_can_be_assigned_from_any_thread_while_keys_come(tmp_path):
    choice = w.Choice("Choice", [0], save_as="choice")
    number = w.Number("Number", save_as="number")
    readout, label = w.Readout("Readout"), w.Label()
    menu = w.Menu("", [choice, number, readout])
    column = w.Column([label, menu])
    screen = w.Screen(column)
    app = App(screen, settings=tmp_path / "settings.toml")

    def assign():
        for n in range(1500):
            choice.options, number.max, number.value = range(n, n + 3), n + 1, n
            readout.value = n if n % 2 else int
            label.text = str(n) if n % 3 else str
            menu.items = [choice, number, readout][n % 2 :] if n % 5 else lambda: [number]
            number.visible, screen.title, screen.keep_awake = n % 7 > 0, "T" * (n % 2), n % 2 > 0
            column.children = [label, menu][:: 1 if n % 11 else -1]
            assert menu.current in (choice, number, readout, None)
            time.sleep(0)
        menu.items, label.text = [readout], "done"

    thread = threading.Thread(target=assign)
    async with drive(app) as ui:
        thread.start()
        for key in itertools.cycle(["ok", "up", "down", "ok", "down"]):
            if not thread.is_alive():
                break
            app.press(key)
            await anyio.sleep(0)
        await ui.settle()
        assert (ui.errors, ui.bitmap()) == ([], ui.redrawn())
        assert {"done", "Readout 1499"} <= set(ui.text().splitlines())


async def test_a_call_that_posts_itself_lets_other_tasks_run():
    calls, seen = [], []

    def again():
        calls.append(1)
        if len(calls) < 50:
            app.post(again)

    async def other():
        while len(calls) < 50:
            seen.append(len(calls))
            await anyio.sleep(0)

    app = App(Probe())
    async with drive(app) as ui:
        app.start(other)
        app.post(again)
        await ui.settle()
    assert len(set(seen)) > 10

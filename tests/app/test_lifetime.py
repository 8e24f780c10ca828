import asyncio
import subprocess
import sys
import threading
import time

import anyio
import pytest

from monogfx import App, Key, MonogfxError
from monogfx.hal import Emulator, load_panel
from monogfx.tasks import background
from monogfx.testing import drive
from monogfx.widgets import Menu, Readout, Screen
from tests.app.probes import Passive, Probe


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
@pytest.mark.parametrize("ending", ["exit", "cancel", "sys.exit"])
def test_serve_powers_the_panel_down_however_it_ends(backend, ending):
    emulator, started, shown = Emulator(load_panel("st7567-128x64")), [], []
    app = App(
        Screen(Passive(), keys={"ok": lambda: sys.exit(3)}), on_start=lambda: started.append(1)
    )

    async def steer(scope):
        await anyio.wait_all_tasks_blocked()
        await app.display.flush()
        shown.append(emulator.glass().to_array().any())
        {"exit": app.exit, "cancel": scope.cancel, "sys.exit": lambda: app.press("ok")}[ending]()

    async def main():
        async with background() as tasks:
            with anyio.CancelScope() as scope:
                tasks.start_soon(steer, scope)
                await app.serve(emulator)

    if ending == "sys.exit":
        with pytest.raises(SystemExit, match="3"):
            anyio.run(main, backend=backend)
    else:
        anyio.run(main, backend=backend)
    assert (started, shown) == ([1], [True])
    assert not emulator.glass().to_array().any()
    assert not emulator.violations


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_ending_the_app_is_no_answer_to_an_open_dialog(backend):
    steps = []

    async def ask():
        try:
            steps.append(await app.confirm("Keep the data?"))
        finally:
            steps.append("ended")

    async def main():
        async with drive(app) as ui:
            await ui.press("ok")

    app = App(Screen(Passive(), keys={"ok": ask}))
    anyio.run(main, backend=backend)
    assert steps == ["ended"]


@pytest.mark.parametrize("when", ["before", "while it starts"])
async def test_an_early_exit_is_not_lost(when):
    app = App(Probe())
    if when == "before":
        app.exit()
    else:
        asyncio.get_running_loop().call_soon(app.exit)
    with anyio.fail_after(10):
        await app.serve("emulator")


async def test_an_exit_does_not_carry_over_to_the_next_run():
    probe = Probe()
    app = App(probe)
    async with drive(app):
        app.exit()
    app.exit()
    async with drive(app) as ui:
        await ui.press("up")
    assert probe.keys == [Key.UP]


async def test_a_second_start_is_refused_while_the_first_is_under_way():
    app = App(Probe())
    async with background() as tasks:
        tasks.start_soon(app.serve, "emulator")
        await anyio.sleep(0)
        with pytest.raises(MonogfxError, match="already running"):
            await app.serve("emulator")


async def test_a_callback_can_use_the_app_as_it_cleans_up_at_the_end():
    async def flash():
        app.display.invert = True
        try:
            await anyio.sleep_forever()
        finally:
            app.display.invert = False
            app.toast("Stopped")
            app.push(summary)

    summary = Screen(Probe("summary"))
    app = App(Screen(Passive(), keys={"ok": flash}))
    for _ in range(2):
        async with drive(app) as ui:
            await ui.press("ok")
        assert ui.errors == []


async def await_a_cancelled_task():
    other = asyncio.create_task(asyncio.sleep(10))
    other.cancel()
    await other


async def exit_in_a_group():
    raise BaseExceptionGroup("workers", [ValueError(), BaseExceptionGroup("", [SystemExit(3)])])


USES = {
    "callback": lambda app, work: app.post(work),
    "task": lambda app, work: app.start(work),
    "timer": lambda app, work: app.every(5, work),
    "read-out": lambda app, work: app.push(Readout("Level", work)),
    "menu": lambda app, work: app.push(Menu("List", work)),
}


@pytest.mark.parametrize("use", USES)
async def test_the_cancellation_of_an_awaited_task_does_not_end_the_app(use):
    app, errors = App(Probe()), []
    async with drive(app) as ui:
        USES[use](app, await_a_cancelled_task)
        await ui.wait(0.5)
        errors = [str(error) for error in ui.errors]
    assert errors == ["an awaited task was cancelled"]


@pytest.mark.parametrize("use", USES)
async def test_an_exit_inside_an_exception_group_is_an_exit(use):
    app = App(Probe(), on_start=lambda: USES[use](app, exit_in_a_group) and None)
    with pytest.raises(SystemExit, match="3"):
        await app.serve("emulator")


async def test_a_thread_that_notices_the_apps_end_is_no_error(caplog):
    def work():
        started.set()
        while True:
            anyio.from_thread.check_cancelled()
            time.sleep(0.001)

    async def stop():
        await anyio.to_thread.run_sync(started.wait)
        app.exit()

    app, started = App(Probe()), threading.Event()
    app.start(anyio.to_thread.run_sync, work)
    app.start(stop)
    await app.serve("emulator")
    assert caplog.text == ""


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
@pytest.mark.parametrize("ending", ["exit", "cancel"])
@pytest.mark.parametrize("who", ["task", "on_stop", "async on_stop"])
def test_last_words_reach_the_glass(backend, ending, who):
    def last_picture(text):
        emulator, probe = Emulator(load_panel("st7567-128x64")), Probe(text)

        def say():
            probe.text = "Stopped"

        async def say_later():
            await anyio.sleep(0.01)
            say()

        async def work(scope):
            try:
                await app.display.flush()
                app.exit() if ending == "exit" else scope.cancel()
                await anyio.sleep_forever()
            finally:
                if who == "task":
                    say()

        async def main():
            with anyio.CancelScope() as scope:
                app.start(work, scope)
                await app.serve(emulator, on_exit="keep")

        app = App(probe, on_stop={"on_stop": say, "async on_stop": say_later}.get(who))
        anyio.run(main, backend=backend)
        return emulator.glass()

    assert last_picture("Running") == last_picture("Stopped")
    assert last_picture("Running").to_array().any()


async def test_on_stop_can_show_a_screen_of_its_own_on_a_sleeping_display():
    app = App(Probe("home"), sleep_after=5, on_stop=lambda: app.push(Probe("Bye")))
    async with drive(App(Probe("Bye"))) as expected:
        picture = expected.bitmap()
    async with drive(app, on_exit="keep") as ui:
        await ui.wait(10)
    assert ui.emulator.glass() == picture


async def test_an_on_stop_that_fails_is_logged_and_the_panel_is_still_shut_down(caplog):
    async with drive(App(Probe(), on_stop=lambda: 1 / 0)) as ui:
        pass
    assert "ZeroDivisionError" in caplog.text
    assert not ui.emulator.glass().to_array().any()


STUCK = """
import time, anyio
from monogfx import App
from monogfx.widgets import Readout

async def read():
    print(flush=True)
    await anyio.to_thread.run_sync(time.sleep, 60)

App(Readout("Flow", read), on_stop=lambda: print("stopped", flush=True)).run("emulator")
"""


def test_a_stuck_thread_holds_up_neither_on_stop_nor_a_second_signal():
    with subprocess.Popen([sys.executable, "-c", STUCK], stdout=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            child.terminate()
            assert child.stdout.readline() == b"stopped\n"
            child.terminate()
            child.wait(30)
        finally:
            child.kill()

import asyncio
import threading

import anyio
import pytest

from monogfx import App, Key, KeyEvent, MonogfxError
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

"""However a program ends, and whatever is stuck, what was opened is closed."""

import asyncio
import contextlib
import signal
import subprocess
import sys
import threading
import time

import anyio
import pytest

from monogfx import App, Bitmap, open_display
from monogfx.display import worker
from monogfx.hal import Traits
from monogfx.session import ending
from monogfx.widgets import Label
from tests.display.rig import Light, Module, SlowModule, noise, on_both_loops


class Pedal:
    def __init__(self, calls):
        self.calls = calls

    def open(self):
        self.calls.append("pedal open")

    def close(self):
        self.calls.append("pedal close")

    async def run(self, emit):
        await anyio.sleep_forever()


@pytest.fixture
def gate():
    """What a stuck thread waits for. It is set at the test's end."""
    gate = threading.Event()
    yield gate
    gate.set()


async def until(condition):
    with anyio.fail_after(20):
        while not condition():
            await anyio.sleep(0.002)


@pytest.mark.parametrize("how", ["once", "again and again", "all tasks", "scope"])
@pytest.mark.parametrize(
    "when",
    ["pedal.open", "bus.open", "bus.write", "light.open", "light.set_level"],
)
async def test_a_cancellation_in_the_middle_of_any_call_leaves_nothing_open(when, how, tmp_path):
    bus = Module(traits=Traits(blocking=True))
    parts = {"bus": bus, "light": Light(bus), "pedal": Pedal(bus.calls)}
    name, method = when.split(".")
    inside, real, scope = threading.Event(), getattr(parts[name], method), anyio.CancelScope()

    def slow(*arguments):
        inside.set()
        time.sleep(0.02)
        real(*arguments)

    async def serve():
        with scope:
            options = {"backlight": parts["light"], "inputs": [parts["pedal"]]}
            await App(Label("x")).serve(bus, trace=tmp_path / "t.trace", **options)

    setattr(parts[name], method, slow)
    before, task = set(threading.enumerate()), asyncio.create_task(serve())
    await until(inside.is_set)
    for victim in {"all tasks": asyncio.all_tasks() - {asyncio.current_task()}}.get(how, [task]):
        (scope if how == "scope" else victim).cancel()
    while how == "again and again" and task.cancel():
        await asyncio.sleep(0)
    await asyncio.wait([task], timeout=20)
    assert task.cancelled() or (how == "scope" and task.result() is None)
    assert bus.calls.count("pedal open") == bus.calls.count("pedal close") == 1
    assert bus.calls.count("open") == bus.calls.count("release") == (name != "pedal")
    assert bus.calls.count("light open") == bus.calls.count("light release")
    assert bus.violations == []
    assert [t for t in set(threading.enumerate()) - before if "monogfx" in t.name] == []


async def test_an_input_that_opens_too_late_is_still_closed(monkeypatch, gate):
    monkeypatch.setattr(worker, "PATIENCE", 0.02)
    pedal = Pedal([])
    pedal.open = gate.wait
    with anyio.move_on_after(0.02):
        await App(Label("x")).serve("emulator", inputs=[pedal])
    assert pedal.calls == []
    gate.set()
    await until(lambda: pedal.calls == ["pedal close"])


@on_both_loops
async def test_a_stuck_thread_of_the_program_does_not_delay_the_power_down(monkeypatch, gate):
    monkeypatch.setattr(ending, "GRACE", 0.02)
    module, stuck = Module(), threading.Event()

    async def program():
        async with open_display(module) as display:
            await display.show(noise(1))
            try:
                await anyio.to_thread.run_sync(lambda: (stuck.set(), gate.wait(30)))
            finally:
                with anyio.CancelScope(shield=True):
                    await display.show(noise(2))

    async with anyio.create_task_group() as tasks:
        tasks.start_soon(program)
        await until(stuck.is_set)
        tasks.cancel_scope.cancel()
        with anyio.CancelScope(shield=True):
            await until(lambda: "release" in module.calls)
        gate.set()
    assert (module.calls, module.glass()) == (["open", "release"], Bitmap(128, 64))
    assert module.violations == []


@on_both_loops
async def test_cancelled_code_may_take_its_time_to_say_goodbye(clock):
    module = Module()

    async def program():
        async with open_display(module, on_exit="keep", max_fps=2) as display:
            try:
                await anyio.sleep_forever()
            finally:
                with anyio.CancelScope(shield=True):
                    for n in range(10):
                        await display.show(noise(n))

    async with anyio.create_task_group() as tasks:
        tasks.start_soon(program)
        await clock.settle()
        tasks.cancel_scope.cancel()
        with anyio.CancelScope(shield=True):
            await clock.advance(6)
    assert module.glass() == noise(9)


@on_both_loops
async def test_a_stuck_bus_is_given_up_and_the_light_still_goes_out(monkeypatch, caplog):
    monkeypatch.setattr(worker, "PATIENCE", 0.2)
    module = SlowModule()
    light = Light(module)
    async with module.display(backlight=light) as display:
        await display.show(noise(1))
        module.gate.clear()
        display.backlight = 0.5
        display.attach(lambda canvas: canvas.fill())
        await module.in_transfer()
    assert module.calls[-2:] == ["light 0", "light release"]
    assert "has not answered" in caplog.text
    module.gate.set()
    await until(lambda: module.calls[-1] == "release")
    assert (light.level, module.overlaps, module.chips[0].power_save) == (0, 0, True)


@on_both_loops
async def test_a_stuck_backlight_does_not_keep_the_panel_powered(monkeypatch, gate):
    monkeypatch.setattr(worker, "PATIENCE", 0.2)
    module, stuck = SlowModule(), threading.Event()
    light = Light(module)
    light.set_level = lambda level: (stuck.set(), gate.wait(30))
    async with module.display(backlight=light) as display:
        display.invalidate()
        await until(stuck.is_set)
    assert (module.calls[-1], module.chips[0].power_save) == ("release", True)
    gate.set()
    await until(lambda: module.calls[-1] == "light release")


@pytest.mark.parametrize("where", ["painter", "watcher", "transport", "backlight"])
@pytest.mark.parametrize("blocking", [False, True])
async def test_a_stray_cancellation_is_logged_and_ends_nothing(where, blocking, caplog):
    module = Module(traits=Traits(blocking=blocking))
    light, raised = Light(module), []

    def stray(*arguments):
        if not raised:
            raised.append(True)
            raise asyncio.CancelledError

    async with open_display(module, backlight=light) as display:
        await display.show(noise(1))
        match where:
            case "painter":
                display.attach(stray)
            case "watcher":
                display.watch(stray)
            case "transport":
                module.observers.append(stray)
            case "backlight":
                light.set_level = stray
        display.contrast, display.backlight = 9, 0.5
        await until(lambda: caplog.records)
        await display.show(noise(2))
        await until(lambda: module.glass() == noise(2))
    assert "CancelledError" in caplog.text
    assert module.glass() == Bitmap(128, 64)


PRELUDE = """
import os, sys, threading, time, anyio, monogfx
from monogfx.hal import Emulator, Traits
from monogfx.session import ending, signals
from monogfx.widgets import Label

ending.GRACE, signals._LAST_SECONDS, signals._BLOCKED_SECONDS = 0.1, 0.7, 0.1

class Bus(Emulator):
    def close(self, *, hold):
        print("off" if self.chips[0].power_save else "on", flush=True)

def stick():
    print("stuck", flush=True)
    time.sleep(60)

async def stick_in_thread():
    await anyio.to_thread.run_sync(stick)

bus = Bus(traits=Traits(blocking=True))
"""
PROGRAMS = {
    "app": "monogfx.App(Label('x'), on_start=stick_in_thread).run(bus)",
    "open_display": """
async def main():
    async with monogfx.open_display(bus):
        await stick_in_thread()
anyio.run(main)
""",
    "blocking": """
with monogfx.blocking.open_display(bus):
    threading.Thread(target=stick).start()
    time.sleep(60)
""",
    "command": """
from monogfx.cli.showing import show
show(lambda display: stick_in_thread(), {"device": bus, "on_exit": "off"})
""",
}


@contextlib.contextmanager
def stuck_process(program):
    with subprocess.Popen(
        [sys.executable, "-c", PRELUDE + program], stdout=subprocess.PIPE, text=True
    ) as child:
        watchdog = threading.Timer(30, child.kill)
        watchdog.start()
        try:
            assert child.stdout.readline() == "stuck\n"
            yield child
        finally:
            watchdog.cancel()
            child.kill()


@pytest.mark.parametrize("kind", PROGRAMS)
def test_one_signal_powers_down_and_a_second_ends_a_process_with_a_stuck_thread(kind):
    with stuck_process(PROGRAMS[kind]) as child:
        child.terminate()
        assert child.stdout.readline() == "off\n"
        child.terminate()
        assert child.wait() in (128 + signal.SIGTERM, -signal.SIGTERM)


def test_a_second_signal_breaks_into_a_blocked_loop_and_still_powers_down():
    with stuck_process("monogfx.App(Label('x'), on_start=stick).run(bus)") as child:
        child.terminate()
        time.sleep(0.5)
        child.terminate()
        assert child.stdout.read() == "off\n"
        assert child.wait() in (0, 128 + signal.SIGTERM)


def test_one_signal_is_enough_once_an_app_has_exited_past_a_stuck_thread():
    program = """
async def work():
    await anyio.to_thread.run_sync(lambda: (app.exit(), stick()))
app = monogfx.App(Label('x'), on_start=work)
app.run(bus)
"""
    with stuck_process(program) as child:
        assert child.stdout.readline() == "off\n"
        time.sleep(0.3)
        child.terminate()
        assert child.wait() in (128 + signal.SIGTERM, -signal.SIGTERM)


OWN_LOOPS = {
    "asyncio's thread": """
import asyncio
monogfx.App(Label('x'), on_start=lambda: asyncio.to_thread(stick)).run(bus)
""",
    **{
        f"serve on {backend}": f"""
anyio.run(monogfx.App(Label('x'), on_start=stick_in_thread).serve, bus, backend={backend!r})
"""
        for backend in ("asyncio", "trio")
    },
}


@pytest.mark.parametrize("first", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize("kind", OWN_LOOPS)
def test_ctrl_c_as_the_second_signal_ends_a_process_with_a_stuck_thread(kind, first):
    with stuck_process(OWN_LOOPS[kind]) as child:
        child.send_signal(first)
        assert child.stdout.readline() == "off\n"
        time.sleep(0.3)
        child.send_signal(signal.SIGINT)
        assert child.wait() == 128 + signal.SIGINT


async def test_the_handler_of_ctrl_c_is_the_programs_again_after_a_shutdown():
    before, app = signal.getsignal(signal.SIGINT), App(Label("x"))
    app.exit()
    await app.serve("emulator")
    assert signal.getsignal(signal.SIGINT) is before

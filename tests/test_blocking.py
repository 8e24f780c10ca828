import signal
import subprocess
import sys
import threading
import time

import pytest

from monogfx.bitmap import Bitmap
from monogfx.blocking import BlockingDisplay, open_display
from monogfx.display import Display
from monogfx.errors import ArgumentError, DeviceError, MonogfxError
from tests.display.rig import Module, SlowModule, noise


def test_a_plain_script_draws_changes_settings_and_shuts_down():
    module, threads = Module("cfao4265a-ttl"), set(threading.enumerate())
    with open_display(module, rotation=90) as display:
        with display.frame() as canvas:
            canvas.text((2, 2), "21.5 °C")
        assert (canvas.size, canvas.negative) == (display.size, True)
        assert module.glass() == canvas.to_bitmap().rotated(90) != Bitmap(42, 65)
        display.contrast = 17
        display.flush()
        assert module.chips[0].contrast == 17
    assert (module.glass(), module.violations) == (Bitmap(42, 65), [])
    assert set(threading.enumerate()) <= threads
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    with pytest.raises(MonogfxError, match="not open"):
        display.flush()


def test_it_has_every_property_of_a_display():
    names = {name for name, value in vars(Display).items() if isinstance(value, property)}
    assert names <= vars(BlockingDisplay).keys()


def test_errors_come_out_bare():
    unplugged, module = Module(), Module()
    unplugged.faults.disconnect()
    with pytest.raises(DeviceError, match="disconnected"), open_display(unplugged):
        pass
    with pytest.raises(ArgumentError, match="did you mean 'rotation'"), open_display(rotate=90):
        pass
    with pytest.raises(ArgumentError, match="does not fit"), open_display(module) as display:
        display.show(Bitmap(1, 1))
    assert module.chips[0].power_save


def test_the_picture_heals_while_the_script_sleeps():
    module = Module()
    with open_display(module, reinit_every=0.02) as display:
        display.show(noise(1))
        module.faults.scramble_ram()
        give_up = time.monotonic() + 20
        while module.glass() != noise(1):
            assert time.monotonic() < give_up
            time.sleep(0.005)


def test_frames_from_four_threads_are_never_mixed():
    module, seen = SlowModule(), set()
    pictures = [noise(n) for n in range(4)]

    def draw(picture):
        for _ in range(20):
            with display.frame() as canvas:
                canvas.blit((0, 0), picture)

    with open_display(module, max_fps=1000, on_exit="keep") as display:
        module.observers.append(lambda _: seen.add(module.glass()))
        threads = [threading.Thread(target=draw, args=(picture,)) for picture in pictures]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    assert len(seen) > 1
    assert seen <= set(pictures)
    assert module.overlaps == 0


SCRIPT = """
import sys, time
from monogfx.blocking import open_display
from monogfx.hal import Emulator, Traits, Wait

class Slow(Emulator):
    def write(self, operations):
        if Wait(250_000) in operations:
            print("draining", flush=True)
            time.sleep(0.2)
        super().write(operations)

module = Slow(traits=Traits(blocking=True))
try:
    with open_display(module, on_exit=sys.argv[1]) as display:
        with display.frame() as canvas:
            canvas.fill()
        print("drawn", flush=True)
        time.sleep(60)
finally:
    print("lit" if module.glass()[0, 0] else "dark", len(module.violations), module.microseconds)
"""


@pytest.mark.parametrize("on_exit", ["off", "keep"])
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, -2), (signal.SIGTERM, 143)])
def test_the_exit_policy_holds_on_a_signal_and_on_a_second_one(on_exit, number, status):
    with subprocess.Popen(
        [sys.executable, "-c", SCRIPT, on_exit],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        # A shell's background jobs start with SIGINT ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as script:
        assert script.stdout.readline() == "drawn\n"
        script.send_signal(number)
        if on_exit == "off":
            assert script.stdout.readline() == "draining\n"
            script.send_signal(number)
        glass, violations, waited = script.stdout.read().split()
    assert (glass, violations) == ("lit" if on_exit == "keep" else "dark", "0")
    assert (int(waited) > 250_000) == (on_exit == "off")
    assert script.returncode == status


def test_a_failure_in_the_background_wakes_a_sleeping_script():
    module = Module()
    with pytest.raises(ZeroDivisionError):  # noqa: PT012, SIM117
        with open_display(module, reinit_every=0.02):
            module.observers.append(lambda _: 1 / 0)
            time.sleep(20)
            pytest.fail("the script slept on")

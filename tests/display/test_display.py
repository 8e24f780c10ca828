import logging
import threading
from dataclasses import replace

import pytest

from monogfx.bitmap import Bitmap
from monogfx.display import Display
from monogfx.errors import ArgumentError, DeviceError, MonogfxError
from monogfx.hal import Command, Data, Reset, Wait, load_panel
from tests.display.rig import Light, Module, noise, on_both_loops

BLANK = Bitmap(128, 64)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rotation": 45}, "rotation is 0, 90, 180 or 270"),
        ({"rotation": "90"}, "rotation is"),
        ({"contrast": 64}, "0 to 63"),
        ({"contrast": 1.5}, "0 to 63"),
        ({"invert": "no"}, "invert is True or False"),
        ({"reinit_every": -1}, "reinit_every is"),
        ({"reinit_every": float("nan")}, "reinit_every is"),
        ({"max_fps": 0}, "max_fps is"),
        ({"on_exit": "blank"}, "'off' or 'keep'"),
        ({"backlight": 0.5}, "0.5 is not a backlight"),
    ],
)
def test_bad_options_are_refused_before_a_pin_moves(options, message):
    module = Module()
    with pytest.raises(ArgumentError, match=message):
        module.display(**options)
    assert module.calls == []


def test_names_in_place_of_a_transport_or_a_panel_are_refused():
    with pytest.raises(ArgumentError, match="'emulator' is not a transport"):
        Display("emulator", load_panel("gfx-hat"))
    with pytest.raises(ArgumentError, match="load_panel"):
        Display(Module(), "gfx-hat")


async def test_bad_settings_and_pictures_are_refused_and_change_nothing():
    module = Module("ea-dogm128")
    async with module.display() as display:
        await display.show(noise(1))
        for name, value in [("contrast", 63), ("contrast", 64), ("backlight", 2), ("rotation", 1)]:
            with pytest.raises(ArgumentError, match=name):
                setattr(display, name, value)
        with pytest.raises(ArgumentError, match="does not fit a display of 128 x 64"):
            await display.show(Bitmap(64, 128))
        with pytest.raises(ArgumentError, match="takes a Bitmap"):
            await display.show("picture.png")
        await display.flush()
        assert (module.glass(), module.chips[0].contrast) == (noise(1), 24)


async def test_a_closed_display_says_so_and_can_be_opened_again():
    module = Module()
    display = module.display()
    for seed in range(2):
        with pytest.raises(MonogfxError, match="not open"):
            await display.show(BLANK)
        async with display:
            await display.show(noise(seed))
            assert (display.connected, module.glass()) == (True, noise(seed))
        assert not display.connected


async def test_all_ram_is_written_with_the_first_picture_before_the_display_goes_on():
    module = Module()
    async with module.display() as display:
        await display.show(noise(1))
        start, frame = module.writes
        assert Reset(0) in start
        assert [len(o.payload) for o in frame if isinstance(o, Data)] == [132] * 9
        assert frame[-1] == Command(b"\xaf")
        assert module.glass() == noise(1)
        assert not module.chips[0].ram[:, 128:].any()


async def test_ratio_and_contrast_reach_the_chip_as_given():
    module = Module(replace(load_panel("st7567-128x64"), ratio=5.5))
    async with module.display() as display:
        assert b"\x25\x81\x20" in module.sent()
        await display.flush()
        module.writes.clear()
        display.contrast = 17
        await display.flush()
        assert module.sent() == b"\x81\x11"


@on_both_loops
async def test_what_is_drawn_asleep_shows_on_waking(clock):
    module = Module()
    async with module.display() as display:
        await display.show(noise(1))
        module.writes.clear()
        display.asleep = True
        await clock.settle()
        assert module.sent() == b"\xae\xa5"
        await display.show(noise(2))
        assert module.glass() == BLANK
        seen = []
        module.observers.append(lambda _: seen.append(module.glass()))
        display.asleep = False
        await clock.settle()
        assert seen == [noise(2)]
    assert module.violations == []


@pytest.mark.parametrize("setting", ["asleep", "all_on"])
async def test_settings_made_before_opening_hold_from_the_start(setting):
    module = Module()
    display = module.display()
    setattr(display, setting, True)
    async with display:
        await display.show(noise(1))
        assert module.glass() == (BLANK if setting == "asleep" else BLANK.inverted())
        setattr(display, setting, False)
        await display.flush()
        assert module.glass() == noise(1)
    assert module.violations == []


async def test_a_picture_of_the_old_size_is_cut_to_fit_and_comes_back_whole():
    module = Module()
    async with module.display() as display:
        await display.show(noise(1))
        display.rotation = 90
        assert display.size == (64, 128)
        await display.flush()
        upright = module.glass().rotated(-90)
        assert upright.cropped((0, 0, 64, 64)) == noise(1).cropped((0, 0, 64, 64))
        assert upright.cropped((0, 64, 64, 64)) == Bitmap(64, 64)
        display.rotation = 180
        await display.flush()
        assert module.glass() == noise(1).rotated(180)
    assert module.violations == []


async def test_a_frame_that_raises_is_not_shown_and_a_finished_one_cannot_be_changed():
    module = Module()
    async with module.display() as display:
        async with display.frame() as canvas:
            canvas.blit((0, 0), noise(1))
        canvas.fill()
        with pytest.raises(ArgumentError):
            async with display.frame() as second:
                second.blit((0, 0), None)
        display.mirror = True
        await display.flush()
        assert module.glass() == noise(1).mirrored()


@on_both_loops
async def test_the_painter_keeps_its_canvas_until_size_or_polarity_change(clock):
    module, calls = Module(), []

    def paint(canvas):
        calls.append(canvas)
        canvas.pixel((len(calls), 0))

    async with module.display() as display:
        display.attach(paint)
        await clock.settle()
        for _ in range(5):
            display.invalidate()
        await clock.settle()
        display.contrast, display.rotation = 3, 180
        await clock.settle()
        assert calls == [calls[0]] * 2
        assert module.glass().to_array().sum() == 2
        display.invert = True
        await clock.settle()
        display.rotation = 90
        await clock.settle()
        assert [(c.size, c.negative) for c in calls[2:]] == [((128, 64), True), ((64, 128), True)]
        display.attach(None)
        display.invalidate()
        await clock.settle()
        assert len(calls) == 4
        assert module.glass().inverted().rotated(-90).to_array().nonzero() == ([0], [4])


@on_both_loops
async def test_watchers_hear_of_changes_on_the_loop_and_one_that_raises_harms_none(clock, caplog):
    heard = []
    async with Module().display() as display:
        display.watch(lambda: 1 / 0)
        stop = display.watch(lambda: heard.append((display.contrast, threading.current_thread())))
        display.contrast = 5
        display.contrast = 5
        thread = threading.Thread(target=setattr, args=(display, "contrast", 6))
        thread.start()
        thread.join()
        await clock.settle()
        stop()
        display.contrast = 7
    assert heard == [(5, threading.current_thread()), (6, threading.current_thread())]
    assert "ZeroDivisionError" in caplog.text


@on_both_loops
async def test_the_backlight_comes_on_with_the_picture_and_goes_out_first():
    module = Module()
    light = Light(module)
    module.observers.append(lambda _: module.calls.append("write"))
    async with module.display(backlight=light) as display:
        assert display.has_backlight
        await display.show(noise(1))
        assert module.calls == ["open", "write", "light open", "write", "light 1"]
        for name, value, level in [("backlight", 0.5, 0.5), ("asleep", 1, 0), ("asleep", 0, 0.5)]:
            setattr(display, name, value)
            await display.flush()
            assert light.level == level
        module.calls.clear()
    assert module.calls == ["light 0", "light release", "write", "release"]
    assert module.writes[-1] == [Command(b"\xae\xa5"), Wait(250_000)]
    assert threading.current_thread() not in light.threads


@on_both_loops
async def test_a_backlight_that_cannot_be_opened_is_an_error():
    module = Module()
    light = Light(module)
    light.broken = True
    with pytest.raises(DeviceError, match="the light is broken"):
        async with module.display(backlight=light):
            pass
    assert module.calls[-1] == "release"


@on_both_loops
async def test_a_failing_backlight_is_logged_once_and_never_stops_the_picture(clock, caplog):
    module = Module()
    light = Light(module)
    async with module.display(backlight=light) as display:
        light.broken = True
        await display.show(noise(1))
        await clock.advance(12)
        assert (display.connected, module.glass()) == (True, noise(1))
        light.broken = False
        await clock.advance(5)
        assert light.level == 1
    assert [(r.levelno, "light is broken" in r.message) for r in caplog.records] == [
        (logging.WARNING, True)
    ]


@on_both_loops
async def test_keep_sends_the_pending_frame_and_leaves_picture_and_light():
    module = Module()
    async with module.display(on_exit="keep", max_fps=0.001, backlight=Light(module)) as display:
        await display.show(noise(1))
        display.attach(lambda canvas: canvas.blit((0, 0), noise(2)))
    assert module.glass() == noise(2)
    assert module.calls[-3:] == ["light 1", "light hold", "hold"]
    assert module.violations == []


@pytest.mark.parametrize(
    "error", [KeyError("x"), SystemExit(3), ExceptionGroup("own", [OSError()])]
)
@on_both_loops
async def test_an_exception_in_the_body_comes_out_as_it_is_after_the_shutdown(error):
    module = Module()
    with pytest.raises(type(error)) as caught:
        async with module.display():
            raise error
    assert repr(caught.value) == repr(error)
    assert module.chips[0].power_save
    assert module.violations == []


@on_both_loops
async def test_an_exception_in_the_painter_ends_the_block(clock):
    module = Module()
    display = module.display()
    display.attach(lambda canvas: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        async with display:
            await clock.advance(1)
    assert module.calls == ["open", "release"]
    assert module.chips[0].power_save


@on_both_loops
async def test_a_failure_of_the_first_open_or_write_is_an_error():
    unplugged, failing, denied = Module(), Module(), Module()
    unplugged.faults.disconnect()
    failing.faults.fail_write(2)
    denied.open = lambda: open("/no/such/node")  # noqa: SIM115
    for module, message in [(unplugged, "disconnected"), (failing, "failed"), (denied, "/no/such")]:
        with pytest.raises(DeviceError, match=message):
            async with module.display():
                pytest.fail("the block ran")
    assert failing.calls == ["open", "release"]

"""Programs written for luma run on `Device`. luma's own dummy device gives the right pictures."""

import subprocess
import sys
import threading

import numpy as np
import pytest
from luma.core.device import dummy
from luma.core.image_composition import ComposableImage, ImageComposition
from luma.core.legacy import show_message, text
from luma.core.render import canvas
from luma.core.sprite_system import spritesheet
from luma.core.virtual import history, snapshot, terminal, viewport
from PIL import Image

from monogfx import ArgumentError, Bitmap, MonogfxError
from monogfx.display.display import state_of
from monogfx.hal import Data
from monogfx.luma import Device
from tests.display.rig import Light, Module, noise


@pytest.fixture
def make():
    devices = []

    def make(*arguments, **options):
        devices.append(Device(*arguments, **options))
        return devices[-1]

    yield make
    for device in devices:
        device.cleanup()


def draw(device, folder):
    with canvas(device) as pen:
        pen.rectangle(device.bounding_box, outline="white")
        pen.text((3, 3), "Hello", fill="white")


def scroll(device, folder):
    view = viewport(device, 300, 200)
    dot = snapshot(20, 20, lambda pen, width, height: pen.ellipse((0, 0, 19, 19), fill="white"))
    view.add_hotspot(dot, (50, 50))
    for x in range(0, 40, 8):
        view.set_position((x, x // 2))


def type_lines(device, folder):
    console = terminal(device, animate=False)
    for n in range(9):
        console.println(f"line {n}")


def animate(device, folder):
    noise(1, (32, 16)).to_image().save(folder / "sheet.png")
    steps = {"walk": {"frames": [0, 1]}}
    sheet = spritesheet(str(folder / "sheet.png"), {"width": 16, "height": 16}, steps)
    for frame in sheet.animate("walk"):
        image = Image.new(device.mode, device.size)
        image.paste(frame, (5, 5))
        device.display(image)


def compose(device, folder):
    layers = ImageComposition(device)
    layers.add_image(ComposableImage(noise(2, (30, 30)).to_image(), position=(9, 9)))
    layers.refresh()
    with canvas(device, background=layers()):
        pass


def undo(device, folder):
    steps = history(device)
    draw(steps, folder)
    steps.savepoint()
    steps.clear()
    steps.restore()


def message(device, folder):
    show_message(device, "Hi", fill="white", scroll_delay=0)
    draw(device, folder)


def legacy_text(device, folder):
    with canvas(device) as pen:
        text(pen, (1, 1), "Hello", fill="white")


PROGRAMS = [draw, scroll, type_lines, animate, compose, undo, message, legacy_text]


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize(("rotate", "mode"), [(0, "1"), (1, "1"), (2, "RGB"), (3, "RGBA")])
def test_the_glass_shows_what_lumas_own_device_would(make, program, rotate, mode, tmp_path):
    module, theirs = Module(), dummy(rotate=rotate, mode=mode)
    ours = make(module, rotate=rotate, mode=mode)
    for name in ("width", "height", "size", "bounding_box", "rotate", "mode", "persist"):
        assert getattr(ours, name) == getattr(theirs, name)
    for device in (ours, theirs):
        program(device, tmp_path)
    wanted = np.asarray(theirs.image.convert("L"))
    # Smoothed text has greys, which we dither.
    plain = (wanted == 0) | (wanted == 255)
    assert (module.glass().to_array() == (wanted > 0))[plain].all()
    assert module.glass().to_array().any()
    assert module.violations == []


@pytest.mark.parametrize("name", ["ea-dogm132", "ssd1306-72x40", "st75256-jlx256128"])
def test_it_has_the_size_of_any_panel(make, name, tmp_path):
    module = Module(name)
    theirs = dummy(module.panel.width, module.panel.height, rotate=1, mode="1")
    for device in (make(module, rotate=1), theirs):
        draw(device, tmp_path)
    assert module.glass() == Bitmap.from_image(theirs.image)


def test_any_ink_but_black_is_a_driven_pixel_on_a_one_bit_device(make):
    module = Module()
    with canvas(make(module)) as pen:
        for x, ink in enumerate(["red", "blue", 1, 255, "black"]):
            pen.point((x, 0), ink)
    assert module.glass().to_text()[:5] == "####."


def test_only_changes_are_sent_and_the_picture_heals(make):
    module = Module()
    device, image = make(module, reinit_every=0), noise(1).to_image()
    device.display(image)
    module.writes.clear()
    image.putpixel((9, 9), 255 - image.getpixel((9, 9)))
    device.display(image)
    assert len(module.sent(Data)) == 1
    device.cleanup()
    healed = threading.Event()
    make(module, reinit_every=0.02).display(noise(2).to_image())
    module.faults.scramble_ram()
    module.observers.append(lambda _: module.glass() == noise(2) and healed.set())
    assert healed.wait(20)


@pytest.mark.parametrize("name", ["st7567-128x64", "ea-dogm128", "cfao4265a-ttl"])
def test_every_contrast_of_luma_is_safe_for_the_panel(make, name):
    module = Module(name)
    device = make(module)
    for level, wanted in [(0, module.panel.min_contrast), (255, module.panel.max_contrast)]:
        device.contrast(level)
        assert module.chips[0].contrast == wanted
    assert module.violations == []


def test_hide_show_clear_and_backlight_have_acted_when_they_return(make):
    module = Module()
    light = Light(module)
    device = make(module, backlight=light)
    device.hide()
    device.display(noise(1).to_image())
    assert (module.glass(), light.level) == (Bitmap(128, 64), 0)
    device.show()
    assert (module.glass(), light.level) == (noise(1), 1)
    for value, level in [(False, 0), (True, 1), (40, 0.4)]:
        device.backlight(value)
        assert light.level == level
    device.clear()
    assert module.glass() == Bitmap(128, 64)


@pytest.mark.parametrize("persist", [False, True])
def test_cleanup_follows_persist_and_may_be_repeated_on_any_thread(make, persist):
    module = Module()
    device = make(module)
    device.persist = persist
    device.display(noise(1).to_image())
    device.cleanup()
    thread = threading.Thread(target=device.cleanup)
    thread.start()
    thread.join()
    assert module.glass() == (noise(1) if persist else Bitmap(128, 64))
    assert module.calls == ["open", "hold" if persist else "release"]
    with pytest.raises(MonogfxError, match="closed; make a new Device"):
        device.clear()


@pytest.mark.parametrize(("line", "seconds"), [("", 0), ("max_fps = 10", 0.1)])
def test_frames_are_capped_only_if_the_configuration_says_so(make, tmp_path, line, seconds):
    (config := tmp_path / "monogfx.toml").write_text(line)
    assert state_of(make("emulator", config=config)._display._host.display)._frame_time == seconds


def test_mistakes_are_named(make):
    for arguments, message in [
        ({"rotate": 90}, "quarter turns"),
        ({"rotate": 1, "rotation": 90}, "only one"),
        ({"mode": "P"}, "mode is"),
        ({"device": object()}, "serial interface"),
        ({"serial_interface": object()}, "serial interface"),
        ({"width": 128, "height": 32}, "panel sets the size"),
    ]:
        with pytest.raises(ArgumentError, match=message):
            Device(**arguments)
    device = make("emulator")
    with pytest.raises(ArgumentError, match="does not fit a display of 128 x 64"):
        device.display(Image.new("1", (8, 8)))
    with pytest.raises(ArgumentError, match="0 to 255"):
        device.contrast(256)


SCRIPT = """
import atexit, os, sys, threading, time
from luma.core.render import canvas
from monogfx.hal import Emulator, Traits
from monogfx.luma import Device

module = Emulator(traits=Traits(blocking=True))
atexit.register(lambda: print("lit" if module.glass()[0, 0] else "dark", module.violations))
device = Device(module, record="run.gif")
with canvas(device) as pen:
    pen.point((0, 0), "white")
"""
TERMINATE = "os.kill(os.getpid(), 15); time.sleep(30)"
WORKER = """
def work():
    while True:
        device.contrast(100)
        time.sleep(0.05)
threading.Thread(target=work).start()
"""
FORK = """
import warnings
warnings.simplefilter("ignore")
if not os.fork():
    device.cleanup()
    try:
        device.clear()
    except Exception as error:
        os._exit("does not survive a fork" not in str(error))
device.persist = os.wait()[1] == 0
"""


def run_script(end, folder):
    command = [sys.executable, "-c", SCRIPT + end]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, cwd=folder)


@pytest.mark.parametrize(
    ("end", "glass", "status"),
    [
        ("", "dark", 0),
        ("device.persist = True", "lit", 0),
        ("device.cleanup = lambda: None", "lit", 0),
        ("Device.cleanup = lambda self: None", "lit", 0),
        (TERMINATE, "dark", 143),
        (WORKER + TERMINATE, "dark", 143),
        (FORK, "lit", 0),
    ],
    ids=["end", "persist", "no cleanup", "no cleanup in the class", "term", "worker", "fork"],
)
def test_a_script_that_never_cleans_up_is_cleaned_up_at_exit(end, glass, status, tmp_path):
    done = run_script(end, tmp_path)
    assert (done.stdout, done.stderr, done.returncode) == (f"{glass} []\n", "", status)
    assert (tmp_path / "run.gif").exists()


def test_sigterm_ends_a_script_that_catches_everything(tmp_path):
    done = run_script(f"try: {TERMINATE}\nexcept: time.sleep(600)", tmp_path)
    assert (done.stderr, done.returncode) == ("", 143)
    assert (tmp_path / "run.gif").exists()


async def test_it_works_inside_a_running_event_loop(make):
    module = Module()
    make(module).display(noise(1).to_image())
    assert module.glass() == noise(1)

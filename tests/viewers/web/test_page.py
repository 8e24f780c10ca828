import io
import os
import shutil
import socket

import numpy as np
import pytest
from PIL import Image

from monogfx import Bitmap
from monogfx.display.display import state_of
from monogfx.hal import Command, Panel, load_panel
from monogfx.viewers.picture import panel_colours
from monogfx.viewers.web import buttons
from monogfx.widgets import Action, Menu, Number, Toggle
from tests.hal.inputs.wants import Wants, names, text
from tests.session.front_panel import FrontPanel
from tests.shared import missing
from tests.viewers.web.rig import Hardware, serve, until

pytestmark = pytest.mark.browser

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PHONE = {
    "viewport": {"width": 320, "height": 640},
    "device_scale_factor": 3,
    "is_mobile": True,
    "has_touch": True,
}
MARGIN = 3


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        missing("chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def visit(browser, monkeypatch):
    """Opens a page, which must then raise no error and fetch nothing from elsewhere."""
    contexts, errors = [], []
    # These pages are silent while their clocks stand still.
    monkeypatch.setattr(buttons, "SILENCE", 1000)

    def open_page(served, *, timers=True, **options):
        def check_request(request):
            if not request.url.startswith(f"http://127.0.0.1:{served.port}/"):
                errors.append(request.url)

        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", errors.append)
        page.on("request", check_request)
        page.on("console", lambda line: "Security Policy" in line.text and errors.append(line.text))
        if not timers:
            page.clock.install(time=0)
            page.clock.pause_at(60)
        page.goto(served.url)
        status(page, "Live")
        if not timers:
            page.clock.run_for(100)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


def status(page, words):
    until(lambda: page.text_content("#status") == words)


def dots(png, size):
    """The colour at the middle of each dot."""
    pixels = np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), int)
    scale = round(pixels.shape[1] / (size.width + 2 * MARGIN))
    first = MARGIN * scale + (scale - 1) // 2
    return pixels[first::scale, first::scale][: size.height, : size.width]


def read_glass(png, served):
    ground, ink = panel_colours(served.display.panel)
    colours = dots(png, served.display.size)
    return Bitmap.from_array(np.abs(colours - ink).sum(2) < np.abs(colours - ground).sum(2))


def on_screen(page, served):
    return read_glass(page.locator("#glass").screenshot(), served)


def equals_glass(page, served):
    until(lambda: on_screen(page, served) == served.picture())
    assert served.picture().to_array().any()


def keys_came(served, *keys):
    until(lambda: len(served.log.events) >= len(keys))
    assert served.log.names() == list(keys)
    served.log.events = []


@pytest.mark.parametrize(
    "options", [{}, {"panel": "cfao4265a-ttl", "rotation": 90, "backend": "trio"}]
)
def test_keys_steer_a_menu_and_the_pages_pixels_equal_the_glass(visit, options):
    volume = Number("Volume", 5, min=0, max=10)
    with serve(Menu("Settings", [Toggle("Wi-Fi", True), volume]), **options) as served:
        page = visit(served)
        equals_glass(page, served)
        page.keyboard.press("ArrowDown")
        page.get_by_role("button", name="OK").click()
        page.get_by_role("button", name="Up", exact=True).click()
        page.keyboard.press("Enter")
        until(lambda: volume.value == 6)
        equals_glass(page, served)
        with page.expect_download() as download:
            page.get_by_role("button", name="Screenshot").click()
        assert read_glass(download.value.path().read_bytes(), served) == served.picture()


def test_keys_click_hold_and_repeat_as_real_buttons_do(visit):
    with serve() as served:
        page = visit(served, timers=False)
        for key in ["ArrowLeft", "ArrowRight", "Space", "Escape", "Backspace", "[", "]"]:
            page.keyboard.press(key)
        keys_came(served, "left", "right", "ok", "back", "back", "ccw", "cw")

        page.keyboard.down("Enter")
        page.clock.run_for(2000)
        page.keyboard.up("Enter")
        page.keyboard.down("ArrowUp")
        page.clock.run_for(400 + 120 * 10 + 50)
        page.keyboard.up("ArrowUp")
        until(lambda: len(served.log.events) == 13)
        assert [event.speed for event in served.log.events[-2:]] == [1, 2]
        keys_came(served, "hold:ok", "up", *["repeat:up"] * 11)

        page.mouse.move(*middle(page, "[data-key=down]"))
        page.mouse.down()
        page.clock.run_for(450)
        page.evaluate("dispatchEvent(new Event('blur'))")
        page.clock.run_for(2000)
        page.mouse.up()
        # As a screen reader does, and then as somebody who goes by Tab.
        page.evaluate("document.querySelector('#back').click()")
        page.focus("[data-key=left]")
        page.keyboard.press("Enter")
        page.keyboard.press("Space")
        page.keyboard.press("]")
        keys_came(served, "down", "repeat:down", "back", "left", "left", "cw")


def test_more_keys_holds_releases_and_typing(visit):
    with serve(wants=(wants := Wants("hold:up"))) as served:
        page = visit(served, timers=False)
        for key in ["F1", "F5", "7", "{", "}", "q"]:
            page.keyboard.press(key)
        page.hover("[data-key=cw2]")
        page.mouse.wheel(0, -120)
        keys_came(served, "f1", "f5", "7", "ccw2", "cw2", "ccw2")

        served.log.strokes.clear()
        page.keyboard.press("ArrowUp")
        page.keyboard.down("ArrowUp")
        page.clock.run_for(1000)
        page.evaluate("dispatchEvent(new Event('blur'))")
        until(lambda: names(served.log.strokes) == "up release:up hold:up release:up")

        served.log.events, wants.typing = [], True
        page.keyboard.type("Hq [7]!")
        page.keyboard.press("Backspace")
        page.keyboard.press("Enter")
        until(lambda: served.log.names()[-1:] == ["ok"])
        assert text(served.log.events) == "Hq [7]!\b"


def middle(page, selector):
    box = page.locator(selector).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_knob_turns_by_dragging_and_by_the_wheel_and_clicks(visit):
    with serve() as served:
        page = visit(served, timers=False)
        x, y = middle(page, "#knob")
        page.mouse.move(x, y - 40)
        page.mouse.down()
        for angle in np.radians([30, 60, 65, 30]):
            page.clock.run_for(50)
            page.mouse.move(x + 40 * np.sin(angle), y - 40 * np.cos(angle))
        page.mouse.up()
        page.mouse.click(x, y)
        keys_came(served, "cw", "cw", "ccw", "ok")
        for notch, key in [(120, "cw"), (-120, "ccw")]:
            page.clock.run_for(50)
            page.mouse.wheel(0, notch)
            keys_came(served, key)


def test_a_small_phone_shows_glass_and_keys_together_and_takes_taps(visit):
    with serve() as served:
        page = visit(served, **PHONE)
        for key in ["down", "ok", "back", "cw", "f12", "0", "cw2"]:
            page.tap(f"[data-key='{key}']")
        keys_came(served, "down", "ok", "back", "cw", "f12", "0", "cw2")
        equals_glass(page, served)
        assert page.evaluate("document.documentElement.scrollWidth") == 320
        frame = page.locator("#device").bounding_box()
        for control in page.locator("#device button, #knob, #glass").all():
            box = control.bounding_box()
            assert min(box["width"], box["height"]) >= 44
            assert box["x"] + box["width"] <= frame["x"] + frame["width"]
            assert 0 <= box["y"] <= 640 - box["height"]


def test_noise_shows_and_is_repaired(visit):
    with serve(reinit_every=1000) as served:
        page, good = visit(served), served.picture()
        for name in ["Corrupt RAM", "Upset registers", "Stray reset"]:
            page.get_by_role("button", name=name).click()
            until(lambda: good != on_screen(page, served) == served.picture())
            served.call(bring_repair_forward, served.display)
            until(lambda: on_screen(page, served) == good)
        # The button that was clicked does not keep Enter for itself.
        page.keyboard.press("Enter")
        keys_came(served, "ok")


def bring_repair_forward(display):
    state_of(display).scheduler._upkeep._began -= 1000
    display.invalidate()


def test_the_glass_follows_backlight_and_voltage_and_can_be_slow(visit):
    def corner():
        """A driven dot, and one that is not."""
        colours = dots(page.locator("#glass").screenshot(), served.display.size)
        return colours[0, 0], colours[60, 100]

    def near(colour, other):
        return np.abs(colour - other).max() <= 10

    with serve() as served:
        page = visit(served)
        served.display.backlight = 0.1
        ground, ink = panel_colours(served.display.panel, 0.1)
        until(lambda: near(corner()[1], ground))
        served.display.contrast = 5
        until(lambda: not near(corner()[0], ink))
        page.get_by_label("Contrast from V0").uncheck()
        until(lambda: near(corner()[0], ink))
        page.get_by_label("Slow response").check()
        page.evaluate(
            """() => {
              const draw = CanvasRenderingContext2D.prototype.putImageData;
              window.steps = [];
              CanvasRenderingContext2D.prototype.putImageData = function (image, ...place) {
                if (image.width === 128) steps.push(image.data[3]);
                draw.call(this, image, ...place);
              };
            }"""
        )
        served.display.invert = True
        until(lambda: near(corner()[0], ground))
        assert any(30 < step < 240 for step in page.evaluate("steps"))


def test_the_inspector_shows_both_chips_a_chosen_frame_and_broken_rules(visit):
    panel = Panel(controller="ST7565P", width=192, height=64, chips=2)
    with serve(panel=panel, contrast=17) as served:
        page = visit(served)
        equals_glass(page, served)
        assert page.locator(".chip").count() == 2
        assert page.get_attribute(".chip path.window", "d") == "M0 0h96v64h-96z"
        assert "Contrast17" in page.text_content("#registers")
        page.locator("#frames tr").last.click()
        served.call(served.emulator.write, [Command(b"\x81\x51")])
        until(lambda: "bad-argument" in page.text_content("#violations"))
        assert "cmd 81 51" not in page.text_content("#bytes")
        page.get_by_label("Follow the newest").check()
        assert page.text_content("#bytes") == "cmd 81 51"


def test_an_oled_has_no_settings_of_liquid_crystal(visit):
    with serve(panel="ssd1306-128x64") as served:
        page = visit(served)
        assert page.get_by_label("Slow response").is_hidden()
        assert page.get_attribute(".chip canvas", "width") == "128"


def test_on_real_hardware_the_noise_buttons_are_off(visit):
    hardware = Hardware()
    with serve(device=hardware, panel=load_panel("st7567-128x64"), remote=True) as served:
        page = visit(served)
        page.keyboard.press("Enter")
        keys_came(served, "ok")
        until(lambda: on_screen(page, served) == hardware.glass.glass())
        assert page.locator("[data-noise]:disabled").count() == 3


def test_text_from_the_app_stays_text(visit):
    markup = "<img src=x onerror=f()>"
    panel = Panel(controller="ST7565R", width=132, height=64, name=markup, product=f'">{markup}')
    with serve(Menu("<b>&lt;", [Action("<img src=x>")]), panel=panel) as served:
        page = visit(served)
        assert page.text_content("#text") == "<b>&lt;\n<img src=x>"
        assert markup in page.text_content("#subject")
        assert markup in page.title()
        assert page.locator("img[src=x], b").count() == 0


def test_the_page_reconnects_by_itself_and_tells_of_a_new_token(visit, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        device = f"web?port={probe.getsockname()[1]}"
    monkeypatch.setenv("MONOGFX_TOKEN", os.urandom(16).hex())
    with serve(device=device) as served:
        page = visit(served)
    status(page, "Reconnecting")
    page.keyboard.press("ArrowDown")
    with serve(device=device, panel="ea-dogm132") as served:
        status(page, "Live")
        page.keyboard.press("ArrowUp")
        keys_came(served, "up")
        equals_glass(page, served)
    monkeypatch.delenv("MONOGFX_TOKEN")
    with serve(device=device):
        status(page, "Restarted: open the new address")


def test_a_keyboard_runs_a_product(visit):
    names = {"ok": "Enter", "cw2": "}", "ccw2": "{"}
    names |= {way: f"Arrow{way.title()}" for way in ("up", "down", "left", "right")}
    panel = FrontPanel()

    def press(words):
        for word in words.split():
            kind, _, name = word.rpartition(":")
            key = names.get(name, name.upper())
            if kind == "type":
                page.keyboard.type(name)
            elif kind == "hold":
                page.keyboard.down(key)
                until(lambda: panel.done)
                page.keyboard.up(key)
            else:
                page.keyboard.press(key)

    with serve(panel.screen) as served:
        panel.app, panel.call, page = served.app, served.call, visit(served)
        panel.visit(press, keyboard=True)

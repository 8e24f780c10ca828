import base64

import numpy as np
import pytest
from websockets.exceptions import ConnectionClosed

from monogfx.hal import Command, Emulator, Traits, load_panel, presets
from monogfx.hal.emulator import glass
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.viewers.web.state import opacities, window
from tests.viewers.web.rig import Hardware, serve, until


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_keys_reach_the_app_and_the_glass_comes_back_upright(backend):
    with serve(backend=backend, panel="cfao4265a-tfk", rotation=90) as served:
        with served.client() as client:
            client.send(type="key", key="down")
            client.send(type="key", key="up", stroke="repeat", speed=5)
            client.socket.send(['{"type": "key", "key": "ok", ', '"stroke": "hold"}'])
            client.until(lambda: client.state["text"] == "Ready\n3 keys")
            client.until(lambda: client.glass() == served.picture())
        assert client.glass().size == (65, 42)
        assert served.log.events == [
            KeyEvent(Key.DOWN),
            KeyEvent(Key.UP, Stroke.REPEAT, 5),
            KeyEvent(Key.OK, Stroke.HOLD),
        ]


def test_a_frame_tells_its_bytes_and_the_region_of_ram_that_changed():
    with serve() as served, served.client() as client:
        first_count, before = served.emulator.bytes_written, served.emulator.chips[0].ram.copy()
        assert sum(frame["commands"] + frame["data"] for frame in client.frames) == first_count
        client.frames.clear()
        client.send(type="key", key="down")
        client.until(lambda: client.frames)
        (frame,), ram = client.frames, served.emulator.chips[0].ram
        assert frame["commands"] + frame["data"] == served.emulator.bytes_written - first_count
        assert base64.b64decode(client.state["ram"][0]) == ram.tobytes()
        runs = [bytes.fromhex(payload) for kind, payload in frame["start"] if kind == "data"]
        for (_, page, column, _), run in zip(frame["regions"], runs, strict=True):
            before[page, column : column + len(run)] = list(run)
        assert runs
        assert (before == ram).all()


def test_the_app_dims_the_emulated_backlight_and_sets_the_contrast():
    with serve() as served, served.client() as client:
        bright, (idle, driven) = client.state["colours"][0], client.state["opacities"]
        assert (client.state["backlight"], round(idle, 2), driven) == (1, 0.05, 1)
        served.display.backlight = 0.25
        served.display.contrast = 5
        client.until(lambda: client.state["registers"][0]["contrast"] == 5)
        assert client.state["backlight"] == 0.25
        assert sum(client.state["colours"][0]) < sum(bright)
        assert client.state["opacities"][1] < 0.7
        served.display.asleep = True
        client.until(lambda: client.state["backlight"] == 0 == client.state["opacities"][0])


def test_dots_darken_as_the_voltage_rises():
    panel = load_panel("st7567-128x64")
    looks = np.array([opacities(panel, drive, panel.bias) for drive in np.linspace(0.8, 1.3, 9)])
    assert (np.diff(looks, axis=0) >= 0).all()
    assert looks[0, 1] < 0.3
    assert looks[-1, 0] > 0.7


@pytest.mark.parametrize("kind", ["ram", "registers", "reset"])
def test_noise_spoils_the_glass(kind):
    with serve() as served, served.client() as client:
        good = client.glass()
        client.send(type="noise", kind=kind)
        client.until(lambda: client.glass() != good)
        assert client.glass() == served.picture()


def test_broken_rules_are_listed_once_each():
    with serve() as served, served.client() as client:
        assert client.state["violations"] == []
        served.call(served.emulator.write, [Command(b"\x81\x58" * 3)])
        client.until(lambda: client.state["violations"])
        listed = [(entry["rule"], entry["count"]) for entry in client.state["violations"]]
        assert listed == [("bad-argument", 3)]


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_real_hardware_is_followed_and_takes_no_noise(backend):
    hardware = Hardware()
    with serve(device=hardware, backend=backend, panel="st7567-128x64", remote=True) as served:
        with served.client() as client:
            assert client.hello["hardware"] is True
            before = client.glass()
            client.send(type="key", key="ok")
            client.until(lambda: before != client.glass() == hardware.glass.glass())
            sent = hardware.glass.bytes_written
            client.send(type="noise", kind="ram")
            with pytest.raises(ConnectionClosed, match="emulator only"):
                client.until(lambda: False)
        with served.client() as client:
            assert client.glass() == hardware.glass.glass()
            assert hardware.glass.bytes_written == sent
            hardware.glass.faults.disconnect(power_lost=True)
            client.send(type="key", key="ok")
            client.until(lambda: not client.state["connected"])
            hardware.glass.faults.reconnect()
            until(lambda: served.display.connected)
            client.until(lambda: client.glass() == hardware.glass.glass())


@pytest.mark.parametrize("wiring", [{"bus": "8080"}, {"traits": Traits(has_reset=False)}])
def test_the_copy_keeps_step_through_reads_and_without_a_reset_line(wiring):
    hardware = Hardware(**wiring)
    options = {"panel": "st7567-128x64", "remote": True, "reinit_every": 0.05}
    with serve(device=hardware, **options) as served, served.client() as client:
        for count in range(1, 4):
            client.send(type="key", key="ok")
            client.until(lambda count=count: len(client.frames) > 15 * count)
        client.until(lambda: client.glass() == hardware.glass.glass())
        assert client.state["violations"] == []


@pytest.mark.parametrize("name", presets())
def test_the_window_is_just_the_ram_that_the_glass_shows(name):
    emulator, random = Emulator(name), np.random.default_rng(3)
    for chip in emulator.chips:
        for _ in range(6):
            chip.seg_reversed, chip.com_reversed = random.integers(0, 2, 2).astype(bool).tolist()
            chip.start_line = int(random.integers(chip.lines))
            bits = np.zeros((8 * chip.pages, chip.columns), bool)
            for x, y, width, height in window(chip):
                bits[y : y + height, x : x + width] = True
            columns, lines = (places[places >= 0] for places in glass.window(chip))
            shown = glass.sample(np.packbits(bits, 0, bitorder="little"), columns, lines)
            assert shown.all()
            assert shown.size == bits.sum()

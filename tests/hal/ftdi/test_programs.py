"""Whole programs on the real pyftdi, judged by the glass at the far end of the pins."""

import logging
import os
import random
import threading

import anyio
import pytest

from monogfx import App, Bitmap, open_display
from monogfx.cli import main
from monogfx.hal.emulator import Emulator
from monogfx.widgets import Menu, Number
from tests.rigs.ftdi_panel import URL, WiredPanel, noise, until

DEVICE = f"{URL}?a0=4&reset=5"


def monogfx(*arguments):
    with pytest.raises(SystemExit) as ended:
        main([str(argument) for argument in arguments])
    return ended.value.code


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("bus", "panel"), [("spi", "cfao4265a-ttl"), ("8080", "pcog12864p-o"), ("6800", "ea-dogm128")]
)
def test_the_demo_shows_what_it_shows_on_the_emulator(adapter, tmp_path, bus, panel):
    module = WiredPanel(adapter, panel, bus=bus)
    demo = ["demo", "--panel", panel, "--keys", "down ok", "--on-exit", "keep"]
    assert monogfx(*demo, "--device", "emulator", "--screenshot", "own.txt") == 0
    assert monogfx(*demo, "--device", f"{DEVICE}&bus={bus}") == 0
    expected = Bitmap.from_text((tmp_path / "own.txt").read_text())
    assert expected.to_array().any()
    assert (module.glass(), module.violations()) == (expected, [])


@pytest.mark.parametrize(("on_exit", "reset"), [("keep", 1), ("off", None)])
def test_keep_leaves_reset_high_and_off_releases_it(adapter, usb, on_exit, reset):
    module = WiredPanel(adapter)
    arguments = ["--device", DEVICE, "--panel", "st7567-128x64", "--on-exit", on_exit]
    assert monogfx("demo", "--keys", "", *arguments) == 0
    assert not usb.handles
    assert adapter.port.driven(5) == reset
    assert module.glass().to_array().any() == (on_exit == "keep")


def test_a_missing_adapter_is_one_line_and_no_fall_back(usb, capsys):
    assert monogfx("demo", "--keys", "", "--device", DEVICE, "--panel", "st7567-128x64") == 1
    output = capsys.readouterr()
    assert output.out == ""
    assert output.err.count("\n") == 1
    assert "no such adapter is plugged in" in output.err


@pytest.mark.parametrize("bus", ["8080", "6800"])
async def test_read_back_counts_an_upset_and_only_a_real_one(adapter, bus):
    module = WiredPanel(adapter, bus=bus)
    options = {"panel": "st7567-128x64", "reinit_every": 0.1}
    async with open_display(f"{DEVICE}&bus={bus}", **options) as display:
        await display.show(noise(1))
        written = module.emulator.bytes_written
        await until(lambda: module.emulator.bytes_written > written + 1500)
        assert display.upsets == 0
        with adapter.bus.lock:
            adapter.settle()
            module.emulator.faults.scramble_ram()
        await until(lambda: display.upsets and module.glass() == noise(1))


async def test_an_app_lives_through_100_unpluggings_in_mid_frame_and_leaks_nothing(
    adapter, usb, caplog
):
    def counter(value):
        number = Number("Round", value, min=0, max=1000)
        return number, App(Menu("Replug", [number]))

    def resources():
        return len(os.listdir("/dev/fd")), len(usb.handles), threading.active_count()

    module, (number, app), chance = WiredPanel(adapter), counter(0), random.Random(1)
    options = {"panel": "st7567-128x64", "max_fps": 0, "reinit_every": 0}
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(lambda: app.serve(DEVICE, **options))
        await until(lambda: module.glass().to_array().any())
        before = resources()
        for _ in range(100):
            adapter.fail_in_write(chance.randrange(1, 16))
            number.value += 1
            await until(lambda: not app.display.connected)
            number.value += 1
            adapter.replug()
            await until(lambda: app.display.connected)
        assert all(now <= then for now, then in zip(resources(), before, strict=True))

        for key in ("ok", "up", "ok"):
            app.press(key)
        twin, fresh = Emulator(), counter(201)[1]
        tasks.start_soon(lambda: fresh.serve(twin))
        await until(lambda: number.value == 201 and module.glass() == twin.glass())
        assert module.glass().to_array().any()
        app.exit()
        fresh.exit()
    assert [record.levelno for record in caplog.records] == [logging.WARNING] * 100

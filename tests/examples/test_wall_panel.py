import os
import re
import sys
import time

import pytest

from monogfx.testing import drive
from tests.examples.broker import PATIENCE, Broker
from tests.examples.controls import on_any_glass, with_any_controls, words
from tests.shared import missing


@pytest.fixture
def broker(home, monkeypatch):
    with Broker(home) as broker:
        monkeypatch.setenv("MQTT", f"127.0.0.1:{broker.port}")
        yield broker


async def until_shown(ui, text):
    """The client's thread runs in real time, and the app's clock stands still meanwhile."""
    give_up = time.monotonic() + PATIENCE
    while text not in words(ui):
        assert time.monotonic() < give_up, ui.text()
        time.sleep(0.01)
        await ui.settle()


@on_any_glass
async def test_the_simulated_house_needs_no_mqtt_library(example, panel, monkeypatch):
    monkeypatch.setitem(sys.modules, "paho.mqtt", None)
    async with drive(example("wall_panel").app, panel=panel) as ui:
        assert re.search(r"Innen.* 2\d,\d °C", words(ui))
        assert re.search(r"Außen.* \d,\d °C", words(ui))
    assert ui.errors == []


@on_any_glass
async def test_it_speaks_chinese(example, panel, monkeypatch):
    monkeypatch.setenv("PANEL_LANGUAGE", "zh")
    module = example("wall_panel")
    if not os.path.exists(module.UNIFONT):
        missing(f"{module.UNIFONT} is missing; it is in Debian's unifont")
    async with drive(module.app, panel=panel) as ui:
        assert re.search(r"2\d\.\d", words(ui))
        assert {"室内", "室外"} <= {*words(ui).split()}
        await ui.press("ok down ok")
        assert "警报" in words(ui)


@on_any_glass
@with_any_controls
async def test_only_the_pin_ends_an_alarm(example, panel, keys):
    async with drive(example("wall_panel").app, panel=panel, reinit_every=0) as ui:
        await ui.press(keys("ok next ok back hold:back ok back ok"), keys.pin("1233"))
        assert "Falsche PIN" in words(ui)
        await ui.wait(70)
        assert "Test" in words(ui)
        await ui.press("ok", keys.pin("1234"), keys("back"))
        assert "Innen" in words(ui)


async def test_the_screensaver_is_a_clock_and_its_key_opens_nothing(example):
    async with drive(example("wall_panel").app, reinit_every=0) as ui:
        await ui.press("ok wait:61")
        assert re.fullmatch(r"\d\d:\d\d", words(ui))
        await ui.press("ok")
        assert "Innen" in words(ui)


async def test_values_come_from_the_broker_and_the_target_goes_to_it(example, broker):
    broker.start()
    broker.publish("home/target", b"19.5", retain=True)
    broker.publish("home/inside", b"21.46", retain=True)
    async with drive(example("wall_panel").app) as ui:
        await until_shown(ui, "21,5 °C --")
        broker.publish("home/outside", b"-3")
        await until_shown(ui, "3,0 °C")
        await ui.press("ok")
        assert "Soll 19,5 °C" in words(ui)
        await ui.press("ok up ok")
        give_up = time.monotonic() + PATIENCE
        while broker.read("home/target") != b"20.0":
            assert time.monotonic() < give_up
    assert ui.errors == []


async def test_a_bad_payload_shows_as_dashes_or_changes_nothing(example, broker):
    broker.start()
    broker.publish("home/inside", b"20", retain=True)
    async with drive(example("wall_panel").app) as ui:
        await until_shown(ui, "20,0")
        bad = [b"", b"unavailable", b"nan", b"-inf", b"1e300", b"\xff\0", b'{"t": 1}', b"9" * 99999]
        for payload in bad:
            for topic in ("home/target", "home/other", "home/inside"):
                broker.publish(topic, payload)
            await until_shown(ui, "-- °C -- °C")
            broker.publish("home/inside", b"20")
            await until_shown(ui, "20,0")
        broker.publish("home/target", b"31")
        broker.publish("home/alarm", b"")
        broker.publish("home/inside", b"22")
        await until_shown(ui, "22,0")
        await ui.press("ok")
        assert "Soll 21,0 °C" in words(ui)
    assert ui.errors == []


async def test_alarms_from_the_broker_end_the_screensaver_and_share_one_screen(example, broker):
    broker.start()
    broker.publish("home/inside", b"20", retain=True)
    async with drive(example("wall_panel").app, reinit_every=0) as ui:
        await until_shown(ui, "20,0")
        await ui.wait(61)
        broker.publish("home/alarm", "Tür offen".encode())
        await until_shown(ui, "Tür offen")
        for unprintable in (b"\0", b"\n", b"\x1b[0m"):
            broker.publish("home/alarm", unprintable)
        broker.publish("home/alarm", b"Rauch \xff" * 9999)
        await until_shown(ui, "Rauch")
        await ui.press("ok 1 2 3 4")
        assert "20,0" in words(ui)
        broker.publish("home/alarm", b"Wasser")
        await until_shown(ui, "Wasser")
    assert ui.errors == []


async def test_it_waits_for_a_missing_broker_and_finds_a_lost_one_again(example, broker):
    module = example("wall_panel")
    async with drive(module.app) as ui:
        await ui.press("ok ok up ok back")
        assert "-- °C -- °C" in words(ui)
        broker.start()
        assert broker.read("home/target") == b"21.5"
        for payload, shown in [(b"20", "20,0"), (b"18", "18,0")]:
            broker.publish("home/inside", payload, retain=True)
            await until_shown(ui, shown)
            assert module.bar.icons == ["wifi-3"]
            broker.close()
            await until_shown(ui, "-- °C -- °C")
            assert module.bar.icons == ["wifi-off"]
            broker.start()
    assert ui.errors == []

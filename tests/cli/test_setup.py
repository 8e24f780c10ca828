import io

import click
import pytest

from monogfx.cli import main
from monogfx.config.file import load_config
from tests.bringup.observer import Observer
from tests.rigs.ftdi_i2c import I2cBus, I2cPanel
from tests.rigs.ftdi_panel import URL, WiredPanel
from tests.rigs.ftdi_usb import FakeUsb


def monogfx(*arguments):
    with pytest.raises(SystemExit) as ended:
        main(list(arguments))
    return ended.value.code


@pytest.fixture
def module(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    return WiredPanel(FakeUsb().install(monkeypatch).plug(), "topway-lm6059", pull_ups=True)


def test_after_setup_a_program_that_names_no_hardware_shows_rightly(module, monkeypatch, tmp_path):
    person = Observer(module.emulator, glass=module.glass)
    devices = iter(["ftdi", f"'{URL}?a0=4&reset=5'"])

    def prompt(question, default, prompt_suffix):
        if "connected" in question or "Again" in question:
            return next(devices)
        return person.ask(question, default)

    monkeypatch.setattr(click, "prompt", prompt)
    assert monogfx("setup") == 0
    assert module.emulator.chips[0].power_save
    assert load_config().panel.first_com == 32

    demo = ["demo", "--keys", "", "--on-exit", "keep"]
    assert monogfx(*demo) == 0
    monogfx(*demo, "--device", "emulator", "--panel", "topway-lm6059", "--screenshot", "own.txt")
    assert module.glass().to_text() == (tmp_path / "own.txt").read_text().strip()
    assert person.drive() == pytest.approx(1, abs=0.03)


def test_setup_finds_the_address_and_the_true_chip_of_an_oled_on_i2c(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    module = I2cPanel(I2cBus(FakeUsb().install(monkeypatch).plug()), "sh1106-128x64", 0x3D)
    person = Observer(module.emulator, glass=module.glass, sold_as="SSD1306")
    monkeypatch.setattr(click, "prompt", lambda text, default, **_: person.ask(text, default))
    assert monogfx("setup", "--device", f"{URL}?bus=i2c") == 0
    config = load_config()
    assert config.device.parameters["address"] == 0x3D
    assert (config.panel.controller, config.panel.first_seg) == ("SH1106", 2)


def test_stopping_half_way_powers_down_and_saves_nothing(module, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n\n1\n3\n"))
    assert monogfx("setup", "--device", f"{URL}?a0=4&reset=5") == 130
    assert "nothing was saved" in capsys.readouterr().err
    assert module.emulator.chips[0].power_save
    assert list(tmp_path.iterdir()) == []

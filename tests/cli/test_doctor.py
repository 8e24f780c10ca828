from types import SimpleNamespace

import pytest

from monogfx.cli import main
from monogfx.hal import presets
from monogfx.hal.linux import nodes
from tests.rigs.ftdi_i2c import I2cBus, I2cPanel
from tests.rigs.ftdi_panel import URL, WiredPanel
from tests.rigs.ftdi_usb import FakeUsb

DEVICE = f"{URL}?a0=4&reset=5"
PANEL = ("--panel", "st7567-128x64")


@pytest.fixture
def usb(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(nodes, "DEV", tmp_path)
    return FakeUsb().install(monkeypatch)


@pytest.fixture
def doctor(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(["doctor", *arguments])
        output = capsys.readouterr()
        assert output.err.count("\n") == (ended.value.code != 0)
        return ended.value.code, output.out

    return run


def test_without_a_device_it_lists_what_the_computer_has(usb, doctor, tmp_path):
    usb.plug("FT232H", "FTABC"), usb.plug("FT232R", "")
    (tmp_path / "spidev0.0").touch()
    status, report = doctor()
    assert status == 0
    assert "spidev0.0 exists" in report
    assert "an FT232H is plugged in, as ftdi://ftdi:232h:FTABC/1" in report
    assert "the FT232R at ftdi://ftdi:232:1:3/1 has no MPSSE" in report


def test_it_names_bus_and_pins_and_claims_no_write_only_panel(usb, doctor):
    usb.plug()
    status, report = doctor("--device", DEVICE, *PANEL)
    assert status == 0
    assert "SPI on an FTDI adapter" in report
    assert "a0 on FTDI pin 4 (D4), reset on FTDI pin 5 (D5)" in report
    assert "nothing here can tell whether a panel is on it" in report
    assert "answers" not in report


@pytest.mark.parametrize("wired", [True, False])
def test_a_parallel_panel_is_really_detected_and_its_ram_put_back(usb, doctor, wired):
    module = WiredPanel(usb.plug(), bus="8080", pull_ups=True, cs=3 if wired else 7)
    ram = module.emulator.chips[0].ram.copy()
    status, report = doctor("--device", f"{DEVICE}&bus=8080", *PANEL)
    assert status == (0 if wired else 1)
    assert ("the controller answers" if wired else "ff ff read; check power") in report
    assert (module.emulator.chips[0].ram == ram).all()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--device", DEVICE, *PANEL), "no such adapter is plugged in; check the cable"),
        (("--device", "spidev:0.0?a0=24", *PANEL), "spidev0.0 does not exist; enable SPI"),
        (("--device", "i2c:1", *PANEL), "i2c-1 does not exist; enable I2C"),
        (("--device", "gfx-hat"), "spidev0.0 does not exist; enable SPI"),
        (("--device", f"{DEVICE}&hz=8M", "--panel", "sh1106-128x64"), "to 4000000, the controller"),
        (("--device", DEVICE), "no panel is named; give --panel"),
        (("--config", "absent.toml"), "absent.toml: no such file"),
    ],
)
def test_each_fault_is_a_line_with_its_cure(usb, doctor, arguments, words):
    status, report = doctor(*arguments)
    assert status == 1
    assert any(line.startswith("FAIL") and words in line for line in report.splitlines())


@pytest.mark.parametrize(("address", "status"), [(0x3C, 0), (0x3D, 1)])
def test_on_i2c_it_says_which_addresses_answer(usb, doctor, address, status):
    bus = I2cBus(usb.plug())
    module = I2cPanel(bus, "ssd1306-128x64", address)
    bus.chips[0x68] = lambda message: None
    result, report = doctor("--device", f"{URL}?bus=i2c", "--panel", "ssd1306-128x64")
    assert result == status
    assert f"these I2C addresses answer: 0x{address:02X}, 0x68" in report
    assert ("try address=0x3D" in report) == bool(status)
    assert "may have an SH1106" in report
    assert "SDA on FTDI pin 1 (D1) and FTDI pin 2 (D2)" in report
    assert module.violations() == []


@pytest.mark.parametrize(
    "name", {panel.controller: name for name, panel in presets().items()}.values()
)
def test_every_controller_is_checked_and_swept_within_its_rules(usb, doctor, monkeypatch, name):
    module, seen = WiredPanel(usb.plug(), name, pull_ups=True), set()

    def sleep(seconds):
        module.port.wire_us += seconds * 1e6

    def look(seconds):
        seen.add(round(module.glass().to_array().mean(), 1))

    monkeypatch.setattr("monogfx.hal.ftdi.control.time", SimpleNamespace(sleep=sleep))
    monkeypatch.setattr("monogfx.cli.doctor.time", SimpleNamespace(sleep=look))
    status, report = doctor("--device", DEVICE, "--panel", name, "--all-on", "--sweep")
    assert (status, seen, module.violations()) == (0, {1, 0.5}, [])
    assert " 0.00 V" not in report


def test_all_on_and_the_sweep_show_on_the_glass_and_stop_at_max_voltage(usb, doctor, tmp_path):
    (tmp_path / "monogfx.toml").write_text(
        f'device = "{DEVICE}"\n[panel]\nbased_on = "ea-dogm128"\nmax_voltage = 9.0\n'
        '[backlight]\nkind = "ftdi"\npin = 7\n'
    )
    module, seen = WiredPanel(usb.plug(), "ea-dogm128"), []

    def look(operations):
        chip = module.emulator.chips[0]
        if chip.power:
            lit = module.emulator.glass().to_array().mean()
            seen.append((chip.voltage, lit, module.port.driven(7)))

    module.emulator.observers.append(look)
    status, report = doctor("--all-on", "--sweep", "--seconds", "0")
    assert status == 0
    assert 8.9 < max(volts for volts, _, _ in seen) <= 9
    assert any(lit == 1 and light for _, lit, light in seen)
    swept = sorted({volts for volts, lit, light in seen if lit == 0.5 and light})
    assert swept[0] < 4
    assert all(f"{volts:5.2f} V" in report for volts in swept)
    assert len(swept) > 10
    assert module.emulator.chips[0].power_save or module.emulator.in_reset

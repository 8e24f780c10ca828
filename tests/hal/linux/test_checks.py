import sys

from monogfx.hal.gfx_hat import GfxHatBacklight
from monogfx.hal.linux.backlights import GpioBacklight, PwmBacklight
from monogfx.hal.linux.checks import check, survey
from monogfx.hal.linux.gpio_inputs import GpioButtons
from monogfx.hal.linux.spidev import SpidevTransport


def faults(findings):
    return [finding.text for finding in findings if not finding.ok]


def test_a_sound_set_up_is_named_without_moving_a_pin_or_sending_a_byte(board):
    findings = check(SpidevTransport(a0=24, reset=25), GfxHatBacklight(), None, object())
    assert faults(findings) == []
    text = "\n".join(finding.text for finding in findings)
    for fact in ("spidev0.0", "a0: line 24 (GPIO24) of gpiochip4", "reset: line 25", "0x54"):
        assert fact in text
    assert (board.bench.moved, board.bench.i2c, board.spi_sizes) == (0, [], [])


def test_every_fault_is_found_and_not_only_the_first(board):
    parts = SpidevTransport(3, a0=8, reset=25), GpioButtons({"ok": "GPIO25"}), PwmBacklight()
    node, busy, clash, light = faults(check(*parts))
    assert "spidev3.0 does not exist" in node
    assert "held by 'spi0 CS0'" in busy
    assert "reset and the ok button are both on line 25" in clash
    assert "pwmchip0 does not exist" in light


def test_a_missing_library_is_reported_once(board, monkeypatch):
    monkeypatch.setitem(sys.modules, "gpiod", None)
    [fault] = faults(check(SpidevTransport(a0=24, reset=25), GpioBacklight(18)))
    assert "needs the 'linux' extra" in fault


def test_the_survey_lists_the_nodes(board):
    names = [finding.text.split()[0].rpartition("/")[2] for finding in survey()]
    assert names == ["spidev0.0", "spidev0.1", "i2c-1", "gpiochip0", "gpiochip4"]

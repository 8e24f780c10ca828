import errno
import os
import sys
from types import SimpleNamespace

import pytest

from monogfx.errors import ArgumentError, DeviceError, MissingExtraError
from monogfx.hal.linux import gpio, nodes
from monogfx.hal.linux.backlights import GpioBacklight
from monogfx.hal.linux.spidev import SpidevTransport


def find(line, chip=None):
    place = gpio.locate(gpio.check_lines({"a0": line}), chip)["a0"]
    return place.chip.name, place.offset


@pytest.mark.parametrize("label", ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"])
@pytest.mark.parametrize("name", ["gpiochip1", "gpiochip15"])
def test_the_header_is_found_whatever_its_number(board, label, name):
    board.remove_chip("gpiochip4")
    board.add_chip(name, label, [""] * 28)
    assert find(24) == (name, 24)


@pytest.mark.parametrize("line", [24, "24", " gpio24 ", "GPIO24", "4:24", "pinctrl-rp1:24"])
def test_a_line_goes_by_number_or_name(board, line):
    (board.dev / "gpiochip9").symlink_to("gpiochip4")
    assert find(line) == ("gpiochip4", 24)


def test_other_chips_are_reached_by_number_name_path_label_or_line_name(board):
    for chip in (0, "0", "gpiochip0", str(board.dev / "gpiochip0"), "GPIO-BRCMSTB"):
        assert find(1, chip) == find("wl_on") == ("gpiochip0", 1)


def test_a_number_is_never_guessed_among_unknown_chips(board):
    board.chips["gpiochip4"].label = "other"
    with pytest.raises(DeviceError, match=r"gpiochip0 \(gpio-brcmstb\), gpiochip4 \(other\)"):
        find(2)
    board.remove_chip("gpiochip0")
    assert find(2) == ("gpiochip4", 2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (40, "has no line 40; give 0 to 27"),
        ("GPI024", "no GPIO line is named 'GPI024'; did you mean 'gpio24'"),
        ("spare", "several lines are named 'spare'; say gpiochip0:2 or gpiochip0:3"),
        ("7:1", "no GPIO chip '7'; choose from gpiochip0"),
        ("a\0b:1", "no GPIO chip"),
    ],
)
def test_a_line_that_cannot_be_found_gets_a_cure(board, line, message):
    with pytest.raises(DeviceError, match=message):
        find(line)


@pytest.mark.parametrize("line", [-1, True, 2.0, "", [24]])
def test_what_is_no_line_is_refused_at_once(line):
    with pytest.raises(ArgumentError, match="number or name"):
        SpidevTransport(a0=line)


def test_a_forbidden_header_is_not_mistaken_for_the_chip_that_is_left(board):
    board.chips["gpiochip4"].error = errno.EACCES
    for line in (1, "GPIO24"):
        with pytest.raises(DeviceError, match=r"no permission to use .*gpiochip4"):
            find(line)


@pytest.mark.parametrize(
    ("holder", "message"),
    [
        ("w1-gpio", "held by 'w1-gpio'; stop that program or driver"),
        ("spi1 CS0", "held by 'spi1 CS0'; the kernel drives chip select"),
        ("", "held by the kernel; switch off the interface"),
        ("\x1b[2J", r"held by '\\x1b\[2J'"),
    ],
)
def test_a_busy_line_is_named_with_its_holder_before_any_pin_moves(board, holder, message):
    board.chips["gpiochip4"].holders[25] = holder
    with pytest.raises(DeviceError, match=rf"reset: line 25 \(GPIO25\) .* busy, {message}"):
        SpidevTransport(a0=24, reset=25).open()
    assert board.bench.moved == 0


def test_a_clash_of_pins_names_both_uses(board):
    with pytest.raises(ArgumentError, match="a0 and reset are both on line 24"):
        SpidevTransport(a0=24, reset="24")
    with pytest.raises(DeviceError, match="a0 and reset are both on line 24"):
        SpidevTransport(a0=24, reset="GPIO24").open()
    transport = SpidevTransport(a0=24)
    transport.open()
    with pytest.raises(DeviceError, match="a0 and backlight are both on line 24"):
        GpioBacklight("GPIO24").open()
    with pytest.raises(DeviceError, match="a0 and reset are both on line 24"):
        SpidevTransport(0, 1, a0=23, reset=24).open()
    transport.close(hold=False)


@pytest.mark.parametrize("package", ["gpiod", "periphery"])
def test_a_missing_extra_is_named_on_opening_and_not_before(board, monkeypatch, package):
    monkeypatch.setitem(sys.modules, package, None)
    transport = SpidevTransport(a0=24)
    with pytest.raises(MissingExtraError, match="needs the 'linux' extra"):
        transport.open()


def test_another_system_is_not_told_to_install_what_it_cannot(board, monkeypatch):
    monkeypatch.setattr(nodes, "sys", SimpleNamespace(platform="darwin"))
    with pytest.raises(DeviceError, match="spidev exists only on Linux"):
        SpidevTransport(a0=24).open()


def test_a_missing_node_lists_those_that_exist(board):
    with pytest.raises(DeviceError, match=r"spidev1.0 does not exist; .*dtparam=spi=on.*spidev0.1"):
        SpidevTransport(1, 0, a0=24).open()


def test_a_node_that_no_group_may_use_calls_for_a_udev_rule(board):
    os.chmod(board.dev / "i2c-1", 0o600)
    error = nodes.explain(board.dev / "i2c-1", "i2c", PermissionError(errno.EACCES, ""))
    assert "udev rule for the i2c subsystem" in str(error)

"""A Raspberry Pi's traps, on a fake board with the files that its kernel would make."""

import errno
import struct

import pytest

from monogfx.config.file import load_config
from monogfx.errors import ArgumentError, ConfigError, DeviceError
from monogfx.hal.linux.backlights import GpioBacklight, PwmBacklight
from monogfx.hal.linux.checks import check, survey
from monogfx.hal.linux.gpio_inputs import GpioButtons, GpioEncoder
from monogfx.hal.linux.i2c import I2cTransport
from monogfx.hal.linux.parallel import GpioTransport
from monogfx.hal.linux.spidev import SpidevTransport

PI_4, PI_5 = b"raspberrypi,4-model-b\0brcm,bcm2711\0", b"raspberrypi,5-model-b\0brcm,bcm2712\0"


def put(board, path, content):
    """A property of the device tree: bytes, or a list of numbers."""
    (board.sys / path).parent.mkdir(parents=True, exist_ok=True)
    cells = content if isinstance(content, bytes) else struct.pack(f">{len(content)}I", *content)
    (board.sys / path).write_bytes(cells)


def route(board, device, pins, chip="gpiochip4"):
    """Give a device a group of pins, as names in bytes or as an overlay's numbers."""
    put(board, f"{device}/of_node/pinctrl-0", [0x41])
    group = f"bus/gpio/devices/{chip}/of_node/group"
    put(board, f"{group}/phandle", [0x41])
    put(board, f"{group}/{'pins' if isinstance(pins, bytes) else 'brcm,pins'}", pins)


def opens(part):
    part.open()
    part.close(hold=False)
    return True


@pytest.fixture
def fresh(board):
    """A Pi 5 on which neither SPI nor I2C has been enabled."""
    for name in ("spidev0.0", "spidev0.1", "i2c-1"):
        (board.dev / name).unlink()
    for name in ("spidev10.0", "i2c-13", "i2c-14"):
        (board.dev / name).touch()
    return board


@pytest.mark.parametrize("evidence", ["device tree", "label", "none"])
def test_the_boot_flash_is_refused_before_it_is_opened(fresh, evidence):
    if evidence == "device tree":
        put(fresh, "firmware/devicetree/base/compatible", PI_5)
    for chip in fresh.chips.values():
        chip.error = None if evidence == "label" else errno.EACCES
    for transport in (SpidevTransport(10, a0=24), SpidevTransport(10, 1, a0=24, second_device=0)):
        (fresh.dev / "spidev10.1").touch()
        with pytest.raises(DeviceError, match=r"boot flash.*; enable SPI .* use spidev:0\.0"):
            transport.open()
        assert "boot flash" in check(transport)[0].text
    assert (fresh.bench.moved, fresh.spi_sizes) == (0, [])


def test_bus_10_and_13_are_ordinary_on_other_boards(fresh):
    fresh.chips["gpiochip4"].label = "pinctrl-bcm2711"
    assert opens(SpidevTransport(10, a0=24))
    assert opens(I2cTransport(13))
    put(fresh, "firmware/devicetree/base/compatible", PI_4)
    assert opens(SpidevTransport(10, a0=24))


def test_a_bus_of_an_hdmi_port_is_refused_whatever_its_number(fresh):
    (fresh.dev / "i2c-20").touch()
    put(fresh, "bus/i2c/devices/i2c-20/of_node/compatible", b"brcm,bcm2711-hdmi-i2c\0")
    put(fresh, "bus/i2c/devices/i2c-14/of_node/compatible", b"i2c-gpio\0")
    for bus in (13, 20):
        with pytest.raises(DeviceError, match=r"HDMI port.*; enable I2C"):
            I2cTransport(bus).open()
    assert fresh.bench.i2c == []
    assert opens(I2cTransport(14))


def test_a_fresh_pi_5_is_told_to_enable_its_buses_and_offered_no_other(fresh):
    report = [outcome.text for outcome in survey()]
    for transport in (SpidevTransport(a0=24), I2cTransport()):
        with pytest.raises(DeviceError, match="does not exist; enable") as caught:
            transport.open()
        report.append(str(caught.value))
    assert "dtparam=spi=on" in report[0]
    assert "dtparam=i2c_arm=on" in report[1]
    assert [name for name in ("spidev10", "i2c-13", "i2c-14") if name in str(report)] == []


@pytest.mark.parametrize("line", [2, 3, 9, "GPIO10", "gpiochip4:11"])
@pytest.mark.parametrize(
    "build",
    [
        lambda line: SpidevTransport(a0=line),
        lambda line: SpidevTransport(a0=24, reset=25, supply=line),
        lambda line: I2cTransport(reset=line),
        lambda line: GpioTransport(data=[4, 5, 6, 12, 13, 16, 19, line], a0=24, wr=22),
        lambda line: GpioButtons({"up": 17, "ok": line}),
        lambda line: GpioEncoder(17, line),
        GpioBacklight,
    ],
)
def test_a_pin_of_a_bus_is_refused_for_any_job_before_a_line_is_claimed(board, build, line):
    bus = "I2C bus 1" if line in (2, 3) else "SPI bus 0"
    with pytest.raises(DeviceError, match=f"belongs to {bus}.*; choose another line"):
        build(line).open()
    assert board.bench.moved == 0
    assert [outcome.text for outcome in check(build(line)) if bus in outcome.text]


def test_a_file_with_a_light_on_a_bus_is_refused_before_its_buttons_open(board, tmp_path):
    (path := tmp_path / "monogfx.toml").write_text(
        'device = "spidev:0.0?a0=24"\ninputs = [{kind = "gpio", ok = 17}]\n'
        'backlight = {kind = "gpio", pin = 11}\n'
    )
    with pytest.raises(ConfigError, match=r"backlight.*GPIO11.* belongs to SPI bus 0"):
        load_config(path)


def test_those_pins_are_free_while_the_bus_is_off_and_on_other_chips(board):
    (board.dev / "i2c-1").unlink()
    assert opens(GpioBacklight(3))
    board.chips["gpiochip4"].label = "300b000.pinctrl"
    assert opens(GpioBacklight("GPIO10"))


def test_the_device_tree_says_which_pins_a_bus_really_has(board):
    route(board, "class/spi_master/spi0", b"gpio9\0gpio10\0gpio11\0")
    with pytest.raises(DeviceError, match="belongs to SPI bus 0"):
        GpioBacklight(9).open()
    route(board, "class/spi_master/spi0", [10, 11])  # dtoverlay=spi0-2cs,no_miso
    assert opens(SpidevTransport(a0=9))


@pytest.mark.parametrize(("chip", "refused"), [("gpiochip4", True), ("gpiochip0", False)])
def test_a_bus_with_no_node_counts_but_only_for_pins_of_the_header(board, chip, refused):
    route(board, "bus/i2c/devices/i2c-6", [22, 23], chip)
    assert any(not outcome.ok for outcome in check(GpioBacklight(22))) == refused


def add_pwm(board, number, controller, channels):
    device = board.sysfs(f"devices/platform/{controller}")
    chip = board.sysfs(f"class/pwm/pwmchip{number}", npwm=channels, export="", unexport="")
    (chip / "device").symlink_to(device)
    for channel in range(channels):
        files = {"period": 0, "duty_cycle": 0, "enable": 0, "polarity": "normal"}
        board.sysfs(f"class/pwm/pwmchip{number}/pwm{channel}", **files)


ON_6_6 = [(0, "107d517a80.pwm", 2), (2, "1f00098000.pwm", 4), (6, "1f0009c000.pwm", 4)]
ON_6_12 = [(0, "1f00098000.pwm", 4), (1, "1f0009c000.pwm", 4)]


@pytest.mark.parametrize(
    ("chips", "pin", "running"),
    [
        (ON_6_6, 18, "pwmchip2/pwm2"),
        (ON_6_12, 18, "pwmchip0/pwm2"),
        (ON_6_12, "GPIO13", "pwmchip0/pwm1"),
        (ON_6_12, 19, "pwmchip0/pwm3"),
        ([(0, "fe20c000.pwm", 2)], 18, "pwmchip0/pwm0"),
        ([(0, "3f20c000.pwm", 2)], 19, "pwmchip0/pwm1"),
    ],
)
def test_a_pin_leads_to_its_pwm_channel(board, chips, pin, running):
    for chip in chips:
        add_pwm(board, *chip)
    light = PwmBacklight(pin=pin)
    light.open()
    light.close(hold=True)
    switches = (board.sys / "class/pwm").glob("*/pwm?/enable")
    [channel] = (path.parent for path in switches if int(path.read_text()))
    assert channel == board.sys / "class/pwm" / running


def test_a_pin_without_its_overlay_is_told_the_line_and_never_gets_the_fan(board):
    add_pwm(board, 0, "1f0009c000.pwm", 4)
    with pytest.raises(DeviceError, match=r"no PWM yet; .*dtoverlay=pwm,pin=18,func=2"):
        PwmBacklight(pin=18).open()
    add_pwm(board, 1, "1f00098000.pwm", 4)
    route(board, "devices/platform/1f00098000.pwm", [18])
    with pytest.raises(DeviceError, match=r"on GPIO 18, not on GPIO 12; .*pin=12,func=4"):
        PwmBacklight(pin=12).open()
    assert opens(PwmBacklight(pin=18))


def test_a_pwm_pin_is_checked_in_the_file(tmp_path):
    with pytest.raises(ArgumentError, match="pin 17 has no PWM; use GPIO 12, 13, 18 or 19"):
        PwmBacklight(pin=17)
    with pytest.raises(ArgumentError, match="one or the other"):
        PwmBacklight(0, pin=18)
    (path := tmp_path / "monogfx.toml").write_text(
        'device = "spidev:0.0?a0=18"\nbacklight = {kind = "pwm", pin = 18}\n'
    )
    with pytest.raises(ConfigError, match="18 is wanted for both a0 and the PWM backlight"):
        load_config(path)

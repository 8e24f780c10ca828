"""What a Raspberry Pi's kernel allows, but a display must not do, and where its PWM pins lead.

The kernel hands out a bus's pins as if they were free, and has nodes for buses that are not on
the header. Nothing here moves a pin.
"""

import contextlib
import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from monogfx.errors import DeviceError, MonogfxError
from monogfx.hal.linux import nodes

# The labels of the header's GPIO chip on the Pi 5, the Pi 4, and all before.
HEADER_LABELS = ("pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835")
PWM_PINS = (12, 13, 18, 19)

# For a system whose device tree cannot be read, such as a container.
_USUAL_PINS = {"spi0": {9, 10, 11}, "spi1": {19, 20, 21}, "i2c-1": {2, 3}}
# The channel of each pin, by the end of the controller's address: the Pi 5's, and all before.
# The numbers of the chips differ between kernels, and another chip of the Pi 5 runs its fan.
_PWM_CHANNELS = {
    "00098000.pwm": {12: 0, 13: 1, 18: 2, 19: 3},
    "20c000.pwm": {12: 0, 13: 1, 18: 0, 19: 1},
}
_HDMI_CONTROLLERS = {"brcm,brcmstb-i2c", "brcm,bcm2711-hdmi-i2c"}


def check_node(path: Path) -> None:
    """Raise `DeviceError` for an SPI or I2C node that serves the board itself."""
    if path.name == nodes.BOOT_FLASH and _is_pi_5():
        raise DeviceError(
            f"{path} is the Raspberry Pi 5's boot flash, which a display's bytes could erase; "
            f"{nodes.ENABLE['spi']}, then use spidev:0.0"
        )
    if path.name.startswith("i2c-") and _is_hdmi(path.name):
        raise DeviceError(
            f"{path} belongs to an HDMI port, not to the header; "
            f"{nodes.ENABLE['i2c']}, then use i2c:1"
        )


def bus_on(line: int, chip: str) -> str | None:
    """The bus that is switched on and has this line of the header's `chip`, as in "SPI bus 0"."""
    for bus, folder in _buses():
        if line in (_routed_pins(folder, chip) or _USUAL_PINS.get(bus, set())):
            return bus.replace("spi", "SPI bus ").replace("i2c-", "I2C bus ")
    return None


def find_pwm(pin: int) -> tuple[int, int]:
    """The number of the PWM chip, and its channel, that drive one of `PWM_PINS`."""
    overlay = f"`dtoverlay=pwm,pin={pin},func={4 if pin < 18 else 2}` in config.txt and reboot"
    for folder in sorted((nodes.SYS / "class/pwm").glob("pwmchip*")):
        controller = (folder / "device").resolve()
        for address, channels in _PWM_CHANNELS.items():
            if not controller.name.endswith(address):
                continue
            routed = _routed_pins(controller, "*")
            if routed and pin not in routed:
                others = " and ".join(map(str, sorted(routed)))
                raise DeviceError(f"PWM is on GPIO {others}, not on GPIO {pin}; put {overlay}")
            return int(folder.name.removeprefix("pwmchip")), channels[pin]
    raise DeviceError(
        f"GPIO {pin} has no PWM yet; on a Raspberry Pi put {overlay}, "
        "and on another board give chip and channel in place of pin"
    )


def _is_pi_5() -> bool:
    if board := _strings(nodes.SYS / "firmware/devicetree/base/compatible"):
        return "brcm,bcm2712" in board
    labels = set(_chip_labels())
    # With no way to tell, the flash is too much to risk.
    return HEADER_LABELS[0] in labels or not labels


def _is_hdmi(bus: str) -> bool:
    if controller := _strings(nodes.SYS / "bus/i2c/devices" / bus / "of_node/compatible"):
        return bool(_HDMI_CONTROLLERS.intersection(controller))
    return bus in nodes.HDMI_BUSES and HEADER_LABELS[0] in _chip_labels()


def _chip_labels() -> Iterator[str]:
    for path in nodes.DEV.glob("gpiochip*"):
        with contextlib.suppress(OSError, MonogfxError):
            gpiod: Any = nodes.library("gpiod", "GPIO")
            with gpiod.Chip(str(path)) as chip:
                yield chip.get_info().label


def _buses() -> Iterator[tuple[str, Path]]:
    """Each bus that is switched on, with its folder in /sys. It need not have a node in /dev."""
    spi, i2c = nodes.SYS / "class/spi_master", nodes.SYS / "bus/i2c/devices"
    names = {
        path.name for path in (*spi.glob("spi*"), *i2c.glob("i2c-*"), *nodes.DEV.glob("i2c-*"))
    }
    names |= {path.stem.replace("spidev", "spi") for path in nodes.DEV.glob("spidev*")}
    for name in sorted(names):
        yield name, (spi if name.startswith("spi") else i2c) / name


def _routed_pins(device: Path, chip: str) -> set[int]:
    """The lines of a GPIO chip that the device tree gives to a device. Empty if it does not say."""
    wanted = _numbers(device / "of_node/pinctrl-0")
    pins: set[int] = set()
    if wanted:
        for handle in nodes.SYS.glob(f"bus/gpio/devices/{chip}/of_node/*/phandle"):
            if wanted & _numbers(handle):
                # Overlays give numbers, and they win over the names in the Pi 5's own tree.
                names = " ".join(_strings(handle.with_name("pins")))
                named = set(map(int, re.findall(r"gpio([0-9]+)", names)))
                pins |= _numbers(handle.with_name("brcm,pins")) or named
    return pins


def _property(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""


def _strings(path: Path) -> list[str]:
    return [text for text in _property(path).decode(errors="replace").split("\0") if text]


def _numbers(path: Path) -> set[int]:
    cells = _property(path)
    return set(struct.unpack_from(f">{len(cells) // 4}I", cells))

"""Which device and panel `doctor` and `setup` are to work on."""

import os
from pathlib import Path

from monogfx.bringup.bench import Bench
from monogfx.config.devices import DeviceSpec, make_transport, parse_device
from monogfx.config.file import FILE_NAME, Config, config_from_table, find_config
from monogfx.hal.emulator import Emulator
from monogfx.hal.families import family_of
from monogfx.hal.i2c import Scanner
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import load_panel
from monogfx.tables import TomlTable, read_table
from monogfx.viewers.terminal import print_frame


def load_target(
    device: str | DeviceSpec | None, panel: str | None, config: str | None, *, new: bool = False
) -> Config:
    """The configuration under flags and environment. With `new`, the file need not exist."""
    path = find_config() if config is None else Path(config)
    absent = path is None or (new and not os.path.lexists(path))
    table = TomlTable({}, FILE_NAME) if path is None or absent else read_table(path)
    loaded = config_from_table(
        table, path, device=device or os.environ.get("MONOGFX_DEVICE") or None
    )
    named = panel or os.environ.get("MONOGFX_PANEL")
    return loaded._replace(panel=load_panel(named)) if named else loaded


def with_found_address(device: DeviceSpec, panel: Panel) -> DeviceSpec:
    """An I2C device that names no address, at the first of the controller's that answers."""
    transport = make_transport(device, panel)
    if "address" in device.parameters or not isinstance(transport, Scanner):
        return device
    own, answering = family_of(panel).interface.i2c_addresses, transport.scan()
    address = next((address for address in own if address in answering), own[0])
    return parse_device(f"{device.text}{'&' if '?' in device.text else '?'}address={address:#04x}")


def bench_for(config: Config, device: DeviceSpec, panel: Panel) -> Bench:
    """A bench on the device. An emulated one prints its glass, so that there is one to look at."""
    transport = make_transport(device, panel)
    if isinstance(transport, Emulator):
        return Bench(transport, config.backlight, lambda: print_frame(transport.glass()))
    return Bench(transport, config.backlight)

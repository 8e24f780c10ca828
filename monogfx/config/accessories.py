"""The `[[inputs]]` and `[backlight]` tables of monogfx.toml."""

import dataclasses
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from monogfx.config.boards import BOARDS
from monogfx.config.clashes import Part, check_clashes
from monogfx.config.devices import DeviceSpec, check_ftdi_url, hardware_transport
from monogfx.errors import ArgumentError, printable
from monogfx.hal.bus import Backlight, Input
from monogfx.hal.ftdi.backlight import FtdiBacklight
from monogfx.hal.ftdi.buttons import FtdiButtons
from monogfx.hal.gfx_hat import GfxHatBacklight, GfxHatKeys
from monogfx.hal.inputs.buttons import Timing
from monogfx.hal.linux.backlights import GpioBacklight, LedBacklight, PwmBacklight
from monogfx.hal.linux.evdev_input import EvdevInput
from monogfx.hal.linux.gpio_inputs import GpioButtons, GpioEncoder
from monogfx.keys import Key
from monogfx.tables import TomlTable

T = TypeVar("T")

_TIMES = dict.fromkeys((field.name for field in dataclasses.fields(Timing)), float)
_KNOB = {
    "reverse": bool,
    "reverse_values": bool,
    "acceleration": bool,
    "second": bool,
    "dead_time": float,
}
_KEY_NAMES = [key.value for key in Key if key is not Key.TEXT]


class _Context(NamedTuple):
    """What a table may leave unsaid: it is on the display's adapter or GPIO chip."""

    device: DeviceSpec | None
    folder: Path

    def adapter(self, table: TomlTable) -> str:
        if "adapter" in table:
            return check_ftdi_url(table.need("adapter", str))
        if self.device is None or self.device.kind != "ftdi":
            raise table.error(
                'the device is not an FTDI adapter; add adapter = "ftdi://ftdi:232h/1"'
            )
        return self.device.url

    def gpiochip(self, table: TomlTable) -> int | str | None:
        if "gpiochip" in table:
            return _pin(table, "gpiochip")
        return self.device.parameters.get("gpiochip") if self.device else None


def build_accessories(
    inputs: list[TomlTable], backlight: TomlTable | None, device: DeviceSpec | None, folder: Path
) -> tuple[tuple[Input, ...], Backlight | None]:
    """The unopened inputs and backlight, once it is clear that no two things share a pin.

    A ready board adds its own, but for those that the file sets up differently.
    """
    if device and device.board:
        board = BOARDS[device.board]()
        given = {table.choose("kind", _INPUTS) for table in inputs}
        inputs = inputs + [
            TomlTable(t, device.board) for t in board.inputs if t["kind"] not in given
        ]
        backlight = backlight or TomlTable(board.backlight, device.board)
    context = _Context(device, folder)
    sources = [_build(table, _INPUTS, context) for table in inputs]
    light = _build(backlight, _BACKLIGHTS, context) if backlight else None
    parts = [Part(source, table.where) for source, table in zip(sources, inputs, strict=True)]
    if backlight:
        parts.append(Part(light, backlight.where))
    if device and not device.emulated:
        parts.insert(0, Part(hardware_transport(device), "the device"))
    check_clashes(parts)
    return tuple(sources), light


def _build(
    table: TomlTable, kinds: Mapping[str, Callable[[TomlTable, _Context], T]], context: _Context
) -> T:
    if "kind" not in table:
        raise table.error(f"'kind' is missing; choose from {', '.join(kinds)}")
    try:
        return kinds[table.choose("kind", kinds)](table, context)
    except ArgumentError as error:
        raise table.error(printable(str(error))) from None


def _options(table: TomlTable, kinds: Mapping[str, type], *others: str) -> dict[str, Any]:
    """The given keys of `kinds`, as keyword arguments. Only `others` may stand beside them."""
    table.allow(("kind", *others, *kinds))
    return {key: table.need(key, kind) for key, kind in kinds.items() if key in table}


def _timed(table: TomlTable, kinds: Mapping[str, type], *others: str) -> dict[str, Any]:
    options = _options(table, {**kinds, **_TIMES}, *others)
    timing = Timing(**{key: options.pop(key) for key in _TIMES if key in options})
    return {**options, "timing": timing}


def _pin(table: TomlTable, key: str) -> int | str:
    if isinstance(table.values.get(key), str):
        return table.need(key, str)
    return table.need(key, int)


def _key_pins(table: TomlTable) -> dict[str, int | str]:
    return {name: _pin(table, name) for name in _KEY_NAMES if name in table}


def _other_keys(table: TomlTable) -> dict[str, str]:
    """The `keys` table. A digit key may be written without quotes."""
    if "keys" not in table:
        return {}
    keys = table.table("keys")
    return {
        name: str(key) if type(key) is int else keys.need(name, str)
        for name, key in keys.values.items()
    }


def _gpio_buttons(table: TomlTable, context: _Context) -> Input:
    options = _timed(table, {"active_low": bool, "pull": str}, *_KEY_NAMES, "gpiochip")
    return GpioButtons(_key_pins(table), gpiochip=context.gpiochip(table), **options)


def _encoder(table: TomlTable, context: _Context) -> Input:
    options = _options(table, {"transitions": int, "pull": str, **_KNOB}, "a", "b", "gpiochip")
    a, b = _pin(table, "a"), _pin(table, "b")
    return GpioEncoder(a, b, gpiochip=context.gpiochip(table), **options)


def _evdev(table: TomlTable, context: _Context) -> Input:
    options = _timed(table, {"grab": bool, **_KNOB}, "path", "name", "keys")
    if ("path" in table) == ("name" in table):
        raise table.error('give either path = "/dev/input/by-id/..." or name = "its name"')
    options["keys"] = _other_keys(table)
    if "name" in table:
        return EvdevInput(table.need("name", str), **options)
    return EvdevInput(os.path.abspath(context.folder / table.need("path", str)), **options)


def _ftdi_buttons(table: TomlTable, context: _Context) -> Input:
    options = _timed(table, {"active_low": bool}, *_KEY_NAMES, "adapter")
    return FtdiButtons(context.adapter(table), _key_pins(table), **options)


def _hat_keys(table: TomlTable, context: _Context) -> Input:
    return GfxHatKeys(keys=_other_keys(table), **_timed(table, {"bus": int}, "keys"))


def _gpio_light(table: TomlTable, context: _Context) -> Backlight:
    options = _options(table, {"active_low": bool}, "pin", "gpiochip")
    return GpioBacklight(_pin(table, "pin"), gpiochip=context.gpiochip(table), **options)


def _pwm_light(table: TomlTable, context: _Context) -> Backlight:
    kinds = {"pin": int, "chip": int, "channel": int, "hz": int, "active_low": bool}
    return PwmBacklight(**_options(table, kinds))


def _led_light(table: TomlTable, context: _Context) -> Backlight:
    options = _options(table, {"active_low": bool}, "name")
    return LedBacklight(table.need("name", str), **options)


def _ftdi_light(table: TomlTable, context: _Context) -> Backlight:
    options = _options(table, {"active_low": bool}, "pin", "adapter")
    return FtdiBacklight(context.adapter(table), _pin(table, "pin"), **options)


def _hat_light(table: TomlTable, context: _Context) -> Backlight:
    return GfxHatBacklight(**_options(table, {"bus": int, "colour": list}))


_INPUTS = {
    "gpio": _gpio_buttons,
    "encoder": _encoder,
    "evdev": _evdev,
    "ftdi": _ftdi_buttons,
    "gfx-hat": _hat_keys,
}
_BACKLIGHTS = {
    "gpio": _gpio_light,
    "pwm": _pwm_light,
    "led": _led_light,
    "ftdi": _ftdi_light,
    "gfx-hat": _hat_light,
}

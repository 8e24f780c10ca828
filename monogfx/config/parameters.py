"""The parameters that each kind of device takes, and how their values are read."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from monogfx.errors import ArgumentError

Parser = Callable[[str], Any]

_UNITS = {"": 1, "k": 1000, "m": 1_000_000}
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def whole(least: int, most: int) -> Parser:
    """A parser for whole numbers in a range, written in decimal or with `0x`."""

    def read(text: str) -> int:
        if re.fullmatch(r"[0-9]{1,19}|0[xX][0-9a-fA-F]{1,16}", text):
            number = int(text, 16 if "x" in text.lower() else 10)
            if least <= number <= most:
                return number
        raise ArgumentError(f"give a whole number from {least} to {most}")

    return read


def _one_of(*names: str) -> Parser:
    def read(text: str) -> str:
        if text.lower() not in names:
            raise ArgumentError(f"choose from {', '.join(names)}")
        return text.lower()

    return read


def _truth(text: str) -> bool:
    if text.lower() not in _TRUTHS:
        raise ArgumentError("give true or false")
    return _TRUTHS[text.lower()]


def _hertz(text: str) -> int:
    if found := re.fullmatch(r"([0-9]{1,10}(?:\.[0-9]{1,6})?) ?([km]?)(?:hz)?", text.lower()):
        hz = round(float(found[1]) * _UNITS[found[2]])
        if 1000 <= hz <= 20_000_000:
            return hz
    raise ArgumentError("give 1000 to 20000000, or less for a slow controller; 4M means 4000000")


def _address(text: str) -> int:
    address: int = whole(0, 0xFF)(text)
    if 0x78 <= address <= 0xEF:
        raise ArgumentError(f"that is the 8-bit form of an address, so use 0x{address >> 1:02X}")
    if not 0x08 <= address <= 0x77:
        raise ArgumentError("give an address from 0x08 to 0x77; most boards have 0x3C or 0x3F")
    return address


def _line(text: str) -> int | str:
    if re.fullmatch(r"[-+.0-9]+", text):
        number: int = whole(0, 65535)(text)
        return number
    return text


def _data_lines(text: str) -> tuple[int | str, ...]:
    lines = [line.strip() for line in text.split(",")]
    if len(lines) != 8 or not all(lines):
        raise ArgumentError("give the eight lines of D0 to D7, with commas between")
    return tuple(map(_line, lines))


def _ftdi_pin(text: str) -> int:
    from monogfx.hal.ftdi.pins import pin_number

    try:
        return pin_number(text)
    except ArgumentError:
        raise ArgumentError("give a pin from 0 to 15, or D0 to D7 or C0 to C7") from None


_CONTROL_PINS = ("a0", "reset", "cs", "second_cs", "supply", "wr", "rd")
_EMULATED = {"bus": _one_of("spi", "8080", "6800"), "seed": whole(0, 2**32 - 1)}
_LINES = dict.fromkeys(("reset", "supply", "gpiochip"), _line)

PARAMETERS: Mapping[str, Mapping[str, Parser]] = {
    "emulator": _EMULATED,
    "terminal": _EMULATED,
    "web": _EMULATED | {"host": str, "port": whole(0, 65535)},
    "spidev": _LINES | {"a0": _line, "second_cs": whole(0, 255), "hz": _hertz, "mode": whole(0, 3)},
    "i2c": _LINES | {"address": _address},
    "gpio": _LINES
    | dict.fromkeys(_CONTROL_PINS, _line)
    | {"bus": _one_of("8080", "6800"), "data": _data_lines},
    "ftdi": dict.fromkeys(_CONTROL_PINS, _ftdi_pin)
    | {"bus": _one_of("spi", "i2c", "8080", "6800"), "hz": _hertz, "read": _truth}
    | {"address": _address},
}

# The parameters of an FTDI adapter that each bus takes.
_SELECTING = ("bus", "a0", "reset", "cs", "second_cs", "supply")
FTDI_PARAMETERS = {
    "spi": (*_SELECTING, "hz"),
    "i2c": ("bus", "address", "reset", "supply", "hz"),
    **dict.fromkeys(("8080", "6800"), (*_SELECTING, "wr", "rd", "read")),
}

REQUIRED = {"spidev": ("a0",), "gpio": ("data", "a0"), "ftdi": ("a0",)}

# What these pins are called on modules, and by other libraries.
OTHER_NAMES = {
    "dc": "a0",
    "cd": "a0",
    "rs": "a0",
    "rst": "reset",
    "res": "reset",
    "speed": "hz",
    "baudrate": "hz",
    "frequency": "hz",
    "cs2": "second_cs",
    "chip": "gpiochip",
    "rw": "wr",
    "e": "rd",
}

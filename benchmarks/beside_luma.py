"""Runs an app with its defaults at 20 frames a second, in turns with the same app on luma."""

import asyncio
import os
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from statistics import median
from typing import Any, NamedTuple

import anyio

from benchmarks.app_scenes import APPS, Pair
from benchmarks.buses import I2C, SPI
from monogfx import Size
from monogfx.extras import require
from monogfx.hal import Command, Data, Operation, Traits

FPS = 20


def _luma(module: str) -> Any:
    return require(f"luma.{module}", extra="bench", purpose="the comparison with luma")


def _st7567(wire: "Wire", size: Size) -> Any:
    """luma has no 1-bit driver for larger glass, so its ST7567 driver is given the size."""
    device = _luma("lcd.device").st7567(wire, backlight=lambda on: None)
    device.capabilities(*size, rotate=0)
    vars(device)["_pages"] = size.height // 8
    return device


def _ssd1306(wire: "Wire", size: Size) -> Any:
    return _luma("oled.device").ssd1306(wire, *size)


class Setup(NamedTuple):
    """A panel on a bus, and how to make luma's driver for it."""

    title: str
    size: Size
    traits: Traits
    luma_device: Callable[["Wire", Size], Any]


SETUPS = {
    "st7567-128x64": Setup("ST7567, 128 × 64, SPI", Size(128, 64), SPI, _st7567),
    "st75256-jlx256128": Setup("ST75256, 256 × 128, SPI", Size(256, 128), SPI, _st7567),
    "ssd1306-128x64": Setup("SSD1306, 128 × 64, I2C", Size(128, 64), I2C, _ssd1306),
    "ssd1306-128x32": Setup("SSD1306, 128 × 32, I2C", Size(128, 32), I2C, _ssd1306),
}


class Wire:
    """A transport for monogfx and a serial interface for luma, which writes to `descriptor`.

    Each transfer is a system call, after another for the A0 pin if the bus is SPI.
    """

    def __init__(self, traits: Traits, descriptor: int) -> None:
        self.traits = replace(traits, blocking=True)
        self.writes = self.bytes = self.switches = 0
        self._descriptor, self._has_a0, self._a0 = descriptor, traits is SPI, True

    def _send(self, a0: bool, payload: bytes) -> None:
        if self._has_a0:
            os.write(self._descriptor, b"1" if a0 else b"0")
        self.bytes += os.write(self._descriptor, payload)
        self.switches += a0 != self._a0
        self._a0 = a0

    def restart(self) -> None:
        """Set the counts to zero."""
        self.writes = self.bytes = self.switches = 0

    def microseconds(self) -> float:
        """The time that the counted transfers would take, at the costs of the real bus."""
        return self.bytes * self.traits.byte_us + self.switches * self.traits.switch_us

    def open(self) -> None:
        """There is nothing to claim."""

    def write(self, operations: Sequence[Operation], /) -> None:
        """Send monogfx's commands and data."""
        self.writes += 1
        for operation in operations:
            if type(operation) is Data or type(operation) is Command:
                self._send(type(operation) is Data, operation.payload)

    def close(self, *, hold: bool) -> None:
        """There is nothing to let go of."""

    def command(self, *codes: int) -> None:
        """Send luma's command."""
        self._send(False, bytes(codes))

    def data(self, values: Sequence[int]) -> None:
        """Send luma's data."""
        self._send(True, bytes(values))

    def cleanup(self) -> None:
        """There is nothing to let go of."""


async def measure(panel: str, name: str, turns: int, frames: int) -> dict[str, float]:
    """Figures a frame for both sides, as medians of `turns` turns of `frames` frames each."""
    setup = SETUPS[panel]
    pair, started = APPS[name](setup.size), anyio.Event()
    pair.app.post(started.set)
    # luma's drivers use a call that Pillow has deprecated, and the warning is not to be timed.
    warnings.filterwarnings("ignore", category=DeprecationWarning, module="luma")
    with open(os.devnull, "wb") as null:
        ours, theirs = Wire(setup.traits, null.fileno()), Wire(setup.traits, null.fileno())
        device = setup.luma_device(theirs, setup.size)
        # Otherwise luma clears the glass at exit, when the file is closed.
        device.persist = True
        results = []
        async with anyio.create_task_group() as tasks:
            tasks.start_soon(partial(pair.app.serve, ours, panel=panel, config=os.devnull))
            await started.wait()
            for turn in range(1 + turns):
                numbers = range(1 + turn * frames, 1 + (turn + 1) * frames)
                result = await _our_turn(pair, ours, numbers)
                luma = _luma_turn(pair, device, theirs, numbers)
                result["share"] = result["cpu_us"] / luma["cpu_us"]
                results.append(result | {f"luma_{key}": value for key, value in luma.items()})
            pair.app.exit()
    # The first turn only warms up.
    return {key: round(median(each[key] for each in results[1:]), 2) for key in results[0]}


async def _our_turn(pair: Pair, wire: Wire, numbers: range) -> dict[str, float]:
    await pair.app.display.flush()
    wire.restart()
    start = time.process_time()
    for number in numbers:
        pair.change(number)
        await asyncio.sleep(1 / FPS)
    await pair.app.display.flush()
    # A frame that was dropped must not pass for a cheap one.
    return _figures(time.process_time() - start, wire, max(min(wire.writes, len(numbers)), 1))


def _luma_turn(pair: Pair, device: Any, wire: Wire, numbers: range) -> dict[str, float]:
    canvas = _luma("core.render").canvas
    wire.restart()
    start = time.process_time()
    for number in numbers:
        with canvas(device) as pen:
            pair.draw(pen, number)
        time.sleep(1 / FPS)
    return _figures(time.process_time() - start, wire, len(numbers))


def _figures(seconds: float, wire: Wire, frames: int) -> dict[str, float]:
    cpu = 1e6 * seconds / frames
    glass = (cpu + wire.microseconds() / frames) / 1000
    return {"cpu_us": cpu, "bytes": wire.bytes / frames, "glass_ms": glass}

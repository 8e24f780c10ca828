"""An emulated module wired to a fake adapter's pins. It learns everything from their levels."""

import anyio
import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.hal.bus import Chip, Command, Data, Reset, Supply, Wait
from monogfx.hal.emulator import Emulator

URL = "ftdi://ftdi:232h/1"
DATA_PINS = range(8, 16)


class WiredPanel:
    """A module on `adapter`. A pin that is let go drifts to the level that does most harm.

    So a released RST resets the module, unless `pull_ups` holds it.
    """

    def __init__(self, adapter, panel="st7567-128x64", *, bus="spi", pull_ups=False, **pins):
        self.adapter, self.port, self.bus = adapter, adapter.port, bus
        self.pins = {"a0": 4, "reset": 5, "cs": 3, "wr": 0, "rd": 1} | pins
        self.emulator = Emulator(panel, bus=bus)
        self.pull_ups = pull_ups
        self.resets = 0
        self._reset = self._supply = self._answer = None
        self._writing = False
        self._time = 0
        self.port.wires.append(self)
        self.pins_changed()

    def glass(self):
        self.adapter.settle()
        return self.emulator.glass()

    def violations(self):
        self.adapter.settle()
        return [str(violation) for violation in self.emulator.violations]

    def pins_changed(self):
        if "supply" in self.pins and (supply := self._level("supply", 0)) != self._supply:
            self._supply = supply
            self._tell(Supply(bool(supply)))
        reset = self._level("reset", self.pull_ups) if self.pins["reset"] is not None else 1
        if reset != self._reset:
            self._reset = reset
            self.resets += not reset
            self._tell(Reset(reset))
        if self.bus != "spi":
            self._strobe()

    def shifted(self, payload):
        if self.bus == "spi" and (selection := self._selection()):
            self._tell(*selection, self._kind()(payload))

    def drives(self, pin):
        if self._answer is not None and pin in DATA_PINS:
            return self._answer >> pin - 8 & 1
        return None

    def power_lost(self):
        self.emulator.faults.disconnect(power_lost=True)
        self.emulator.faults.reconnect()
        self._writing = False
        self.pins_changed()

    def _level(self, job, released):
        level = self.port.driven(self.pins[job])
        return int(released) if level is None else level

    def _selection(self):
        selects = [job for job in ("cs", "second_cs") if job in self.pins]
        chosen = [Chip(n) for n, job in enumerate(selects) if not self._level(job, 1)]
        assert len(chosen) < 2, "both chips are selected"
        return chosen

    def _kind(self):
        a0 = self.port.driven(self.pins["a0"])
        assert a0 is not None, "A0 floats during a transfer"
        return Data if a0 else Command

    def _strobe(self):
        selection = self._selection()
        wr, rd = (self.port.driven(self.pins[job]) for job in ("wr", "rd"))
        assert not selection or None not in (wr, rd), "a strobe floats while the chip is selected"
        if self.bus == "8080":
            writing, reading = wr == 0, rd == 0
        else:
            writing, reading = (rd, wr) == (1, 0), (rd, wr) == (1, 1)
        data = [self.port.driven(pin) for pin in DATA_PINS]
        if selection and self._writing and not writing:
            assert None not in data, "the data lines float at the latching edge"
            byte = sum(level << bit for bit, level in enumerate(data))
            self._tell(*selection, self._kind()(bytes([byte])))
        self._writing = bool(selection) and writing
        if not (selection and reading):
            self._answer = None
            return
        assert data == [None] * 8, "the adapter and the chip both drive the data lines"
        if self._answer is None:
            self._tell(*selection)
            ram = self._kind() is Data
            self._answer = self.emulator.read_ram(1)[0] if ram else self.emulator.read_status()

    def _tell(self, *operations):
        passed = int(self.port.wire_us) - self._time
        self._time += passed
        self.emulator.write([Wait(passed), *operations])


def noise(seed):
    """A 128 x 64 picture that differs from every other seed's all over."""
    return Bitmap.from_array(np.random.default_rng(seed).random((64, 128)) < 0.5)


async def until(condition):
    """Wait in real time, since the adapter is served by threads."""
    with anyio.fail_after(20):
        while not condition():
            await anyio.sleep(0.002)

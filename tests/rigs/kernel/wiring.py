"""Emulated panels wired to a board's pins and buses, as its journal reports them.

The journal's format is described in module/testboard.c. A line that floats is taken at its
worst: RST reads low, chip select reads low, and a byte with a floating A0 or data is a fault.
"""

from monogfx.hal.bus import Chip, Command, Data, Reset, Supply, Wait
from monogfx.hal.emulator import Emulator
from tests.rigs.i2c_chip import I2cChip


class Pins:
    """The header's lines at one moment."""

    def __init__(self, outputs=0, defined=0, high=0):
        self.outputs, self.defined, self.high = outputs, defined, high

    def __getitem__(self, line):
        """1, 0, or None for a line that floats."""
        return self.high >> line & 1 if self.defined >> line & 1 else None

    def is_output(self, line):
        return bool(self.outputs >> line & 1)


class WiredPanel:
    """An emulated panel, and the lines that every kind of bus may have."""

    def __init__(self, panel, *, reset=None, supply=None, bus="spi"):
        self.emulator = Emulator(panel, seed=1, bus=bus)
        self.emulator.open()
        self.faults = []
        self.resets = 0  # how often RST fell
        self._reset, self._supply = reset, supply
        self._levels = {}
        self._time = None
        self._chip = 0
        self.pins = Pins()

    def glass(self):
        return self.emulator.glass()

    def tick(self, microseconds):
        if self._time is not None and microseconds > self._time:
            self.emulator.write([Wait(microseconds - self._time)])
        self._time = microseconds

    def on_pins(self, pins):
        for line, operation in ((self._reset, Reset), (self._supply, Supply)):
            if line is not None and self._levels.get(line) != (level := pins[line] or 0):
                self.resets += operation is Reset and self._levels.get(line) == 1
                self._levels[line] = level
                self.emulator.write([Reset(level) if operation is Reset else Supply(bool(level))])
        self.pins = pins

    def on_spi(self, select, mode, hz, payload):
        pass

    def on_i2c(self, address, message):
        pass

    def on_sample(self):
        """The mask of the lines that this panel is driving high."""
        return 0

    def _select(self, chip):
        if chip != self._chip:
            self._chip = chip
            self.emulator.write([Chip(chip)])

    def _latch(self, chip, a0, payload):
        if a0 is None:
            self.faults.append("A0 floats during a transfer")
        self._select(chip)
        self.emulator.write([Data(payload) if a0 else Command(payload)])


class SpiPanel(WiredPanel):
    def __init__(self, panel, *, a0, selects=(0,), **lines):
        super().__init__(panel, **lines)
        self._a0, self._selects = a0, selects
        self.clocks = set()  # every mode and speed that was used

    def on_spi(self, select, mode, hz, payload):
        if select in self._selects:
            self.clocks.add((mode, hz))
            self._latch(self._selects.index(select), self.pins[self._a0], payload)


class I2cPanel(WiredPanel):
    def __init__(self, panel, address=0x3F, *, control_byte=True, **lines):
        super().__init__(panel, **lines)
        self._decoder = I2cChip(address, control_byte, self.faults)

    def on_i2c(self, address, message):
        self.emulator.write(self._decoder.decode(address, message))


class ParallelPanel(WiredPanel):
    """`wr` and `rd` are R/W and E on 6800. One that is None is tied for writing only."""

    def __init__(self, panel, *, bus, data, a0, wr=None, rd=None, selects=(None,), **lines):
        super().__init__(panel, bus=bus, **lines)
        self._motorola = bus == "6800"
        self.data, self._a0, self._wr, self._rd, self._selects = data, a0, wr, rd, selects
        self._offered = None
        self.reads = 0

    def _cycle(self, pins):
        """Which chip is being written or read, going by the datasheet's truth table."""
        wr = int(not self._motorola) if self._wr is None else pins[self._wr]
        rd = 1 if self._rd is None else pins[self._rd]
        if self._motorola:
            kind = {(0, 1): "write", (1, 1): "read"}.get((wr, rd))
        else:
            kind = {(0, 1): "write", (1, 0): "read"}.get((wr, rd))
        chips = [n for n, line in enumerate(self._selects) if line is None or not pins[line]]
        return (kind, chips[0]) if kind and chips else (None, None)

    def on_pins(self, pins):
        before = self.pins
        (was, chip), (now, next_chip) = self._cycle(before), self._cycle(pins)
        super().on_pins(pins)
        if was == "write" and now != "write":
            if not all(before.is_output(line) and before[line] == pins[line] for line in self.data):
                self.faults.append("the data lines are not steady as a byte is latched")
            byte = sum((before[line] or 0) << bit for bit, line in enumerate(self.data))
            self._latch(chip, before[self._a0], bytes([byte]))
        if now != "read":
            self._offered = None
            return
        if any(pins.is_output(line) for line in self.data):
            self.faults.append("both sides drive the data lines")
        if was != "read":
            self._select(next_chip)
            self.reads += 1
            emulator = self.emulator
            self._offered = emulator.read_ram(1)[0] if pins[self._a0] else emulator.read_status()

    def on_sample(self):
        byte = self._offered or 0
        return sum(1 << line for bit, line in enumerate(self.data) if byte >> bit & 1)


class Bench:
    """Follows a board's journal, and passes it on to the panels that are wired up."""

    def __init__(self):
        self.pins = Pins()
        self.clear()

    def clear(self):
        """Take the panels away, and forget what was seen."""
        self.panels = []
        self.moved = 0  # the mask of the lines that changed in any way
        self.i2c = []  # address, message
        self.pwm = []  # channel, period, duty, enabled
        self.led = []

    def wire(self, panel):
        panel.on_pins(self.pins)
        self.panels = [*self.panels, panel]
        return panel

    def hear(self, line):
        """Take a line of the journal. Returns the answer to a `sample`."""
        time, kind, *fields = line.split()
        has_bytes = kind == "spi" or (kind == "i2c" and len(fields) > 1)
        payload = bytes.fromhex(fields.pop()) if has_bytes else b""
        numbers = [int(field, 16) for field in fields]
        if kind == "pins":
            old, new = self.pins, Pins(*numbers)
            self.moved |= (
                old.outputs ^ new.outputs | old.defined ^ new.defined | old.high ^ new.high
            )
            self.pins = new
        elif kind == "i2c":
            self.i2c.append((numbers[0], payload))
        elif kind == "pwm":
            self.pwm.append(tuple(numbers))
        elif kind == "led":
            self.led.append(numbers[0])
        answer = 0
        for panel in self.panels:
            panel.tick(int(time, 16))
            if kind == "pins":
                panel.on_pins(self.pins)
            elif kind == "spi":
                panel.on_spi(*numbers, payload)
            elif kind == "i2c":
                panel.on_i2c(*numbers, payload)
            elif kind == "sample":
                answer |= panel.on_sample()
        return answer

    def moved_lines(self):
        return {line for line in range(self.moved.bit_length()) if self.moved >> line & 1}

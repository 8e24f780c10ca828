"""An I2C bus on a fake adapter's pins, decoded edge by edge as NXP's specification has it."""

from monogfx.hal.bus import Reset, Wait
from monogfx.hal.emulator import Emulator
from tests.rigs.i2c_chip import I2cChip

SCL, SDA_OUT, SDA_IN = 0, 1, 2
# The least that fast mode allows, in microseconds.
LEAST_LOW, LEAST_HIGH, LEAST_START_AND_STOP, LEAST_IDLE = 1.3, 0.6, 0.6, 1.3


class I2cBus:
    """Two lines with pull-ups. `faults` lists what broke the protocol or its timing.

    `chips` maps an address to a function that takes each message. A chip that is read sends 00.
    """

    def __init__(self, adapter, *, joined=True, powered=True):
        self.adapter, self.port = adapter, adapter.port
        self.joined, self.powered = joined, powered
        self.chips, self.faults, self.log = {}, [], []
        self._scl = self._sda = 1
        self._since = dict.fromkeys(("scl", "sda"), -1e9)
        self._forget()
        self.port.wires.append(self)

    def drives(self, pin):
        if pin == SCL:
            return self._scl and self.powered
        return (
            (self._sda and self.powered) if pin == SDA_OUT or (pin, self.joined) == (2, 1) else None
        )

    def power_lost(self):
        self._forget()

    def pins_changed(self):
        scl, sda = self.port.driven(SCL) != 0, self.port.driven(SDA_OUT) != 0 and not self._pulling
        if scl != self._scl:
            self._lasted("scl", LEAST_LOW if scl else LEAST_HIGH, "a clock phase")
            if sda != self._sda and self._message is not None:
                self.faults.append("SDA changes on an edge of SCL")
            if not scl and self._message == b"" and not self._bits:
                self._lasted("sda", LEAST_START_AND_STOP, "a start's hold")
            self._since["scl"], self._scl = self.port.wire_us, scl
            if self._message is not None:
                self._rising(sda) if scl else self._falling()
            sda = self.port.driven(SDA_OUT) != 0 and not self._pulling
        elif scl and sda != self._sda:
            self._lasted("scl", LEAST_START_AND_STOP, "the set-up of a start or stop")
            self._stop() if sda else self._start()
        if scl and self._pulling and self.port.driven(SDA_OUT) == 1:
            self.faults.append("the adapter drives SDA high against a chip")
        if sda != self._sda:
            self._since["sda"], self._sda = self.port.wire_us, sda

    def _lasted(self, line, least, what):
        if self._message is not None and self.port.wire_us - self._since[line] < least:
            self.faults.append(f"{what} is too short")

    def _forget(self):
        self._message, self._bits, self._pulling = None, [], False

    def _start(self):
        self._forget()
        self._message = b""
        self._lasted("sda", LEAST_IDLE, "the pause between messages")

    def _stop(self):
        if message := self._message:
            if len(self._bits) > 1:
                self.faults.append("a stop in the middle of a byte")
            self.log.append((message[0], message[1:]))
            if message[0] >> 1 in self.chips and not message[0] & 1:
                self.chips[message[0] >> 1](message[1:])
        self._forget()

    def _rising(self, sda):
        self._bits.append(int(sda))

    def _falling(self):
        if len(self._bits) == 8:
            self._message += bytes([int("".join(map(str, self._bits)), 2)])
        if len(self._bits) < 8:
            return
        known, reading = self._message[0] >> 1 in self.chips, self._message[0] & 1
        if len(self._bits) == 8:
            self._pulling = known and not (reading and len(self._message) > 1)
        else:
            self._pulling = known and reading and not self._bits[8]
            self._bits = []


class I2cPanel:
    """An emulated module on that bus, with RST on a pin of the adapter or on none."""

    def __init__(self, bus, panel, address, *, control_byte=True, reset=None):
        self.bus, self.port, self._pin = bus, bus.port, reset
        self.emulator = Emulator(panel)
        self._chip = I2cChip(address, control_byte, bus.faults)
        self._time, self._level = 0, 1
        for address in self._chip.addresses:
            bus.chips[address] = lambda message, address=address: self._hear(address, message)
        self.port.wires.append(self)

    def glass(self):
        self.bus.adapter.settle()
        return self.emulator.glass()

    def violations(self):
        self.bus.adapter.settle()
        return [*self.bus.faults, *map(str, self.emulator.violations)]

    def pins_changed(self):
        level = 1 if self._pin is None else int(self.port.driven(self._pin) != 0)
        if level != self._level:
            self._level = level
            self._tell(Reset(level))

    def drives(self, pin):
        return None

    def power_lost(self):
        self.emulator.faults.disconnect(power_lost=True)
        self.emulator.faults.reconnect()

    def _hear(self, address, message):
        self._tell(*self._chip.decode(address, message))

    def _tell(self, *operations):
        passed = int(self.port.wire_us) - self._time
        self._time += passed
        self.emulator.write([Wait(passed), *operations])

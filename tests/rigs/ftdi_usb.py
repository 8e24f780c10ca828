"""A pyusb backend with FTDI chips plugged into it, for the real pyftdi to run on.

The MPSSE is modelled from FTDI's application note AN108, down to pin levels. Like the real one,
it lags: a USB write returns while the last kilobyte is still waiting in the chip.
"""

import array
import errno
import itertools
import os
import sys
import threading
import time
from types import ModuleType, SimpleNamespace

import usb.backend
from pyftdi.usbtools import UsbTools
from usb.core import USBError

# Product id, version and ports.
MODELS = {
    "FT232H": (0x6014, 0x0900, 1),
    "FT2232H": (0x6010, 0x0700, 2),
    "FT2232D": (0x6010, 0x0500, 2),
    "FT4232H": (0x6011, 0x0800, 4),
    "FT232R": (0x6001, 0x0600, 1),
}
FIFO_BYTES = 1024
# Outside MPSSE mode D0, D2 and D4 are the outputs TxD, RTS and DTR, and they rest high.
SERIAL_OUTPUTS = 0b10101
PIN_COMMAND_US = 0.2
ARGUMENTS = {0x80: 2, 0x82: 2, 0x86: 2, 0x11: 2, 0x22: 1, 0x81: 0, 0x83: 0, 0x85: 0, 0x87: 0}
HIGH_SPEED_ONLY = {0x8A: 0, 0x8B: 0, 0x8C: 0, 0x8D: 0, 0x97: 0}
FT232H_ONLY = {0x9E: 2}
SET_BITMODE, RESET_PORT, MPSSE_MODE = 0x0B, 0x00, 0x02


class Port:
    """One MPSSE and its pins. `wires` are told of every change, and of every byte shifted out.

    With the three-phase clock of I2C, they see each edge of a byte instead.
    """

    def __init__(self, model):
        self.opcodes = ARGUMENTS | (HIGH_SPEED_ONLY if model.endswith("H") else {})
        self.opcodes |= FT232H_ONLY if model == "FT232H" else {}
        self.wires = []
        self.grounded = set()
        self.ever_driven = 0
        self.writes = self.reads = 0
        self.owner = None
        self.wire_us = 0.0
        self.idle_since = time.monotonic()
        self.power_up()

    def power_up(self):
        self.levels = self.outputs = SERIAL_OUTPUTS
        self.mpsse = self.three_phases = False
        self.open_drain = 0
        self.base_hz, self.divisor = 6e6, 0
        self.waiting, self.replies = bytearray(), bytearray()

    @property
    def hz(self):
        return self.base_hz / (self.divisor + 1)

    def driven(self, pin):
        """The level that the adapter puts on a pin, or None where it has let go of it."""
        outputs = self.outputs & ~(self.open_drain & self.levels)
        return self.levels >> pin & 1 if outputs >> pin & 1 else None

    def set_pins(self, levels, outputs):
        self.levels, self.outputs = levels, outputs
        if self.mpsse:
            self.ever_driven |= outputs
        for wire in self.wires:
            wire.pins_changed()

    def execute(self, leave=0):
        """Work through the waiting commands until at most `leave` bytes of them are left."""
        if len(self.waiting) <= leave:
            return
        self.wire_us += (time.monotonic() - self.idle_since) * 1e6
        while len(self.waiting) > leave and (size := self._next_size()) <= len(self.waiting):
            command = bytes(self.waiting[:size])
            del self.waiting[:size]
            self._obey(command)
        self.idle_since = time.monotonic()

    def _next_size(self):
        opcode = self.waiting[0]
        assert opcode in self.opcodes, f"this chip has no MPSSE opcode {opcode:#04x}"
        size = 1 + self.opcodes[opcode]
        if opcode == 0x11 and len(self.waiting) >= size:
            size += 1 + int.from_bytes(self.waiting[1:3], "little")
        return size

    def _obey(self, command):
        opcode = command[0]
        self.wire_us += PIN_COMMAND_US
        if opcode in (0x80, 0x82):
            shift, others = (0, 0xFF00) if opcode == 0x80 else (8, 0x00FF)
            self.set_pins(
                self.levels & others | command[1] << shift,
                self.outputs & others | command[2] << shift,
            )
        elif opcode in (0x81, 0x83):
            pins = range(8) if opcode == 0x81 else range(8, 16)
            self.replies.append(sum(self._sense(pin) << pin % 8 for pin in pins))
            assert len(self.replies) <= FIFO_BYTES, "the chip would stall on its unread replies"
        elif opcode == 0x11 and self.three_phases:
            for byte in command[3:]:
                for bit in reversed(range(8)):
                    self.set_pins(self.levels & ~2 | (byte >> bit & 1) << 1, self.outputs)
                    self._clock()
        elif opcode == 0x22:
            bits = [self._clock() for _ in range(command[1] + 1)]
            # The bits above them are left over from earlier, and mean nothing.
            self.replies.append(int("".join(map(str, [1, 0] * 4 + bits))[-8:], 2))
            assert len(self.replies) <= FIFO_BYTES, "the chip would stall on its unread replies"
        elif opcode in (0x8C, 0x8D):
            self.three_phases = opcode == 0x8C
        elif opcode == 0x9E:
            self.open_drain = int.from_bytes(command[1:], "little")
            self.set_pins(self.levels, self.outputs)
        elif opcode == 0x11:
            assert self.driven(0) == 0, "mode 0 needs the clock to rest low"
            assert self.driven(1) is not None, "the data pin is not an output"
            for wire in self.wires:
                wire.shifted(command[3:])
            self.wire_us += len(command[3:]) * 8e6 / self.hz
        elif opcode == 0x86:
            self.divisor = int.from_bytes(command[1:], "little")
        elif opcode in (0x8A, 0x8B):
            self.base_hz = 30e6 if opcode == 0x8A else 6e6

    def _clock(self):
        """One bit's three phases. Returns what pin 2 reads while the clock is high."""
        assert self.three_phases, "I2C needs the three-phase clock"
        assert self.driven(0) == 0, "the clock has to rest low"
        for level in (1, 0):
            self.wire_us += 0.5e6 / self.hz
            heard = int(self._sense(2))
            self.set_pins(self.levels & ~1 | level, self.outputs)
        self.wire_us += 0.5e6 / self.hz
        return heard

    def _sense(self, pin):
        levels = [self.driven(pin), *(wire.drives(pin) for wire in self.wires)]
        return next((level for level in levels if level is not None), pin not in self.grounded)


class FtdiChip:
    """An adapter that can be unplugged, also in the middle of a write."""

    def __init__(self, bus, model, serial):
        self.bus = bus
        self.product, self.version, count = MODELS[model]
        self.serial = serial
        self.ports = [Port(model) for _ in range(count)]
        self.port = self.ports[0]
        self.address = next(bus.addresses)
        self.permitted = True
        self.vendor_driver = False  # FTDI's own, on Windows
        self.port_resets = 0
        self.fail_after = None
        self.failure_unplugs = True

    def settle(self):
        """Let the chip finish what it was sent, as it would within milliseconds."""
        with self.bus.lock:
            for port in self.ports:
                port.execute()

    def unplug(self):
        with self.bus.lock:
            self.address = None
            for port in self.ports:
                port.power_up()
                port.owner = None
                for wire in port.wires:
                    wire.power_lost()

    def replug(self):
        self.address = next(self.bus.addresses)

    def fail_in_write(self, after_bytes, *, unplug=True):
        """Cut the next write that is longer than this."""
        self.fail_after, self.failure_unplugs = after_bytes, unplug


class Fields(SimpleNamespace):
    def __getattr__(self, name):
        return 0


class FakeUsb(usb.backend.IBackend):
    """The host's USB. Each open handle holds a real descriptor, as one of libusb's does."""

    def __init__(self):
        self.lock = threading.RLock()
        self.chips = []
        self.handles = {}
        self.addresses = itertools.cycle(range(2, 128))

    def install(self, monkeypatch, *, libusb=True):
        """Make this the only backend that pyftdi can find."""
        module = ModuleType("ftdi_rig_backend")
        module.get_backend = lambda: self if libusb else None
        monkeypatch.setitem(sys.modules, module.__name__, module)
        monkeypatch.setattr(UsbTools, "BACKENDS", (module.__name__,))
        monkeypatch.setattr(UsbTools, "Devices", {})
        monkeypatch.setattr(UsbTools, "UsbDevices", {})
        return self

    def plug(self, model="FT232H", serial="FT1"):
        self.chips.append(FtdiChip(self, model, serial))
        return self.chips[-1]

    def _present(self, device):
        chip, address = device
        if chip.address != address:
            raise USBError("No such device (it may have been disconnected)", errno=errno.ENODEV)
        return chip

    def _chip(self, handle):
        return self._present(self.handles[handle])

    def enumerate_devices(self):
        return [(chip, chip.address) for chip in self.chips if chip.address]

    def get_device_descriptor(self, device):
        chip, address = device
        return Fields(
            idVendor=0x0403,
            idProduct=chip.product,
            bcdDevice=chip.version,
            bNumConfigurations=1,
            iProduct=2,
            iSerialNumber=3 if chip.serial else 0,
            bus=1,
            address=address,
        )

    def get_configuration_descriptor(self, device, configuration):
        return Fields(bNumInterfaces=len(device[0].ports), bConfigurationValue=1)

    def get_interface_descriptor(self, device, interface, alternate, configuration):
        if alternate or interface >= len(device[0].ports):
            raise IndexError(interface)
        return Fields(bInterfaceNumber=interface, bNumEndpoints=2)

    def get_endpoint_descriptor(self, device, endpoint, interface, alternate, configuration):
        address = (0x81, 0x02)[endpoint] + 2 * interface
        return Fields(bEndpointAddress=address, bmAttributes=2, wMaxPacketSize=512)

    def open_device(self, device):
        if self._present(device).vendor_driver:
            raise NotImplementedError("Operation not supported or unimplemented on this platform")
        if not self._present(device).permitted:
            raise USBError("Access denied (insufficient permissions)", errno=errno.EACCES)
        handle = os.open(os.devnull, os.O_RDONLY)
        self.handles[handle] = device
        return handle

    def close_device(self, handle):
        chip, _ = self.handles.pop(handle)
        for port in chip.ports:
            if port.owner == handle:
                port.owner = None
        os.close(handle)

    def get_configuration(self, handle):
        self._chip(handle)
        return 1

    def set_configuration(self, handle, value):
        if any(port.owner is not None for port in self._chip(handle).ports):
            raise USBError("Resource busy", errno=errno.EBUSY)

    def claim_interface(self, handle, interface):
        port = self._chip(handle).ports[interface]
        if port.owner not in (None, handle):
            raise USBError("Resource busy", errno=errno.EBUSY)
        port.owner = handle

    def release_interface(self, handle, interface):
        self._chip(handle).ports[interface].owner = None

    def ctrl_transfer(self, handle, kind, request, value, index, data, timeout):
        with self.lock:
            chip = self._chip(handle)
            if kind == 0x80:
                text = {0: "\u0409", 2: "Rig", 3: chip.serial}[value & 0xFF].encode("utf-16-le")
                return _fill(data, bytes((len(text) + 2, 3)) + text)
            port = chip.ports[max(index & 0xFF, 1) - 1]
            if request in (SET_BITMODE, RESET_PORT):
                chip.port_resets += 1
                port.waiting.clear()
                port.replies.clear()
            if request == SET_BITMODE:
                port.three_phases, port.open_drain = False, 0
                port.mpsse = value >> 8 == MPSSE_MODE
                resting = 0 if port.mpsse else SERIAL_OUTPUTS
                port.set_pins(resting, resting)
            return len(data)

    def bulk_write(self, handle, endpoint, interface, data, timeout):
        with self.lock:
            chip = self._chip(handle)
            port = chip.ports[interface]
            assert port.mpsse, "commands were sent to a port that is not in MPSSE mode"
            port.writes += 1
            if chip.fail_after is not None and len(data) > chip.fail_after:
                port.waiting += data[: chip.fail_after]
                port.execute()
                chip.fail_after = None
                if chip.failure_unplugs:
                    chip.unplug()
                raise USBError("Input/Output Error", errno=errno.EIO)
            port.waiting += data
            port.execute(leave=FIFO_BYTES)
            return len(data)

    def bulk_read(self, handle, endpoint, interface, buffer, timeout):
        with self.lock:
            port = self._chip(handle).ports[interface]
            port.reads += 1
            port.execute()
            # Replies come in short pieces, each after two bytes of modem status.
            piece = bytes(port.replies[:100])
            del port.replies[:100]
            return _fill(buffer, b"\x32\x60" + piece)


def _fill(buffer, content):
    buffer[: len(content)] = array.array("B", content)
    return len(content)

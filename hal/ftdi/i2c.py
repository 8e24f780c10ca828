"""I2C on an FTDI adapter.

The MPSSE knows no I2C. Starts and stops are made by setting pins, and each byte is shifted out
and followed by one bit that is read. The acknowledges are checked when the USB write is over.
"""

import math
from collections.abc import Sequence

from monogfx.errors import DeviceError
from monogfx.hal import i2c
from monogfx.hal.bus import Command, Data, Operation, Traits
from monogfx.hal.clock import choose_hz
from monogfx.hal.ftdi import mpsse
from monogfx.hal.ftdi.control import FtdiTransport
from monogfx.hal.ftdi.mpsse import HIGH, Batch
from monogfx.hal.ftdi.pins import CLOCK, DATA_IN, DATA_OUT, Pin, Use
from monogfx.hal.interface import DEFAULT_INTERFACE, Interface

_SCL, _SDA, _SDA_IN = 1 << CLOCK, 1 << DATA_OUT, 1 << DATA_IN
_USUAL_HZ = 400_000
# Any slower, and a USB write would last so long that the adapter is taken for dead.
_LOWEST_HZ = 10_000
# The shortest time that a command which sets pins is known to last.
_SHORTEST_COMMAND_US = 0.15


class FtdiI2c(FtdiTransport):
    """I2C with SCL on pin 0 (D0), and SDA on pins 1 and 2 (D1 and D2), which are joined.

    `address` is the 7-bit address, by default the controller's usual one. `url`, `reset`,
    `supply` and `hz` are as for `FtdiSpi`. Displays at different addresses may share the bus.
    """

    def __init__(
        self,
        url: str,
        *,
        address: int | None = None,
        reset: Pin | None = None,
        supply: Pin | None = None,
        hz: int | None = None,
        interface: Interface | None = None,
    ) -> None:
        interface = interface or DEFAULT_INTERFACE
        self._framing = i2c.I2cFraming(interface, address)
        hz = choose_hz(hz, usual=_USUAL_HZ, limit=interface.max_i2c_hz, lowest=_LOWEST_HZ)
        # A bit has three phases in place of two, so that SDA is steady on both edges of SCL.
        self._phase_hz = hz * 3 // 2
        self.hz = mpsse.FAST_HZ / mpsse.divider(self._phase_hz, mpsse.FAST_HZ) * 2 / 3
        self._hold = math.ceil(0.5e6 / hz / _SHORTEST_COMMAND_US)
        self._acknowledges = 0
        bus = [Use(CLOCK, "I2C's SCL", None)]
        bus += [Use(pin, "I2C's SDA", None) for pin in (DATA_OUT, DATA_IN)]
        super().__init__(url, bus, {"reset": reset, "supply": supply}, self._framing.addresses)

    @property
    def traits(self) -> Traits:
        """A change between commands and data is a new message."""
        byte_us, switch_us = self._framing.costs(self.hz)
        byte_us += 2 * mpsse.PIN_COMMAND_US
        return Traits(byte_us=byte_us, switch_us=switch_us, has_reset=self.has_reset)

    def write(self, operations: Sequence[Operation], /) -> None:
        """Send the operations. This raises `DeviceError` if a byte is not acknowledged."""
        # In pieces, so that no operation asks for more replies than the adapter holds.
        pieces: list[Operation] = []
        for operation in operations:
            if isinstance(operation, Command | Data):
                payload, size = operation.payload, i2c.LONGEST_PAYLOAD
                starts = range(0, len(payload), size)
                pieces += [type(operation)(payload[start : start + size]) for start in starts]
            else:
                pieces.append(operation)
        super().write(pieces)

    def scan(self) -> list[int]:
        """The addresses that acknowledge. No byte is written to any of them."""
        self.share.open()
        try:
            self._check_wires()
            with self.share.turn() as adapter:
                batch = Batch(adapter.levels, adapter.outputs)
                self.begin(batch)
                places = {}
                for address in i2c.ADDRESSES:
                    places[address] = batch.replies
                    self._ask(batch, address, read=i2c.is_read_to_scan(address))
                self.end(batch)
                reply = adapter.run(batch)
        finally:
            self.share.close(hold=True)
        return [address for address, place in places.items() if not reply[place] & 1]

    def check_bus(self) -> None:
        """Check the adapter and the wires, and that the controller answers."""
        self._check_wires()
        if "reset" not in self.pins:  # or else the chip may be coming out of reset, and deaf
            with self.share.turn() as adapter:
                batch = Batch(adapter.levels, adapter.outputs)
                self.begin(batch)
                self._message(batch, self._framing.address, self._framing.greeting)
                self.end(batch)
                self.check_reply(adapter.run(batch))

    def begin(self, batch: Batch) -> None:
        """Set the clock, and where the adapter can, make it pull the lines low but never high."""
        batch.set_clock(self._phase_hz, mpsse.FAST_HZ)
        batch.set_three_phases(True)
        if self.share.model.open_drain:
            batch.set_open_drain(_SCL | _SDA)
        self._acknowledges = 0

    def put(self, batch: Batch, data: bool, payload: bytes) -> None:
        """Send commands or data, in messages of their own."""
        if self.chip:
            raise DeviceError("I2C cannot drive a panel with two chips; use SPI or a parallel bus")
        for address, message in self._framing.messages(data, payload):
            self._message(batch, address, message)

    def end(self, batch: Batch) -> None:
        """Leave the lines to their pull-ups, and the adapter as the other buses expect it."""
        batch.release(_SCL | _SDA)
        batch.set_three_phases(False)
        if self.share.model.open_drain:
            batch.set_open_drain(0)

    def check_reply(self, reply: bytes) -> None:
        """Raise if a byte was not acknowledged."""
        framing = self._framing
        if framing.acknowledges and any(bit & 1 for bit in reply[: self._acknowledges]):
            raise DeviceError(
                f"{self.share.url}: nothing answers at I2C address 0x{framing.address:02X}; "
                "check power, SDA, SCL and the address (`monogfx doctor` lists those that answer)"
            )

    def _check_wires(self) -> None:
        url, model = self.share.url, self.share.model
        if model.top_hz != mpsse.FAST_HZ:
            raise DeviceError(f"{url}: the {model.name} cannot do I2C; use an FT232H or FT2232H")
        with self.share.turn() as adapter:
            batch = Batch(adapter.levels, adapter.outputs)
            self.begin(batch)
            # A clock and a stop also free a chip that was cut off while it held SDA low.
            self._set(batch, _SCL, 0)
            self._set(batch, _SDA, 0)
            batch.sample()
            self._stop(batch)
            self.end(batch)
            batch.stay(self._hold)
            batch.sample()
            pulled, released = adapter.run(batch)
        if pulled & _SDA_IN:
            raise DeviceError(f"{url}: D2 does not hear SDA; join D1 and D2, and wire SDA to both")
        if ~released & (_SCL | _SDA_IN):
            raise DeviceError(
                f"{url}: {'SDA' if released & _SCL else 'SCL'} stays low; "
                "check the panel's power, and that SDA and SCL have pull-up resistors"
            )

    def _message(self, batch: Batch, address: int, payload: bytes) -> None:
        self._start(batch)
        batch.shift_acknowledged(bytes([address << 1]) + payload, _SDA)
        self._acknowledges += 1 + len(payload)
        self._stop(batch)

    def _ask(self, batch: Batch, address: int, *, read: bool) -> None:
        self._start(batch)
        batch.shift_acknowledged(bytes([address << 1 | read]), _SDA)
        if read:
            # A chip that answers now sends a byte. Not acknowledging it ends the read.
            batch.release(_SDA)
            batch.shift_in(8)
            batch.shift_in(1)
        self._stop(batch)

    def _start(self, batch: Batch) -> None:
        self._set(batch, _SCL | _SDA, HIGH)
        self._set(batch, _SDA, 0)
        self._set(batch, _SCL, 0)

    def _stop(self, batch: Batch) -> None:
        self._set(batch, _SDA, 0)
        self._set(batch, _SCL, HIGH)
        self._set(batch, _SDA, HIGH)

    def _set(self, batch: Batch, pins: int, level: int) -> None:
        """Set lines, and keep them so for half a clock."""
        batch.drive(pins, level)
        batch.stay(self._hold)

"""Commands for the MPSSE, the engine inside the adapter that works its pins. No I/O here."""

from monogfx.hal.parallel import ParallelBus, Strobes, cycles, read_steps

_SET_LOW, _GET_LOW, _SET_HIGH, _GET_HIGH = 0x80, 0x81, 0x82, 0x83
_SHIFT_OUT = 0x11  # whole bytes, top bit first, changing on the falling edge: SPI mode 0
_SHIFT_IN = 0x22  # bits, top bit first, read on the rising edge
_SET_DIVISOR = 0x86
_ANSWER_NOW = 0x87
_FAST_CLOCK = 0x8A
_THREE_PHASES, _TWO_PHASES = 0x8C, 0x8D
_OPEN_DRAIN = 0x9E
_LONGEST_SHIFT = 0x10000
_DATA_BUS = 0xFF00

# As levels: high on every pin.
HIGH = -1
FAST_HZ = 30_000_000
SLOW_HZ = 6_000_000
# FTDI gives no time for a command that sets pins. This is the figure that pyftdi measured.
PIN_COMMAND_US = 0.5


def divider(hz: int, top_hz: int) -> int:
    """What the top clock rate is divided by for the fastest clock that does not exceed `hz`."""
    return -(-top_hz // hz)


class Batch:
    """A run of commands, which follows the pins so that only changes are sent."""

    def __init__(self, levels: int, outputs: int) -> None:
        self.levels = levels
        self.outputs = outputs
        self.commands = bytearray()
        self.replies = 0

    def drive(self, pins: int, levels: int) -> None:
        """Make the pins in the mask `pins` outputs, at the levels that `levels` has for them."""
        self._move(self.levels & ~pins | levels & pins, self.outputs | pins)

    def release(self, pins: int) -> None:
        """Make the pins in the mask inputs."""
        self._move(self.levels, self.outputs & ~pins)

    def set_clock(self, hz: int, top_hz: int) -> None:
        """Set the serial clock to `hz`, or the nearest below it."""
        if top_hz == FAST_HZ:
            self.commands.append(_FAST_CLOCK)
        self.commands.append(_SET_DIVISOR)
        self.commands += (divider(hz, top_hz) - 1).to_bytes(2, "little")

    def shift(self, payload: bytes) -> None:
        """Clock bytes out on the SPI pins."""
        for start in range(0, len(payload), _LONGEST_SHIFT):
            part = payload[start : start + _LONGEST_SHIFT]
            self.commands.append(_SHIFT_OUT)
            self.commands += (len(part) - 1).to_bytes(2, "little")
            self.commands += part

    def shift_in(self, bits: int) -> None:
        """Clock in up to 8 bits from pin 2. They are the low bits of one byte of the reply."""
        self.commands += bytes((_SHIFT_IN, bits - 1))
        self.replies += 1

    def shift_acknowledged(self, payload: bytes, data_pin: int) -> None:
        """Clock bytes out. After each, let go of the pin in the mask and clock one bit in."""
        levels, outputs = self.levels & 0xFF & ~data_pin, self.outputs & 0xFF
        listen, talk = (_SET_LOW, levels, outputs & ~data_pin), (_SET_LOW, levels, outputs)
        run = bytearray((_SHIFT_OUT, 0, 0, 0, *listen, _SHIFT_IN, 0, *talk)) * len(payload)
        run[3::12] = payload
        self.commands += run
        self.replies += len(payload)
        self.levels &= ~data_pin

    def set_three_phases(self, on: bool) -> None:
        """Keep data steady on both edges of the clock, which makes a bit half as long again."""
        self.commands.append(_THREE_PHASES if on else _TWO_PHASES)

    def set_open_drain(self, pins: int) -> None:
        """Have the pins in the mask float in place of going high. Only an FT232H can."""
        self.commands += bytes((_OPEN_DRAIN, pins & 0xFF, pins >> 8))

    def stay(self, count: int = 1) -> None:
        """Let time pass, with `count` commands that change nothing."""
        self.commands += bytes((_SET_LOW, self.levels & 0xFF, self.outputs & 0xFF)) * count

    def write_cycles(self, bus: ParallelBus, wr: int, rd: int, payload: bytes) -> None:
        """Write bytes on the upper eight pins, with the strobes on two of the lower eight."""
        if not payload:
            return
        phases = cycles(bus)
        strobes = 1 << wr | 1 << rd
        self.outputs |= strobes | _DATA_BUS
        rest = self.levels & 0xFF & ~strobes
        begin, end = (rest | _bits(phase, wr, rd) for phase in (phases.writing, phases.idle))
        low = self.outputs & 0xFF
        # The byte is set inside the pulse, which doubles its width at no cost.
        run = bytearray((_SET_LOW, begin, low, _SET_HIGH, 0, 0xFF, _SET_LOW, end, low))
        run *= len(payload)
        run[4::9] = payload
        self.commands += run
        self.levels = payload[-1] << 8 | end

    def read_cycles(self, bus: ParallelBus, wr: int, rd: int, count: int) -> None:
        """Read bytes from the upper eight pins. Each is one byte of the reply."""
        self.release(_DATA_BUS)
        for step in read_steps(bus, count):
            self.drive(1 << wr | 1 << rd, _bits(step.strobes, wr, rd))
            if step.sample:
                self.stay()  # the controller's access time
                self.sample(upper=True)

    def sample(self, *, upper: bool = False) -> None:
        """Add the levels of the lower or the upper eight pins to the reply."""
        self.commands.append(_GET_HIGH if upper else _GET_LOW)
        self.replies += 1

    def encoded(self) -> bytes:
        """The bytes to send to the adapter."""
        return bytes(self.commands) + (bytes((_ANSWER_NOW,)) if self.replies else b"")

    def _move(self, levels: int, outputs: int) -> None:
        changed = levels ^ self.levels | outputs ^ self.outputs
        if changed & 0xFF:
            self.commands += bytes((_SET_LOW, levels & 0xFF, outputs & 0xFF))
        if changed >> 8:
            self.commands += bytes((_SET_HIGH, levels >> 8, outputs >> 8))
        self.levels, self.outputs = levels, outputs


def _bits(strobes: Strobes, wr: int, rd: int) -> int:
    return strobes.wr << wr | strobes.rd << rd

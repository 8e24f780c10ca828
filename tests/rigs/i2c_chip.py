"""What a controller makes of an I2C message, by its datasheet."""

from monogfx.hal.bus import Command, Data


class I2cChip:
    """A0 is bit 6 of a control byte, or on a chip without one the low bit of the address."""

    def __init__(self, address, control_byte, faults):
        self.addresses = [address] if control_byte else [address, address | 1]
        self._control_byte, self._faults = control_byte, faults

    def decode(self, address, message):
        """The operations in a message, which may be for another chip."""
        if address not in self.addresses or not message:
            return []
        a0 = address & 1
        if self._control_byte:
            if message[0] not in (0x00, 0x40):
                self._faults.append(f"control byte {message[0]:#x}")
            a0, message = message[0] & 0x40, message[1:]
        return [(Data if a0 else Command)(message)] if message else []

"""Commands written as datasheets write them: hex digits, with data in brackets."""

import re

from monogfx.hal.bus import Command, Data, Operation


def script(*parts: str | Operation) -> list[Operation]:
    """Operations from hex text. In `"81 [20 04]"`, the bytes in brackets go with A0 high."""
    operations: list[Operation] = []
    for part in parts:
        if not isinstance(part, str):
            operations.append(part)
            continue
        for index, digits in enumerate(re.split(r"[][]", part)):
            if payload := bytes.fromhex(digits):
                if index % 2:
                    operations.append(Data(payload))
                elif operations and isinstance(last := operations[-1], Command):
                    operations[-1] = Command(last.payload + payload)
                else:
                    operations.append(Command(payload))
    return operations


def switch(opcode: int, on: bool) -> str:
    """A command whose lowest bit turns something on."""
    return f"{opcode | on:02x}"

"""Drops colour codes and the other sequences that programs print for a terminal."""

import re

# Control sequences, strings such as window titles, and plain escapes; whole or cut short.
_ESCAPES = (
    r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?"
    r"|\x1b[\]PX^_][^\x07\x1b\n]*\x07?"
    r"|\x1b[ -/]*[0-~]?"
)
# Those, then any other control but tab and the line ends.
_CODES = _ESCAPES + r"|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]"


def without_escapes(text: str) -> str:
    """`text` without a terminal's sequences. Other controls stay, such as a form feed."""
    return re.sub(_ESCAPES, "", text) if "\x1b" in text or "\x9b" in text else text


def without_codes(text: str) -> str:
    """`text` without a terminal's sequences, and without controls other than tab and line ends."""
    return text if text.isprintable() else re.sub(_CODES, "", text)

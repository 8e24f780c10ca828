"""What a command reads when it is given `-`."""

import sys

from monogfx.errors import ArgumentError

NAME = "standard input"


def read_stdin(limit: int) -> bytes:
    """All of standard input, which may hold `limit` bytes."""
    if sys.stdin is None:
        raise ArgumentError(f"{NAME} is closed; pipe something in")
    try:
        content = sys.stdin.buffer.read(limit + 1)
    except OSError as cause:
        raise ArgumentError(f"{NAME}: cannot be read: {cause.strerror}") from cause
    if len(content) > limit:
        raise ArgumentError(f"{NAME}: larger than the limit of {limit / 2**20:g} MiB")
    return content

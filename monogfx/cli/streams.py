"""Standard streams and arguments as they come: closed, full, or in a narrow locale."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Iterator

from monogfx.errors import ConfigError
from monogfx.files import decode_text

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def typed_text(argument: str) -> str:
    """An argument that is text. Bytes that the locale has no meaning for are read as in a file."""
    if any("\udc80" <= character <= "\udcff" for character in argument):
        with contextlib.suppress(UnicodeError):
            return decode_text(argument.encode("utf-8", "surrogateescape"), "the command line")
    return argument


@contextlib.contextmanager
def guarded_output() -> Iterator[None]:
    """Let the block print anything to any standard output, and report a full one in a line."""
    if sys.stdout is None:
        sys.stdout = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
    except OSError as error:
        # Files that we open report their own failures, so one without a name is the stream's.
        if error.errno not in _FULL or error.filename is not None:
            raise
        # Python would try the unwritten bytes again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise ConfigError(
            f"standard output cannot be written: {error.strerror}; send it elsewhere"
        ) from error

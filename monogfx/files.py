"""The one way in for users' text files, and the one way out for whatever we save."""

import codecs
import contextlib
import glob
import os
import stat
from pathlib import Path

from monogfx.errors import ConfigError, MonogfxError

PathLike = str | os.PathLike[str]

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: PathLike, *, limit: int, error: type[MonogfxError] = ConfigError) -> bytes:
    """A file's content. One that is missing, unreadable or over `limit` bytes raises `error`."""
    try:
        with open(path, "rb") as file:
            too_big = os.fstat(file.fileno()).st_size > limit
            content = b"" if too_big else file.read(limit + 1)
    except FileNotFoundError:
        raise error(f"{path}: no such file; check the name") from None
    except ValueError:
        raise error(f"{os.fspath(path)!r}: no file can have this name here; check it") from None
    except OSError as cause:
        raise error(f"{path}: cannot be read: {cause.strerror}") from cause
    if too_big or len(content) > limit:
        raise error(f"{path}: larger than the limit of {limit / 2**20:g} MiB")
    return content


def decode_text(content: bytes, source: str) -> str:
    """UTF-8, UTF-16 or UTF-32 as editors save it, without its mark and with `\\n` line ends."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None:
        # Our formats start with ASCII, so a NUL among the first two bytes is unmarked UTF-16.
        encoding = {0: "utf-16-be", 1: "utf-16-le"}.get(content[:2].find(0), "utf-8")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as cause:
        line = content.count(b"\n", 0, cause.start) + 1
        raise ConfigError(
            f"{source}: line {line} is not {encoding.upper()} text "
            f"(byte 0x{content[cause.start]:02x}); save the file as UTF-8"
        ) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: PathLike, *, limit: int = 2**20) -> str:
    """A text file's content, through `decode_text`."""
    return decode_text(read_bytes(path, limit=limit), str(path))


def replace_file(path: PathLike, content: bytes, *, mode: int = 0o666) -> None:
    """Write a file so that a power cut leaves the old content or the new. Raises `OSError`.

    A file that exists keeps its permissions; `mode` is for a new one.
    """
    if os.path.exists(path) and not os.path.isfile(path):
        # A pipe or device such as /dev/stdout must be written to, not replaced.
        Path(path).write_bytes(content)
        return
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        with open(scratch, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            with contextlib.suppress(FileNotFoundError):
                os.chmod(scratch, stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, target)
    except BaseException:
        with contextlib.suppress(OSError):
            scratch.unlink()
        raise
    if os.name == "posix":
        # The rename itself is only safe once the directory is on the disk.
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def remove_leftovers(path: PathLike) -> None:
    """Delete the scratch files that `replace_file` left when it was cut off."""
    target = Path(os.path.realpath(path))
    with contextlib.suppress(OSError):
        for scratch in target.parent.glob(f".{glob.escape(target.name)}.????????.tmp"):
            scratch.unlink()


def check_saveable(path: PathLike, what: str) -> None:
    """Refuse a place where `save` would fail, before the run that leads up to it."""
    import tempfile  # slow to import, and most runs save nothing

    target = Path(path)
    if os.path.isdir(target):
        raise ConfigError(f"{path}: is a folder; name a file for the {what}")
    if not os.path.isdir(target.parent):
        raise ConfigError(f"{path}: there is no folder {target.parent}; create it first")
    try:
        with contextlib.suppress(FileNotFoundError):
            if not stat.S_ISREG(os.stat(target).st_mode):
                return  # a pipe or device is written in place
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(target))).close()
    except OSError as cause:
        raise ConfigError(
            f"{path}: cannot be written: {cause.strerror}; choose another place"
        ) from cause


def save(path: PathLike, content: bytes) -> None:
    """`replace_file`, with a failure as a one-line error."""
    try:
        replace_file(path, content)
    except OSError as cause:
        raise ConfigError(f"{path}: cannot be written: {cause.strerror}") from cause

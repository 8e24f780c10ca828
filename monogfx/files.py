"""The one way in for users' text files, and the one way out for whatever we save."""

import codecs
import contextlib
import glob
import os
import re
import stat
import sys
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
# Our formats start with ASCII, so without a mark the NULs among the first four bytes tell.
_UNMARKED = (
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0(?:\Z|[^\0]{0,16}\0|[^\0]{2,16}\Z)", "utf-16-le"),
    (rb"\0[^\0](?:\Z|(?:[^\0]{2}){0,8}(?:\0|\Z))", "utf-16-be"),
)
# What stands for bytes that did not decode: 8-bit ones as "surrogateescape" keeps them.
_STRAY = re.compile("[\ud800-\udfff]")
# Python's codec refuses the five bytes that Windows-1252 leaves undefined.
_WINDOWS_1252 = "".join(bytes([n]).decode("cp1252", "ignore") or chr(n) for n in range(256))
_ODD_SPACES = "[\xa0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]"
_CONTROLS = "[\0-\x08\x0b-\x1f\x7f-\x9f]"

# TOML's strings and comments. A string that is not closed runs to the end of its line.
STRING_OR_COMMENT = re.compile(
    r"(?P<comment>#.*)"
    r'|"""(?:[^"\\]|\\[\s\S]|"(?!""))*"{3,5}'
    r"|'''(?:[^']|'(?!''))*'{3,5}"
    r'|"(?:[^"\\\n]|\\.)*"'
    r"|'[^'\n]*+'"
    r"""|(?P<open>["'].*)"""
)


def on_disk(path: PathLike) -> str:
    """A file's name, spelled in UTF-8 where the locale has no letters for it."""
    name = os.fspath(path)
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        with contextlib.suppress(UnicodeEncodeError):
            return os.fsdecode(name.encode(errors="surrogateescape"))
        return os.fsdecode(name.encode(errors="backslashreplace"))
    return name


def read_bytes(path: PathLike, *, limit: int, error: type[MonogfxError] = ConfigError) -> bytes:
    """A file's content. One that is missing, unreadable or over `limit` bytes raises `error`."""
    try:
        with open(on_disk(path), "rb") as file:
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


def decode_text(content: bytes, source: str | None) -> str:
    """Text as editors save it, without its byte-order mark and with `\\n` line ends.

    It may be UTF-8, UTF-16 or UTF-32. Text that is not UTF-8 is read as Windows-1252, with a
    warning that names `source`, unless that is None.
    """
    text, encoding = _decode(content)
    if source is not None:
        _warn_of_strays(text, encoding, source)
    return repair_lines(text)


def decode_config(content: bytes, source: str) -> str:
    """`decode_text` for a format with `#` comments and quoted strings, such as TOML.

    Bytes in a comment cause no warning and do not change how the rest is read. A control character
    in a comment and a no-break space outside a string each become a space.
    """
    text, encoding = _decode(content)
    if text.isascii() and not re.search(_CONTROLS, text):
        return text
    code = STRING_OR_COMMENT.sub(lambda match: "" if match["comment"] else match[0], text)
    _warn_of_strays(code, encoding, source)
    parts, end = [], 0
    for match in STRING_OR_COMMENT.finditer(text):
        token = repair_lines(match[0])
        parts.append(re.sub(_ODD_SPACES, " ", repair_lines(text[end : match.start()])))
        parts.append(re.sub(_CONTROLS, " ", token) if match["comment"] else token)
        end = match.end()
    return "".join(parts) + re.sub(_ODD_SPACES, " ", repair_lines(text[end:]))


def repair_lines(text: str) -> str:
    """UTF-8 that was decoded with "surrogateescape", with what failed read as Windows-1252."""
    if text.isascii() or not _STRAY.search(text):
        return text
    return "\n".join(map(_repair_line, text.split("\n")))


def _repair_line(line: str) -> str:
    if not _STRAY.search(line):
        return line
    try:
        content = line.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return _STRAY.sub("\ufffd", line)
    # Some pairs in Windows-1252, such as ß“, are also UTF-8, but for characters that are rare.
    decoded = [character for character in _STRAY.sub("", line) if not character.isascii()]
    if len(decoded) > len(content) - len(line.encode(errors="ignore")) or all(
        character <= "\xff" for character in decoded
    ):
        return _STRAY.sub(lambda stray: _WINDOWS_1252[ord(stray[0]) & 0xFF], line)
    return content.decode("latin-1").translate(_WINDOWS_1252)


def _decode(content: bytes) -> tuple[str, str]:
    """The text, with a surrogate for whatever does not decode, and its encoding."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None:
        encoding = next((name for start, name in _UNMARKED if re.match(start, content)), "utf-8")
    try:
        text = content.decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError:
        text = content.decode(encoding, "replace").replace("\ufffd", "\ud800")
    # Old editors end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n"), encoding


def _warn_of_strays(text: str, encoding: str, source: str) -> None:
    if text.isascii() or not (stray := _STRAY.search(text)):
        return
    from monogfx.logs import get_logger  # logging is slow to import

    get_logger().warning(
        "%s: line %d is not %s text, so %s; save it as UTF-8",
        source,
        text.count("\n", 0, stray.start()) + 1,
        encoding.upper(),
        "it is read as Windows-1252" if encoding == "utf-8" else "a character is lost",
    )


def read_text(path: PathLike, *, limit: int = 2**20) -> str:
    """A text file's content, through `decode_text`."""
    return decode_text(read_bytes(path, limit=limit), str(path))


def replace_file(
    path: PathLike, content: bytes, *, mode: int = 0o666, like: PathLike | None = None
) -> None:
    """Write a file so that a power cut leaves the old content or the new. Raises `OSError`.

    A file that exists keeps its owner and permissions, as far as this process may set them. A new
    one gets those of the file `like`, or else `mode`.
    """
    path = on_disk(path)
    if os.path.exists(path) and not os.path.isfile(path):
        # A pipe or device such as /dev/stdout must be written to, not replaced.
        Path(path).write_bytes(content)
        return
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        with open(scratch, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            with contextlib.suppress(FileNotFoundError):
                model = target if like is None or target.exists() else like
                _copy_access(os.stat(model), file.fileno())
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


def _copy_access(old: os.stat_result, descriptor: int) -> None:
    if sys.platform == "win32":
        return
    # Only root may give a file away, but its owner may still set the group. A FAT card has neither.
    for user in (old.st_uid, -1):
        with contextlib.suppress(OSError):
            os.fchown(descriptor, user, old.st_gid)
            break
    with contextlib.suppress(PermissionError):
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))


def remove_leftovers(path: PathLike) -> None:
    """Delete the scratch files that `replace_file` left when it was cut off."""
    target = Path(os.path.realpath(on_disk(path)))
    with contextlib.suppress(OSError):
        for scratch in target.parent.glob(f".{glob.escape(target.name)}.????????.tmp"):
            scratch.unlink()


def check_saveable(path: PathLike, what: str) -> None:
    """Refuse a place where `save` would fail, before the run that leads up to it."""
    import tempfile  # slow to import, and most runs save nothing

    target = Path(on_disk(path))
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

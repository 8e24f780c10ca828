"""The trace format: what went over the wire, as text with one event a line."""

import contextlib
import io
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

from monogfx.errors import ConfigError, DeviceError, suggest
from monogfx.files import PathLike, decode_config, on_disk, read_bytes
from monogfx.hal.bus import (
    Chip,
    Command,
    Data,
    Operation,
    Reader,
    Reset,
    Supply,
    Traits,
    Transport,
    Wait,
)

MAX_TRACE_BYTES = 32 * 2**20
_WORDS = ("reset", "wait", "cmd", "data", "chip", "supply", "status", "read")
_HEX_DIGITS = "0123456789abcdef"


class StatusRead(NamedTuple):
    """A byte that was read with A0 low."""

    value: int


class RamRead(NamedTuple):
    """Bytes that were read with A0 high."""

    payload: bytes


Event = Operation | StatusRead | RamRead


def format_trace(events: Iterable[Event]) -> str:
    """The lines of these events, each with its newline."""
    return "".join(line + "\n" for line in map(_format_event, events) if line)


def parse_trace(text: str, source: str = "trace") -> list[Event]:
    """The events of a trace. A bad line raises `ConfigError` with its number."""
    return [event for _, event in numbered_events(text, source)]


def read_trace(path: PathLike) -> list[tuple[int, Event]]:
    """The events of a trace file, each after its line number."""
    return decode_trace(read_bytes(path, limit=MAX_TRACE_BYTES), str(path))


def decode_trace(content: bytes, source: str) -> list[tuple[int, Event]]:
    """`read_trace` for a file's bytes."""
    text = decode_config(content, source)
    events = list(numbered_events(text, source))
    if not events:
        raise ConfigError(f"{source}: has no events; record a trace with --trace")
    return events


def numbered_events(text: str, source: str) -> Iterator[tuple[int, Event]]:
    """The events of a trace, each after its line number."""
    for number, line in enumerate(io.StringIO(text.lstrip("\ufeff"), newline=None), 1):
        if words := line.partition("#")[0].lower().split(None, 1):
            try:
                yield number, _parse_event(words[0], words[1].strip() if words[1:] else "")
            except ValueError as cause:
                raise ConfigError(f"{source}: line {number}: {cause}") from None


def _format_event(event: Event) -> str:
    match event:
        case Command(payload) | Data(payload) | RamRead(payload) if not payload:
            return ""
        case Command(payload):
            return f"cmd {payload.hex(' ')}"
        case Data(payload):
            return f"data {payload.hex(' ')}"
        case RamRead(payload):
            return f"read {payload.hex(' ')}"
        case StatusRead(value):
            return f"status {value:02x}"
        case Reset(level):
            return f"reset {level:d}"
        case Wait(microseconds):
            return f"wait {microseconds}"
        case Chip(index):
            return f"chip {index}"
        case Supply(on):
            return f"supply {on:d}"


def _parse_event(word: str, rest: str) -> Event:
    match word:
        case "cmd":
            return Command(_parse_bytes(word, rest))
        case "data":
            return Data(_parse_bytes(word, rest))
        case "read":
            return RamRead(_parse_bytes(word, rest))
        case "status":
            value, *more = _parse_bytes(word, rest)
            if more:
                raise ValueError("status takes one byte; give each read its own line")
            return StatusRead(value)
        case "wait":
            if not (rest.isascii() and rest.isdigit() and len(rest) <= 15):
                raise ValueError(f"wait takes a whole number of microseconds, not {_quote(rest)}")
            return Wait(int(rest))
        case "reset":
            return Reset(_parse_bit(word, rest))
        case "chip":
            return Chip(_parse_bit(word, rest))
        case "supply":
            return Supply(bool(_parse_bit(word, rest)))
    raise ValueError(f"unknown event {_quote(word)}; {suggest(word[:20], _WORDS)}")


def _parse_bit(word: str, rest: str) -> int:
    digit = rest.removeprefix("0x")
    if digit not in ("0", "1", "00", "01"):
        raise ValueError(f"{word} takes 0 or 1, not {_quote(rest)}")
    return int(digit)


def _parse_bytes(word: str, rest: str) -> bytes:
    # Commas are let through, as bytes are often pasted from C.
    tokens = rest.replace(",", " ").split()
    if not tokens:
        raise ValueError(f"{word} has no bytes; write them in hex, like `{word} a2`")
    with contextlib.suppress(ValueError):
        # The usual spelling, at the speed of C.
        if len(payload := bytes.fromhex(rest)) == len(tokens):
            return payload
    for token in tokens:
        digits = token.removeprefix("0x")
        if not 1 <= len(digits) <= 2 or digits.strip(_HEX_DIGITS):
            raise ValueError(f"{_quote(token)} is not a byte; write two hex digits, like a2")
    return bytes(int(token, 16) for token in tokens)


def _quote(text: str) -> str:
    return repr(text if len(text) <= 20 else text[:20] + "...")


class TraceWriter:
    """A transport that writes a trace file, and passes everything on to `transport` if given.

    The first `open` starts the file afresh; one after a failure carries on in it. A file that
    cannot be written raises `ConfigError`, since reopening the bus would not cure that.
    """

    def __init__(self, path: PathLike, transport: Transport | None = None) -> None:
        self._path = path
        self._transport = transport
        self._file: BinaryIO | None = None
        self._started = False

    @property
    def traits(self) -> Traits:
        """Those of the transport behind it."""
        return self._transport.traits if self._transport else Traits(blocking=False)

    def open(self) -> None:
        """Open the file, then the transport."""
        self._record("")
        try:
            if self._transport:
                self._transport.open()
        except BaseException:
            self._close_file()
            raise

    def write(self, operations: Sequence[Operation], /) -> None:
        """Send and record. A write that fails is recorded as a comment."""
        try:
            if self._transport:
                self._transport.write(operations)
        except (DeviceError, OSError):
            self._record("# a write failed here; some of its bytes may have arrived\n")
            raise
        self._record(format_trace(operations))

    def read_status(self) -> int:
        """Read the status and record it."""
        value = self._reader().read_status()
        self._record(format_trace([StatusRead(value)]))
        return value

    def read_ram(self, count: int, /) -> bytes:
        """Read RAM and record it."""
        payload = self._reader().read_ram(count)
        self._record(format_trace([RamRead(payload)]))
        return payload

    def close(self, *, hold: bool) -> None:
        """Close the transport and the file."""
        try:
            if self._transport:
                self._transport.close(hold=hold)
        finally:
            self._close_file()

    def _reader(self) -> Reader:
        if not isinstance(self._transport, Reader):
            raise DeviceError("this transport cannot be read; that needs a parallel bus")
        return self._transport

    def _record(self, text: str) -> None:
        try:
            if self._file is None:
                self._file = Path(on_disk(self._path)).open("ab" if self._started else "wb")  # noqa: SIM115
                self._started = True
            self._file.write(text.encode())
            # A crash is when a trace is wanted most.
            self._file.flush()
        except OSError as cause:
            raise ConfigError(f"{self._path}: cannot be written: {cause.strerror}") from cause

    def _close_file(self) -> None:
        file, self._file = self._file, None
        if file:
            # Each record was flushed, so a failure here has been reported already.
            with contextlib.suppress(OSError):
                file.close()

import pytest

from monogfx.errors import ConfigError, DeviceError
from monogfx.hal import Chip, Command, Data, Emulator, Reset, Supply, Wait
from monogfx.hal.trace import (
    MAX_TRACE_BYTES,
    RamRead,
    StatusRead,
    TraceWriter,
    format_trace,
    parse_trace,
    read_trace,
)

TEXT = "reset 0\nwait 1000\ncmd ae a2\ndata 00 ff\nchip 1\nsupply 1\nstatus 20\nread 0a ff\n"
EVENTS = [
    Reset(0),
    Wait(1000),
    Command(b"\xae\xa2"),
    Data(b"\x00\xff"),
    Chip(1),
    Supply(True),
    StatusRead(0x20),
    RamRead(b"\x0a\xff"),
]


def test_every_event_has_its_line():
    assert parse_trace(TEXT) == EVENTS
    assert format_trace([*EVENTS, Data(b"")]) == TEXT


@pytest.mark.parametrize(
    "content",
    [
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.replace("\n", "\r").encode(),
        TEXT.upper().encode("utf-16"),
        TEXT.replace("ae a2", "0xAE, 0Xa2,").replace("0a ff", "0xa 0xff").encode(),
        TEXT.replace(" ", " \t").replace("\n", "  # 5 µs\n\n ").encode(),
        TEXT.rstrip().encode(),
        f"# 5 µs\n{TEXT}".encode("cp1252"),
    ],
    ids=["bom and crlf", "cr", "upper utf-16", "0x", "comments", "no last newline", "cp1252"],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    (tmp_path / "t").write_bytes(content)
    assert [event for _, event in read_trace(tmp_path / "t")] == EVENTS


@pytest.mark.parametrize(
    "line",
    [
        *("cmd", "cmd zz", "cmd 100", "cmd aea2", "data -1", "data 0x", "data 1_0", "cmd ٣"),
        *("wait", "wait -1", "wait 1.5", "wait 1 2", "wait ²", "wait " + "9" * 5000),
        *("reset 2", "chip 2", "supply on", "status 00 00", "comand ae", "\x1b[2J"),
    ],
    ids=lambda line: ascii(line[:12]),
)
def test_a_bad_line_is_reported_with_its_number(line):
    with pytest.raises(ConfigError, match=r"^t\.trace: line 3: ") as raised:
        parse_trace(f"# a\x0c form feed is no line end\n\n{line}\ncmd af", "t.trace")
    assert str(raised.value).isprintable()
    assert len(str(raised.value)) < 140


def test_a_file_without_events_is_refused(tmp_path):
    (tmp_path / "t").write_text("# nothing\n")
    with pytest.raises(ConfigError, match="has no events"):
        read_trace(tmp_path / "t")


def test_a_trace_past_the_size_limit_is_refused(tmp_path):
    with open(tmp_path / "t", "wb") as file:
        file.truncate(MAX_TRACE_BYTES + 1)
    with pytest.raises(ConfigError, match="limit of 32 MiB"):
        read_trace(tmp_path / "t")


def test_the_writer_records_what_it_passes_on_and_carries_on_after_a_failure(tmp_path):
    path, emulator = tmp_path / "t", Emulator(bus="8080")
    path.write_text("stale")
    writer = TraceWriter(path, emulator)
    writer.open()
    writer.write([Data(b"\x12"), Command(b"\x00")])
    assert (writer.read_status(), writer.read_ram(2)) == (0x20, b"\x12\x12")
    emulator.faults.fail_write()
    with pytest.raises(DeviceError):
        writer.write([Command(b"\xa7")])
    writer.close(hold=False)
    writer.open()
    writer.write([Wait(5)])
    assert format_trace(parse_trace(path.read_text())) == (
        "data 12\ncmd 00\nstatus 20\nread 12 12\nwait 5\n"
    )
    writer.close(hold=True)


def test_a_trace_that_cannot_be_written_is_an_error_at_open(tmp_path):
    with pytest.raises(ConfigError, match="cannot be written"):
        TraceWriter(tmp_path / "no" / "t").open()

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from PIL import Image

from monogfx.bitmap import Bitmap
from monogfx.cli.replay import command
from monogfx.errors import MonogfxError
from monogfx.hal import Emulator
from monogfx.hal.trace import read_trace
from tests.hal.wire import CLEAR, RESET
from tests.shared import shared

WIRING = "controller width height duty first_seg seg_reversed first_com com_reversed icon_row"
START = f"{RESET}; {CLEAR}; cmd 2f af b0 10 00".replace("; ", "\n") + "\n"
LINES = START.count("\n")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tiny.toml").write_text('controller = "ST7567"\nwidth = 3\nheight = 2')


def replay(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)


def replay_text(text, *arguments):
    Path("t").write_text(START + text)
    return replay("t", "--panel", "tiny.toml", *arguments)


def test_other_drivers_traces_replay_to_the_pictures_that_they_were_given():
    folder = shared("traces")
    entries = json.loads((folder / "index.json").read_text())
    assert sum(bool(entry["pbm"]) for entry in entries) > 40
    for entry in entries:
        wiring = "\n".join(f"{key} = {json.dumps(entry[key])}" for key in WIRING.split())
        Path("wiring.toml").write_text(wiring)
        options = ["--panel", "wiring.toml", "--rotation", entry["rotation"]]
        assert replay(folder / entry["file"], *options, "--screenshot", "s.pbm").exit_code == 0
        with Image.open("s.pbm") as got:
            if not entry["pbm"]:
                assert got.getextrema() == (255, 255), entry["file"]
                continue
            with Image.open(folder / entry["pbm"]) as wanted:
                assert (got.size, got.tobytes()) == (wanted.size, wanted.tobytes()), entry["file"]


def test_a_clean_trace_prints_its_glass_and_no_warning():
    result = replay_text("data 01 03", "--rotation", 180, "--device", "emulator")
    assert (result.stdout, result.stderr) == (".#.\n.##\n", "")


def test_a_broken_rule_is_a_warning_with_its_line_and_the_replay_goes_on():
    result = replay_text("cmd 27 81 3f\ncmd 90\ncmd 91\ndata 01")
    assert (result.exit_code, result.stdout) == (0, "#..\n...\n")
    first, second = result.stderr.splitlines()
    assert first.startswith(f"warning: t: line {LINES + 1}: ratio 6.5 and contrast 63 give 13.65 V")
    assert second.endswith("has no command 90 [unknown-command] (2 times in all)")


@pytest.mark.parametrize(
    ("reads", "differs"),
    [("status 80\nread ee 01", False), ("status 20", True), ("read 01 02", True)],
)
def test_reads_are_compared_but_for_the_dummy_and_busy(reads, differs):
    assert ("[read-differs]" in replay_text(f"data 01\ncmd 00\n{reads}").stderr) == differs


def test_until_shows_the_glass_before_a_shutdown():
    assert "--until" in replay_text("data 01\ncmd ae a5").stderr
    assert replay_text("data 01\ncmd ae a5", "--until", LINES + 1).stdout == "#..\n...\n"


def test_panel_and_rotation_can_come_from_the_configuration():
    Path("monogfx.toml").write_text('panel = "tiny.toml"\nrotation = 180')
    Path("t").write_text(START + "data 01")
    assert replay("t").stdout == "...\n..#\n"


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("cmd xy", ["--screenshot", "s.txt"], f"t: line {LINES + 1}: 'xy' is not a byte"),
        ("", ["--screenshot", "s.bmp"], "must end in"),
        ("", ["--device", "terminal"], "only to the emulator"),
    ],
)
def test_bad_input_is_an_error_and_saves_nothing(text, arguments, message):
    with pytest.raises(MonogfxError, match=message):
        replay_text(text, *arguments)
    assert list(Path().glob("s.*")) == []


def test_a_trace_can_be_piped_in():
    piped = CliRunner().invoke(command, ["-", "--panel", "tiny.toml"], START + "data 01 02 03")
    assert (piped.stdout, piped.stderr) == ("#.#\n.##\n", "")


def test_traces_for_the_larger_chips_and_oleds_replay_to_their_pictures_and_registers():
    folder = shared("more-traces")
    entries = json.loads((folder / "index.json").read_text())
    assert sum(bool(entry["pbm"]) for entry in entries) > 60
    for entry in entries:
        keys = entry.keys() & {*WIRING.split(), "transposed", "com_interleaved"}
        Path("own.toml").write_text("\n".join(f"{k} = {json.dumps(entry[k])}" for k in keys))
        panel = entry["panel"] or "own.toml"
        options = ["--panel", panel, "--rotation", entry["rotation"], "--screenshot", "s.pbm"]
        warnings = replay(folder / entry["file"], *options).stderr
        notes = " ".join(entry["notes"])
        for note, rule in [("unknown command", "unknown"), ("limit", "over"), ("asked", "stray")]:
            assert (note in notes) == (f"[{rule}-" in warnings), entry["file"]

        emulator = Emulator("own.toml")
        emulator.write([event for _, event in read_trace(folder / entry["file"])])
        chip = emulator.chips[0]
        assert (chip.contrast, chip.display_on) == (entry["contrast"], entry["display_on"])
        assert chip.voltage == pytest.approx(entry["volts"] or 0, abs=0.006)
        if entry["pbm"]:
            with Image.open("s.pbm") as got, Image.open(folder / entry["pbm"]) as wanted:
                assert (got.size, got.tobytes()) == (wanted.size, wanted.tobytes()), entry["file"]
                picture = Bitmap.from_image(wanted).inverted()
            assert emulator.glass() == picture.rotated(entry["rotation"]), entry["file"]

import os
import subprocess
import sys

import pytest

from monogfx import Bitmap, Canvas
from monogfx.hal import load_panel

ASCII = "LC_ALL=C PYTHONUTF8=0 PYTHONCOERCECLOCALE=0"
PANEL = 'based_on = "nhd-c12832"\nproduct = "Экран"\n'


@pytest.fixture
def shell(tmp_path):
    def run(line, environment=""):
        command = f'{environment} "$0" -m monogfx {line}'.encode()
        return subprocess.run(
            ["sh", "-c", command, sys.executable], cwd=tmp_path, capture_output=True, timeout=60
        )

    return run


def test_text_and_file_names_are_utf8_in_an_ascii_locale(shell, tmp_path):
    (tmp_path / "é\u00a0.toml").write_text(PANEL, "utf-8")
    (tmp_path / "monogfx.toml").write_text('panel = "é\u00a0.toml"', "utf-8")
    canvas = Canvas(128, 32)
    canvas.text((0, 0), "21 °C")
    for more in ("", "--panel é\u00a0.toml"):
        done = shell(f"text '21 °C' --device emulator --screenshot s.txt {more}", ASCII)
        assert (done.returncode, done.stderr) == (0, b"")
        assert Bitmap.from_text((tmp_path / "s.txt").read_text()) == canvas.to_bitmap()


@pytest.mark.parametrize("command", ["show regular", "convert regular -"])
def test_the_font_commands_read_their_text_in_an_ascii_locale(shell, command):
    done = shell(f"font {command} --text é", ASCII)
    assert (done.stdout, done.stderr) == (shell(f"font {command} --text é").stdout, b"")


def test_output_in_a_code_page_loses_nothing_that_matters(shell, tmp_path):
    (tmp_path / "p.toml").write_text(PANEL, "utf-8")
    narrow = "PYTHONIOENCODING=cp1252"
    shell("panels p.toml > copy.toml", narrow)
    assert load_panel(tmp_path / "copy.toml").product == "Экран"
    assert b"1 glyphs" in shell("font convert regular Ж.bdf --text a", narrow).stdout
    assert set(shell("text Hi", narrow).stdout) == set(b"#.\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("command", ["panels", "text Hi", "font convert regular - --text a"])
def test_a_full_output_is_one_line_and_a_closed_one_is_no_error(shell, command):
    full, closed = shell(f"{command} > /dev/full"), shell(f"{command} >&-")
    assert (full.returncode, full.stderr.count(b"\n")) == (1, 1)
    assert b"standard output cannot be written" in full.stderr
    assert (closed.returncode, closed.stderr) == (0, b"")


def test_setup_says_that_it_cannot_ask_without_input(shell):
    done = shell("setup --device emulator <&-")
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
    assert b"standard input is closed" in done.stderr

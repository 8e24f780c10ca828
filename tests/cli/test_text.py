import io
import sys

import pytest

from monogfx import Bitmap, Canvas, load_font
from monogfx.cli import main
from monogfx.hal import Emulator


@pytest.fixture
def text(tmp_path, monkeypatch):
    """Runs the command, and gives the driven pixels of the glass."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b"", status=0):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as exit:
            main(["text", "--device", "emulator", "--screenshot", "glass.txt", *arguments])
        assert exit.value.code == status
        return None if status else Bitmap.from_text((tmp_path / "glass.txt").read_text())

    return run


def drawn(string, xy=(0, 0), **how):
    canvas = Canvas(128, 64)
    canvas.text(xy, string, **how)
    return canvas.to_bitmap()


def test_a_string_shows_at_the_top_left(text):
    assert text("--", "-21.5 °C") == drawn("-21.5 °C") != Bitmap(128, 64)


def test_font_size_and_alignment(text):
    glass = text("Hi", "--font", "mono", "--size", "16", "--align", "right", "--valign", "bottom")
    assert glass == drawn("Hi", (128, 64), font=load_font("mono", 16), anchor="bottom-right")


def test_long_lines_wrap_or_end_in_an_ellipsis(text):
    words = "one two three four five six"
    assert text(words, "--font", "mono") == drawn("one two three four\nfive six", font="mono")
    assert text(words, "--font", "mono", "--no-wrap") == drawn("one two three four f…", font="mono")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_standard_input_reads_however_it_was_saved(text, encoding):
    glass = text("-", "--valign", "bottom", stdin="añ\r\nЖ\r\n".encode(encoding))
    assert glass == drawn("añ\nЖ", (0, 64), anchor="bottom-left")


def test_text_that_is_not_utf_8_is_read_as_windows_1252(text, caplog):
    assert text("-", stdin=b"caf\xe9") == text("caf\udce9") == drawn("café")
    for source in ("standard input", "the command line"):
        assert f"{source}: line 1 is not UTF-8 text, so it is read as Windows-1252" in caplog.text


def test_a_fallback_gives_what_the_font_lacks(text, tmp_path, capsys):
    (tmp_path / "cjk.hex").write_text("6E29:" + "FFFF" * 16 + "\n")
    assert text("温").to_array().sum() < 64
    assert "lacks U+6E29" in capsys.readouterr().err
    assert text("温", "--fallback", "cjk.hex").to_array().sum() == 256
    assert "lacks" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (["a", "--font", "bolt"], b"", "did you mean 'bold'"),
        (["a", "--spacing", "-99"], b"", "line spacing"),
        (["-"], b"a" * (2**20 + 1), "standard input: larger than the limit of 1 MiB"),
    ],
    ids=["font", "spacing", "size"],
)
def test_bad_input_is_one_line_and_the_display_is_not_touched(
    text, tmp_path, capsys, arguments, stdin, message
):
    text(*arguments, "--trace", "bus.trace", stdin=stdin, status=1)
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "bus.trace").exists()


def test_a_picture_that_never_reached_the_glass_is_an_error(text, monkeypatch, capsys):
    draw, made = Canvas.paragraph, []
    monkeypatch.setattr(Emulator, "open", lambda emulator: made.append(emulator))

    def unplug(*arguments, **options):
        made[0].faults.disconnect()
        return draw(*arguments, **options)

    monkeypatch.setattr(Canvas, "paragraph", unplug)
    text("Hello", status=1)
    assert "failed before the picture was sent" in capsys.readouterr().err


def test_a_programs_colours_and_links_are_left_out(text):
    coloured = "\x1b[1;31mhot\x1b(B\x1b[m \x1b]8;;file:///a\x1b\\[1]\x1b]8;;\a\x1b[K"
    assert text("-", stdin=coloured.encode()) == text(coloured) == drawn("hot [1]")

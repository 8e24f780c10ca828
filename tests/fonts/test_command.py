import json

import freetype
import pytest
from click.testing import CliRunner

from monogfx.cli.font import command
from monogfx.errors import MonogfxError
from monogfx.fonts import load_font
from monogfx.fonts.bdf_writer import font_characters
from tests.fonts.made import bdf, debian, dots, expected, freetype_dots
from tests.shared import shared


def run(*arguments):
    result = CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def test_every_shared_font_shows_the_ink_and_advance_of_independent_readers():
    entries = json.loads(shared("fonts/index.json").read_text(encoding="utf-8"))
    assert entries
    for entry in entries:
        path = shared("fonts") / entry["file"]
        shown = run(
            "show", path, "--size", entry["size_px"], "--text", entry["sample"], "--no-kerning"
        )
        assert shown.output.splitlines() == [*entry["rows"], f"advance {entry['advance']}"], path
        assert load_font(path, kerning=False).measure(entry["sample"]) == entry["advance"], path


def test_show_takes_a_built_in_name_and_blank_text():
    assert run("show", "mono", "--text", "  ").output == "advance 12\n"


def test_show_names_what_the_font_lacks_apart_from_the_art(tmp_path):
    (tmp_path / "a.bdf").write_bytes(bdf())
    assert run("show", tmp_path / "a.bdf", "--text", "H").output == expected("H") + "\nadvance 6\n"
    assert "lacks U+4E2D" in run("show", tmp_path / "a.bdf", "--text", "H中").stderr


@pytest.mark.parametrize(
    "source", ["bold", "fonts/truetype/dejavu/DejaVuSerif.ttf", "fonts/X11/misc/6x13-KOI8-R.pcf.gz"]
)
def test_a_subset_reads_back_the_same_here_and_in_freetype(tmp_path, source):
    source, text, path = debian(source) if "/" in source else source, "jЖ fy42", tmp_path / "s.bdf"
    run("convert", source, path, "--size", 13, "--text", text)
    original, copy = load_font(source, 13, kerning=False), load_font(path)
    assert font_characters(copy) == set(text)
    assert copy.render(text) == original.render(text)
    assert (copy.height, copy.cap_height) == (original.height, original.cap_height)
    assert freetype_dots(freetype.Face(str(path)), text) == dots(original, text)


def test_convert_keeps_everything_or_the_ranges_and_files_named(tmp_path):
    source, path = tmp_path / "a.bdf", tmp_path / "s.bdf"
    source.write_bytes(bdf())
    (tmp_path / "words.txt").write_text("e\u0301\r\n", encoding="utf-16")
    run("convert", source, path)
    assert font_characters(load_font(path)) == set(" Hg0é")
    assert run("convert", source, "-").stdout_bytes == path.read_bytes()
    run(
        "convert", source, path, "--range", "U+30-0x48, 2000", "--text-file", tmp_path / "words.txt"
    )
    assert font_characters(load_font(path)) == set("0Hé")


def test_a_subset_for_arabic_keeps_the_joined_forms(tmp_path):
    unifont, path, text = debian("unifont/unifont.hex"), tmp_path / "s.bdf", "سلام"
    run("convert", unifont, path, "--text", text)
    assert load_font(path).render(text) == load_font(unifont).render(text)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--range=7E-20", "not a range"),
        ("--range=x", "not a range"),
        ("--text=中", "none of those"),
    ],
)
def test_a_refused_conversion_leaves_the_old_file(tmp_path, option, message):
    (tmp_path / "s.bdf").write_text("old")
    with pytest.raises(MonogfxError, match=message):
        run("convert", "regular", tmp_path / "s.bdf", option)
    assert (tmp_path / "s.bdf").read_text() == "old"


@pytest.mark.parametrize("name", ["b.ttf", "b.OTF", "b.pcf", "b.bdf.gz"])
def test_bdf_is_not_written_under_the_name_of_another_format(tmp_path, name):
    (tmp_path / name).write_text("another font")
    with pytest.raises(MonogfxError, match=r"ends in \.bdf"):
        run("convert", "regular", tmp_path / name)
    assert (tmp_path / name).read_text() == "another font"

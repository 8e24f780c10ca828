import gzip
import random
import struct
import subprocess
import sys

import pytest

from monogfx.errors import ArgumentError, FontError
from monogfx.fonts import limits, load_font
from tests.fonts import made
from tests.fonts.made import FORMATS, SAMPLE, bdf, bdf_glyph, dots, expected, ink, opened


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "gzipped"])
@pytest.mark.parametrize("kind", FORMATS)
def test_each_format_is_told_by_content_and_draws_its_pictures(tmp_path, kind, pack):
    make, pad = FORMATS[kind]
    font = opened(tmp_path, pack(make()))
    assert ink(font, SAMPLE) == expected(SAMPLE, pad)
    assert font.measure(SAMPLE) == (6 + pad) * len(SAMPLE)
    assert font.cap_height == 5
    assert {y for _, y in dots(font, "H")} == set(range(-5, 0))


@pytest.mark.parametrize("kind", ["bdf", "hex"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", " \t\n\n  ").encode(),
        lambda text: text.rstrip().encode(),
        lambda text: text.encode() + b"\x1a",
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: ("# \xa9 someone\n" + text).encode("latin-1"),
    ],
)
def test_a_text_font_reads_the_same_however_it_was_saved(tmp_path, kind, save):
    make, pad = FORMATS[kind]
    assert ink(opened(tmp_path, save(make().decode())), SAMPLE) == expected(SAMPLE, pad)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"CHARS 5\n", b""),
        (b"CHARS 5", b"CHARS 900"),
        (b"ENDFONT\n", b""),
        (b"DWIDTH 6 0\n", b""),
        (b"BBX 6 8 0 -2\n", b""),
        (b"BBX 6 8", b"BBX\t6.0  8"),
        (b"FONT_ASCENT 6\nFONT_DESCENT 2", b"FONT_ASCENT 0\nFONT_DESCENT 0"),
        (b"FONT_DESCENT 2", b"FONT_DESCENT -2"),
        (b"ENCODING ", b"ENCODING -1 "),
        (b"00\n00\nENDCHAR", b"ENDCHAR"),
        (b"88\n", b"88000\n"),
        (b"F0\n", b"f\n"),
    ],
)
def test_a_careless_bdf_reads_like_a_clean_one(tmp_path, old, new):
    assert old in bdf()
    font = opened(tmp_path, bdf().replace(old, new))
    assert (ink(font, SAMPLE), font.ascent, font.descent) == (expected(SAMPLE), 6, 2)


def test_a_greyscale_bdf_is_cut_at_half(tmp_path):
    content = bdf([bdf_glyph(65, "#.#.")]).replace(b"72 72", b"72 72 2").replace(b"A0", b"D2")
    assert ink(opened(tmp_path, content), "A") == "#..#"


def test_a_hex_font_may_be_eight_rows_high_or_have_wide_glyphs(tmp_path):
    low = opened(tmp_path, f"0048:{made.rows('H').hex()}\n".encode())
    assert (low.height, ink(low, "H")) == (8, expected("H"))
    wide = opened(tmp_path, made.unifont_hex() + b"4E00:" + b"0000" * 15 + b"FFFF\n")
    assert (wide.measure("一"), ink(wide, "一")) == (16, "#" * 16)


def test_a_psf_without_a_table_is_code_page_437(tmp_path):
    assert ink(opened(tmp_path, made.psf1(table=False)), SAMPLE) == expected(SAMPLE, 2)


def test_index_picks_a_font_of_a_collection(tmp_path):
    assert opened(tmp_path, made.collection(), index=1).measure("H") == 8
    with pytest.raises(FontError, match="no font at index 2; choose from 0 to 1"):
        opened(tmp_path, made.collection(), index=2)
    with pytest.raises(FontError, match="holds one font"):
        opened(tmp_path, bdf(), index=1)


def test_a_bitmap_font_takes_its_nearest_strike():
    path = made.debian("fonts/opentype/terminus/terminus-normal.otb")
    assert [load_font(path, size).height for size in (5, 16, 31, 64)] == [12, 16, 32, 64]


@pytest.mark.parametrize(("size", "factor"), [(3, 1), (15, 1), (16, 2), (25, 3)])
def test_a_bitmap_font_is_enlarged_by_whole_factors_only(tmp_path, size, factor):
    plain = opened(tmp_path, bdf()).render(SAMPLE).bitmap
    assert opened(tmp_path, bdf(), size).render(SAMPLE).bitmap == plain.scaled(factor)


@pytest.mark.parametrize("pack", [bytes, gzip.compress], ids=["plain", "gzipped"])
@pytest.mark.parametrize("kind", FORMATS)
def test_a_truncated_file_is_refused_with_its_name_and_the_cause(tmp_path, kind, pack):
    content = pack(FORMATS[kind][0]())
    for end in (len(content) // 2 + 1, len(content) - 21):
        with pytest.raises(FontError, match=r"made\.font: .*truncated"):
            opened(tmp_path, content[:end])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\x7fELF" + bytes(99), "not a font in a known format"),
        (b"\n<!DOCTYPE html><html>", "a web page"),
        (b"PK\3\4....", "a zip archive"),
        (b"version https://git-lfs.github.com/spec/v1", "Git LFS pointer"),
        (b"MZ" + bytes(500), "not a font"),
        (gzip.compress(b"just words", mtime=0), "not a font"),
    ],
)
def test_a_foreign_file_is_refused_as_what_it_is(tmp_path, content, cause):
    with pytest.raises(FontError, match=rf"made\.font: .*{cause}"):
        opened(tmp_path, content)


def damaged(content, rng):
    copy = bytearray(content)
    for _ in range(rng.choice((1, 2, 8))):
        at = rng.randrange(min(len(copy), rng.choice((40, 400, 10**6))) or 1)
        copy[at : at + rng.choice((0, 1, 1, 1, 4, 30))] = rng.choice(
            (b"", b"\xff", b"\0", b"-", b"\n", b" ", b"99999", b"\xff" * 4, rng.randbytes(1))
        )
    return bytes(copy[: rng.randrange(len(copy) + 1)] if rng.random() < 0.1 else copy)


@pytest.mark.parametrize("kind", [*FORMATS, "kerned", "gzipped"])
def test_a_damaged_font_draws_or_is_refused_in_one_line(tmp_path, kind):
    extra = {
        "kerned": lambda: made.outline(fea="feature kern { pos u0048 u0067 -100; } kern;"),
        "gzipped": lambda: gzip.compress(made.psf2(), mtime=0),
    }
    content = (extra[kind] if kind in extra else FORMATS[kind][0])()
    rng, refusals, rounds = random.Random(kind), [], 120
    for _ in range(rounds):
        try:
            font = opened(tmp_path, damaged(content, rng))
        except FontError as error:
            refusals.append(str(error))
            continue
        text = SAMPLE + "?\u0301א"
        assert font.render(text).advance == font.measure(text)
        assert font.cap_height > 0
    assert 0 < len(refusals) < rounds
    assert all("made.font: " in message and message.isprintable() for message in refusals)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.ttf", "wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(FontError, match="larger than the limit of 256 MiB"):
        load_font(tmp_path / "huge.ttf")


@pytest.mark.parametrize("flavor", ["gzip", "woff", "woff2"])
def test_unpacking_stops_at_the_limit_whatever_the_header_says(tmp_path, monkeypatch, flavor):
    if flavor == "gzip":
        content = gzip.compress(bdf())
    else:
        content = made.outline(flavor=flavor)
        content = content[:16] + struct.pack(">I", 100) + content[20:]
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 500)
    with pytest.raises(FontError, match="unpacks to more than the limit"):
        opened(tmp_path, content)


@pytest.mark.parametrize(
    "content",
    [
        bdf().replace(b"BBX 6 8", b"BBX 6 60000"),
        bdf().replace(b"BBX 6 8", b"BBX 60000 8"),
        bdf(ascent=60000),
        made.psf2()[:24] + struct.pack("<II", 60000, 60000),
        b"0041:" + b"00" * 16 * 300,
    ],
    ids=["tall", "wide", "ascent", "psf", "hex"],
)
def test_a_glyph_past_the_limit_is_refused(tmp_path, content):
    with pytest.raises(FontError, match="limit of 2048 pixels"):
        opened(tmp_path, content)


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        (["reglar"], {}, FontError, "did you mean 'regular'"),
        (["nowhere/a\x1b.ttf"], {}, FontError, r"a\\x1b.ttf: no such file"),
        (["."], {}, FontError, "cannot be read"),
        ([5], {}, ArgumentError, "a name or a path"),
        (["bold", 0], {}, ArgumentError, "from 1 to 512"),
        (["bold", float("nan")], {}, ArgumentError, "from 1 to 512"),
        (["bold", "12"], {}, ArgumentError, "from 1 to 512"),
        (["bold"], {"hinting": "nativ"}, ArgumentError, "did you mean 'native'"),
        (["a.ttc"], {"index": -1}, ArgumentError, "from 0 up"),
        (["a.bdf"], {"charset": "klingon"}, ArgumentError, "unknown charset"),
    ],
)
def test_bad_arguments_are_explained(arguments, options, error, message):
    with pytest.raises(error, match=message):
        load_font(*arguments, **options)


def test_built_in_fonts_are_shared_whatever_the_letter_case():
    assert load_font() is load_font("regular") is load_font("Regular") is load_font("regular", 12)


def test_our_own_formats_work_without_freetype_and_others_say_what_to_install(tmp_path):
    (tmp_path / "a.bdf").write_bytes(bdf())
    (tmp_path / "a.pcf").write_bytes(made.pcf())
    script = (
        "import sys\n"
        "sys.modules.update(freetype=None, fontTools=None, PIL=None, uharfbuzz=None)\n"
        "from monogfx.fonts import load_font\n"
        "print(load_font('a.bdf').with_fallback(load_font()).render('Hg').advance)\n"
        "load_font('a.pcf')"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert run.stdout == b"12\n"
    assert b"a.pcf: needs FreeType" in run.stderr.splitlines()[-1]


@pytest.mark.parametrize("words", [b"ENCODING 72", b"STARTCHAR x", b"ENDCHAR", b"BBX 9999 1"])
def test_a_comment_in_a_bdf_may_stand_anywhere_and_say_anything(tmp_path, words):
    commented = bdf().replace(b"\n", b"\nCOMMENT %s\n" % words)
    assert dots(opened(tmp_path, commented), SAMPLE) == dots(opened(tmp_path, bdf()), SAMPLE)

import string
import subprocess
import sys
import unicodedata
import zlib
from collections import defaultdict
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.fonts import builtin
from monogfx.fonts.builtin import FACE_NAMES, PIXEL_FACES, builtin_face


def span(first, last):
    return "".join(c for c in map(chr, range(first, last + 1)) if unicodedata.category(c) != "Cn")


ASCII = span(0x20, 0x7E)
LATIN = ASCII + span(0xA0, 0x17F) + "ȘșȚț"
GREEK = span(0x386, 0x3CE)
CYRILLIC = span(0x400, 0x45F) + "Ґґ"
SIGNS = "←↑→↓↔↕…–—‘’“”„•€°±×÷µ\u2126≤≥≠≈∞−✓✗▲▼◀▶★℃₂²³"
TEXT_FACES = ("regular", "bold", "compact", "mono", "large", "sans", "sans-bold", "numerals")
every_face = pytest.mark.parametrize("name", FACE_NAMES)


@cache
def ink(name, character):
    """The set pixels as (past the pen, above the baseline)."""
    glyph = builtin_face(name).glyph(character)
    rows, columns = np.nonzero(glyph.bitmap.to_array())
    return frozenset(
        zip((columns + glyph.left).tolist(), (glyph.top - 1 - rows).tolist(), strict=True)
    )


def height(name, character):
    return max(y for _, y in ink(name, character)) + 1


def missing(name, characters):
    return "".join(c for c in characters if builtin_face(name).glyph(c) is None)


@pytest.mark.parametrize("name", [*TEXT_FACES, "tiny"])
def test_text_faces_cover_the_european_scripts_and_common_signs(name):
    assert missing(name, LATIN + GREEK + CYRILLIC + SIGNS) == ""


@pytest.mark.parametrize("name", TEXT_FACES)
def test_full_size_faces_have_all_that_regular_has(name):
    assert missing(name, ["™", "₽", "♪", *builtin_face("regular").characters()]) == ""


@every_face
def test_every_face_can_write_the_languages_of_the_built_in_words(name):
    letters = "äöüßàâæçéèêëîïôœùûÿáíñóúìòãõĳąćęłńśźżабвгдеёжзийклмнопрстуфхцчшщъыьэюяґєії"
    assert missing(name, letters + letters.upper() + "ẞ„“”‚‘’«»‹›ʼ¡¿ªº№–—\u202f") == ""


# The digests are of the glyphs as they were first released, which users' snapshots hold.
@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("regular", 3268317838),
        ("bold", 3898240431),
        ("compact", 1656223070),
        ("mono", 4255081818),
        ("tiny", 1368401350),
        ("large", 2068642887),
    ],
)
def test_released_glyphs_keep_their_pixels_and_widths(name, digest):
    characters = ASCII + (
        "−°±×·–—…²³₂€£↑↓℃℉Ωµ" if name == "large" else LATIN + GREEK + CYRILLIC + SIGNS
    )
    drawn = [(builtin_face(name).glyph(c).advance, sorted(ink(name, c))) for c in characters]
    assert zlib.crc32(repr(drawn).encode()) == digest


@every_face
def test_a_face_lists_exactly_the_characters_that_it_draws(name):
    face = builtin_face(name)
    assert list(face.characters()) == [c for c in map(chr, range(0x2800)) if face.glyph(c)]


@pytest.mark.parametrize("text", ["中", "\0", "\n", "\ud800", "\U0001f600", "", "acute", "S5"])
def test_what_a_face_lacks_is_none(text):
    assert [builtin_face(name).glyph(text) for name in FACE_NAMES] == [None] * len(FACE_NAMES)


@every_face
def test_ink_stays_inside_the_line_and_clear_of_the_next_letter(name):
    face = builtin_face(name)

    def fits(character):
        joins = "\u2500" <= character <= "\u259f"
        columns = range(face.glyph(character).advance - (not joins))
        rows = range(-face.descent, face.ascent)
        return all(x in columns and y in rows for x, y in ink(name, character))

    assert "".join(c for c in face.characters() if not fits(c)) == ""


@every_face
def test_only_spaces_are_blank(name):
    face = builtin_face(name)
    assert [c for c in face.characters() if c.isspace() == bool(ink(name, c))] == []
    assert all(face.glyph(c).advance > 0 for c in face.characters())


@pytest.mark.parametrize(
    ("name", "ascent", "descent", "capitals", "lower_case"),
    [
        ("regular", 10, 2, 7, 5),
        ("bold", 10, 2, 7, 5),
        ("compact", 8, 1, 7, 5),
        ("mono", 7, 1, 7, 5),
        ("tiny", 7, 1, 5, 4),
        ("large", 14, 3, 14, 10),
        ("sans", 13, 3, 10, 7),
        ("sans-bold", 13, 3, 10, 7),
        ("numerals", 28, 6, 28, 20),
    ],
)
def test_letters_share_their_heights_and_baseline(name, ascent, descent, capitals, lower_case):
    face = builtin_face(name)
    assert (face.name, face.ascent, face.descent) == (name, ascent, descent)
    assert {height(name, c) for c in string.ascii_uppercase + string.digits} == {capitals}
    assert {height(name, c) for c in "acegmnopqrsuvwxyz"} == {lower_case}
    hanging = [c for c in string.ascii_letters + string.digits if min(y for _, y in ink(name, c))]
    assert "".join(hanging) == "gjpqyQ"


@every_face
def test_digits_and_the_figure_space_are_equally_wide(name):
    assert len({builtin_face(name).glyph(c).advance for c in string.digits + "\u2007"}) == 1


def test_every_mono_glyph_advances_by_six():
    face = builtin_face("mono")
    assert {face.glyph(c).advance for c in face.characters()} == {6}


def test_mono_box_drawing_reaches_the_edges_of_the_cell():
    assert {x for x, _ in ink("mono", "─")} == set(range(6))
    assert {y for _, y in ink("mono", "│")} == set(range(-1, 7))
    assert ink("mono", "┼") == ink("mono", "─") | ink("mono", "│")
    assert len(ink("mono", "█")) == 48


@every_face
@pytest.mark.parametrize("group", ["0O", "1lI|", "68", "5S", "2Z", "8B", "UV", "uv"])
def test_easily_confused_characters_differ(name, group):
    for one, other in combinations(group, 2):
        assert ink(name, one) != ink(name, other), (one, other)


@pytest.mark.parametrize("name", [*TEXT_FACES, "tiny"])
@pytest.mark.parametrize("script", [LATIN, GREEK, CYRILLIC], ids=["latin", "greek", "cyrillic"])
def test_no_two_letters_of_a_script_look_the_same(name, script):
    letters = defaultdict(str)
    for character in filter(str.isalpha, script):
        letters[ink(name, character)] += character
    # Capital eth and D with a stroke are one shape in any typeface.
    assert [same for same in letters.values() if len(same) > 1 and same != "ÐĐ"] == []


def test_no_bold_letter_or_digit_is_left_in_regular_weight():
    letters = (c for c in LATIN + GREEK + CYRILLIC if unicodedata.category(c) in ("Lu", "Ll", "Nd"))
    assert [c for c in letters if len(ink("bold", c)) <= len(ink("regular", c))] == []


def test_compact_differs_from_regular_only_where_that_would_not_fit():
    fitting = [c for c in ASCII if all(-1 <= y < 8 for _, y in ink("regular", c))]
    assert len(fitting) == len(ASCII) - len("gjpqy")
    assert [c for c in fitting if ink("compact", c) != ink("regular", c)] == []


@pytest.mark.parametrize(
    ("name", "character", "top", "art"),
    [
        ("regular", "é", 8, "..#. .#.. .... .##. #..# #### #... .###"),
        ("regular", "ï", 7, "#.# ... .#. .#. .#. .#. .#."),
        ("regular", "ę", 5, ".##. #..# #### #... .### ..#. ..##"),
        ("regular", "Έ", 7, "#.#### #.#... ..#... ..###. ..#... ..#... ..####"),
        ("compact", "Ü", 8, ".#.#. ..... #...# #...# #...# #...# #...# .###."),
        ("mono", "É", 7, "...#. ..#.. ##### #.... ####. #.... #####"),
    ],
)
def test_accents_sit_where_they_belong(name, character, top, art):
    glyph = builtin_face(name).glyph(character)
    assert (glyph.top, glyph.bitmap.to_text()) == (top, Bitmap.from_text(art).to_text())


def test_an_unknown_face_names_the_nearest():
    with pytest.raises(ArgumentError, match="did you mean 'regular'"):
        builtin_face("reglar")


def test_importing_reads_no_sheet():
    program = (
        "import monogfx.fonts.icons, monogfx.fonts.builtin.sheet as sheet;"
        "print(sheet.read_sheet.cache_info().misses)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "0"


@pytest.mark.parametrize("name", [*PIXEL_FACES, "icons", "icons-14"])
def test_sheets_are_well_formed(name):
    text = Path(builtin.__file__).with_name(f"{name}.txt").read_text(encoding="utf-8")
    seen = []
    for strip in text.split("\n\n")[1:]:
        labels, *lines = (line for line in strip.splitlines() if not line.startswith(";"))
        seen += labels.split()
        assert [line[:2] for line in lines if line[:2] != "  "] == ["_ "], labels
        assert set("".join(line[2:] for line in lines)) <= set("#. "), labels
        (widths,) = {tuple(map(len, line[2:].split())) for line in lines}
        assert len(widths) == len(labels.split()), labels
    assert len(seen) == len(set(seen)) > 0

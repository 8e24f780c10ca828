import os
import subprocess
import sys

import pytest

from monogfx.errors import ConfigError
from monogfx.files import decode_text, read_bytes, replace_file, save
from monogfx.tables import parse_table, read_table


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(encoding, end):
    assert decode_text(f"a = 'Ж°'{end}b{end}".encode(encoding), "f") == "a = 'Ж°'\nb\n"


def test_a_line_that_is_not_utf_8_is_windows_1252_with_one_warning(caplog):
    assert (
        decode_text("Ж\n".encode() + b"21 \xb0C \x80\n\x84Gru\xdf\x93", "f") == "Ж\n21 °C €\n„Gruß“"
    )
    assert caplog.messages == [
        "f: line 2 is not UTF-8 text, so it is read as Windows-1252; save it as UTF-8"
    ]


@pytest.mark.parametrize("text", ["Küche", "Сад"])
def test_a_stray_byte_leaves_the_utf_8_beside_it_alone(text):
    assert decode_text(text.encode() + b" 21\xb0", "f") == f"{text} 21°"


def test_utf_16_that_is_cut_short_keeps_the_rest(caplog):
    assert decode_text("a\nbc".encode("utf-16")[:-1], "f") == "a\nb\ufffd"
    assert "line 2 is not UTF-16" in caplog.text


@pytest.mark.parametrize(
    "comment", [b"gr\xf6\xdfer", b"\x81\x8d", b"\0\x1b\x7f\x0c", b"it's \"", b"\xe2\x80"]
)
def test_bytes_in_a_comment_never_matter(tmp_path, caplog, comment):
    (path := tmp_path / "f").write_bytes(b"# %s\na = '\xc3\xbc#' # %s\n" % (comment, comment))
    assert (read_table(path).values, caplog.text) == ({"a": "ü#"}, "")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-32-le", "utf-32-be"])
def test_a_no_break_space_is_a_space_outside_strings_only(tmp_path, encoding):
    text = 'a\xa0=\xa0["1\xa0m",\xa0"""\n#\xa0"""]\xa0\n\xa0\n\x1a'
    (path := tmp_path / "f").write_bytes(text.encode(encoding))
    assert read_table(path).values == {"a": ["1\xa0m", "#\xa0"]}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a = “Kitchen”", "curly quotes"),
        ('a = "Kitchen”', "curly quotes"),
        ("a = [‘x’]", "curly quotes"),
        ("a = 0,5", "decimal comma"),
        ("a = ,5", "decimal comma"),
        ("a = .5", "decimal point"),
        ("a = 5.", "decimal point"),
        ("a = #ffffff", "missing quotes"),
        ("a = http://host", "missing quotes"),
        ('a = "say "hi" now"', "quotes inside quotes"),
        ('a = ["ls" "-l"]', "put a comma"),
        ("a = [{b = 1} {b = 2}]", "missing comma"),
        ("a = {b = 1,}", "comma before the }"),
        ("a = {b = 1,", "on one line"),
        ("a = 1 // one", "start it with #"),
        ("; one", "start it with #"),
        ("\u200ea = 1", "invisible character"),
        ("a = { step = -0,5, b = 1 }", "decimal comma"),
        ('a = "Kitchen', "a missing quote"),
        ("a = 'Kitchen", "a missing quote"),
        ('a = Kitchen"', "a missing quote"),
        ('a = ["ls, "-l"]', "a missing quote"),
        ("a = Living room # “x”", "missing quotes"),
        ("a = Küche", "missing quotes"),
        ("a = trueish", "missing quotes"),
        ('a = ["ls", all]', "missing quotes"),
        ('a = ["ls", -l]', "missing quotes"),
        ("a = spidev:/dev/spidev0.0?a0=25", "missing quotes"),
        ("a = /dev/spidev0.0", "missing quotes"),
        ("a = 10.0.0.7", "missing quotes"),
        ("a = °C", "missing quotes"),
        ("```toml", "Markdown"),
        ("a = True", "lower case"),
        ("a = −5", "minus sign"),
        ("a = 07", "starts with 0"),
        ("a: 5", "key = value"),
        ("a =", "no value"),
        (r'a = "C:\Users"', "backslash"),
        ("first = 2", "already set"),
    ],
)
@pytest.mark.parametrize("rest", ["", "\nb = 1\nc = 'x'\n"])
def test_a_typing_slip_is_named_with_its_line(line, cause, rest):
    with pytest.raises(ConfigError, match=f"^f: not valid TOML: line 3 .*{cause}"):
        parse_table(f'first = """“it\'s”\n0,5"""\n{line}{rest}', "f")


def test_a_number_in_quotes_is_named():
    with pytest.raises(ConfigError, match=r"write 0\.5, with no quotes and no decimal comma"):
        parse_table('a = "0,5"', "f").need("a", float)


NARROW_LOCALE = """
import os, sys
from monogfx import load_image, load_menu
from monogfx.app.settings_file import SettingsFile
from monogfx.files import check_saveable, save
assert sys.getfilesystemencoding() == "ascii"
check_saveable("\\xfc.pbm", "picture")
save("\\xfc.pbm", b"P1 1 1 1")
assert load_image("\\xfc.pbm")[0, 0]
save("\\xfc.toml", b'settings = "\\xc3\\xa4"\\nitems = [{label = "A", command = ["true"]}]')
load_menu("\\xfc.toml")
SettingsFile("\\xe4", print).write({"a": 1})
"""


def test_a_name_that_the_locale_cannot_spell_is_utf_8(tmp_path):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-c", NARROW_LOCALE]
    subprocess.run(command, cwd=tmp_path, env=os.environ | locale, check=True)
    assert set(os.listdir(bytes(tmp_path))) == {b"\xc3\xbc.pbm", b"\xc3\xbc.toml", b"\xc3\xa4"}


def test_an_unreadable_or_endless_file_is_named(tmp_path):
    with pytest.raises(ConfigError, match="cannot be read: Is a directory"):
        read_bytes(tmp_path, limit=10)
    with pytest.raises(ConfigError, match="larger than the limit of 1 MiB"):
        read_bytes("/dev/zero", limit=2**20)


def test_replacing_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    replace_file(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


def test_a_failed_write_leaves_the_old_content_and_no_scratch_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "file"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ConfigError, match="cannot be written: No space"):
        save(path, b"new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 2", "format 2 is newer"),
        ("format = 0", "format 0 does not exist"),
        ("widht = 1", "unknown key 'widht'; did you mean 'width'"),
        ("width = true", "width must be a whole number"),
        ("width = 1\nWidth = 2", "given twice"),
        ("width =", "not valid TOML.*line 1|not valid TOML.*end of document"),
        ("", "'width' is missing"),
        ("width = " + "[" * 5000, "not valid TOML"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_in_a_table_names_file_and_cause(text, cause):
    def read():
        table = parse_table(text, "p.toml")
        table.allow(["width"])
        return table.need("width", int)

    with pytest.raises(ConfigError, match=f"^p.toml: .*({cause})"):
        read()


def test_an_impossible_name_is_our_own_error():
    with pytest.raises(ConfigError, match="no file can have this name"):
        read_bytes("a\0.toml", limit=1)

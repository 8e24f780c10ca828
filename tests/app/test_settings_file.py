import datetime
import errno
import os
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from monogfx.app.settings_file import SettingsFile
from monogfx.app.settings_text import SettingsText

TEXT = st.text(st.characters(exclude_categories=()) | st.sampled_from("\"'\\%.#=\n\r\udce9\xa0"))


@pytest.fixture
def reports():
    return []


@pytest.fixture
def file(tmp_path, reports):
    return SettingsFile(tmp_path / "saved.toml", reports.append)


def copies(file):
    return [path.read_bytes() for path in sorted(file.path.parent.glob("*.damaged-*"))]


def strictly(file):
    return tomllib.loads(file.path.read_text("utf-8"))


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("x = True", "True"),
        ("x = Eco", "Eco"),
        ("x = Living room  # upstairs", "Living room"),
        ("x = Bob's", "Bob's"),
        ("x = C#", "C#"),
        ("x = 21,5", "21,5"),
        ("x = 07.30", "07.30"),
        ("x = 7:30", "7:30"),
        ("x = 0042", "0042"),
        ("x = 10.0.0.7", "10.0.0.7"),
        ("x = “Eco”", "Eco"),
        (r'x = "\e[1m \x41 \\e"', "\x1b[1m A \\e"),
        (r'x = "C:\xampp"', r"C:\xampp"),
        ("x = „Eco“", "Eco"),
        (r'x = "C:\Users\me"', r"C:\Users\me"),
        ("\xa0X\xa0=\xa05", 5),
        ("x = 1\nx = 2", 2),
        ("x = [\n 1, # one\n 2,\n]", [1, 2]),
        ('x = """\na = 9\n"""', "a = 9\n"),
        ("x = 07:30:00", datetime.time(7, 30)),
    ],
)
def test_a_value_is_read_as_it_was_typed_and_the_next_save_gives_toml(file, reports, line, value):
    file.path.write_text(f"a = 1\n{line}\nb = 2\n", "utf-8")
    assert file.load() == {"a": 1, "x": value, "b": 2}
    assert copies(file) == []
    file.write({"b": 3})
    kept = {key.lower(): item for key, item in strictly(file).items()}
    assert kept == {"format": 1, "a": 1, "x": True if value == "True" else value, "b": 3}
    assert reports == []


def test_a_format_in_quotes_is_no_damage(file, reports):
    file.path.write_text('format = "1"\na = 1')
    assert (file.load(), reports) == ({"a": 1}, [])


def test_a_float_remembers_how_it_was_typed(file):
    file.path.write_text("at = 7.30")
    assert (file.load()["at"], str(file.load()["at"])) == (7.3, "7.30")


def test_a_name_is_read_as_it_was_typed(file):
    file.path.write_text("net.host = 'a'\nKüche = 1\nfan speed = 2\n", "utf-8")
    assert file.load() == {"net.host": "a", "küche": 1, "fan speed": 2}
    file.write({"net.host": "b", "net": 0})
    assert (strictly(file)["net"], file.load()["net"]) == ({"host": "b"}, 0)


@pytest.mark.parametrize(
    "line",
    [
        *(b"x =", b'x = "open', b'x = shut"', b"x = [1,", b"x = {", b'x = """', b"x = '''"),
        *(b"[table", b"just words", b"= 1", b"\0\0\0\0", b"\xff\x01\xfe", b"<<<<<<< HEAD"),
        *(b'format = "24h"', b"format = 0", b"x = 1 y = 2", b"x = " + b"[" * 5000),
    ],
    ids=lambda line: repr(line[:16]),
)
@pytest.mark.parametrize("first", [True, False])
def test_a_bad_line_costs_only_itself_and_one_copy_is_kept(file, reports, line, first):
    content = b"\n".join([line, b"a = 1"][:: 1 if first else -1]) + b'\nb = "two" # mine\n'
    file.path.write_bytes(content)
    for _ in range(2):
        assert file.load() == {"a": 1, "b": "two"}
    file.write({"a": 5})
    assert strictly(file) == {"format": 1, "a": 5, "b": "two"}
    assert "# mine" in file.path.read_text("utf-8")
    assert copies(file) == [content]
    (report,) = reports
    assert f"(cannot read line {2 - first}" in report
    assert report.endswith("); kept as saved.toml.damaged-1")


def test_the_same_damage_is_copied_once(file):
    for _ in range(3):
        file.path.write_text("a = 1\nb =")
        file.load()
    assert len(copies(file)) == 1


def test_good_lines_count_on_a_read_only_disk(file, reports, monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.EROFS, "Read-only file system")

    file.path.write_text("a = 1\nb =")
    monkeypatch.setattr(os, "replace", refuse)
    assert file.load() == {"a": 1}
    assert "cannot be repaired: Read-only" in reports[0]
    with pytest.raises(OSError, match="Read-only"):
        file.write({"a": 2})
    assert file.path.read_text() == "a = 1\nb ="


def test_a_file_past_the_limit_is_set_aside_whole_and_never_written(file, reports):
    file.path.write_bytes(content := b"#" * 2**21)
    assert (file.load(), copies(file)) == ({}, [content])
    assert "larger than 1 MiB" in reports[0]
    file.write({"a": 1})
    with pytest.raises(OSError, match="limit of 1 MiB"):
        file.write({"b": "x" * 2**20})
    assert file.load() == {"a": 1}


@pytest.mark.parametrize(
    "name",
    ["format", "FORMAT", "a.b", 'a"b', "", " ", "Table", "dotted", "save_as:format", "\udce9", "İ"],
)
def test_no_name_spoils_the_file(file, reports, name):
    file.path.write_text("format = 1\nfan = true\ndotted.x = 1\n\n# theirs\n[table]\nfan = 2\n")
    for value in (12, 24):
        file.write({name: value})
        assert file.load() == {"fan": True, "dotted.x": 1, name.lower(): value}
    assert (strictly(file)["format"], strictly(file)["table"], reports) == (1, {"fan": 2}, [])
    assert file.path.read_text("utf-8").endswith("\n\n# theirs\n[table]\nfan = 2\n")


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(TEXT, TEXT | st.lists(TEXT) | st.integers() | st.floats(allow_nan=False))
def test_any_name_and_value_come_back(name, value):
    text = SettingsText("")
    text.set(name, value)
    assert tomllib.loads(str(text).encode().decode())["format"] == 1
    assert SettingsText(str(text)).values() == {name.lower(): value}


def test_a_file_name_that_is_not_utf_8_comes_back(file):
    values = {"song": "caf\udce9 100%.mp3", "odd": "\0\x1b\r\n\x7f\x1a\ufeff\xa0"}
    file.write(values)
    assert file.load() == values


def test_a_notepad_file_keeps_its_comments_and_line_ends(file, caplog):
    file.path.write_bytes(b'# K\xfcche\r\nroom = "B\xc3\xbcro" # gr\xf6\xdfer\r\n')
    file.write({"a": 1})
    expected = '# Küche\r\nroom = "Büro" # größer\r\nformat = 1\r\na = 1\r\n'
    assert (file.path.read_bytes().decode(), caplog.text, copies(file)) == (expected, "", [])


@pytest.mark.parametrize("content", [b"a = 1", b"a =", b"#" * 2**21], ids=["good", "bad", "huge"])
def test_a_save_and_a_copy_keep_owner_and_mode(file, content):
    file.path.write_bytes(content)
    file.path.chmod(0o640)
    owner = (1000, 1001) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown(file.path, *owner)
    file.write({"a": 2})
    found = [path.stat() for path in file.path.parent.iterdir()]
    assert {(s.st_uid, s.st_gid, s.st_mode & 0o777) for s in found} == {(*owner, 0o640)}


def test_none_removes_a_setting_and_keeps_its_comment(file):
    file.path.write_text("format = 1\na = 1\nb = 2 # mine\n[table]\n")
    file.write({"A": None, "b": None, "never": None, "c": 3})
    assert file.path.read_text() == "format = 1\n# mine\nc = 3\n[table]\n"


@pytest.mark.parametrize(
    ("line", "slip"),
    [('x = "Eco', "a missing quote"), ("x = “Eco", "curly quotes"), ("x: 5", "a colon")],
)
def test_the_slip_in_a_lost_line_is_named(file, reports, line, slip):
    file.path.write_text(f"a = 1\n{line}\n", "utf-8")
    assert file.load() == {"a": 1}
    assert f"line 2 has {slip}" in reports[0]


def test_an_escaped_name_is_put_in_lower_case_as_any_other(file):
    file.write({"Σ\udce9": 1})
    assert file.load() == {"Σ\udce9".lower(): 1}

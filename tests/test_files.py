import os

import pytest

from monogfx.errors import ConfigError
from monogfx.files import decode_text, read_bytes, replace_file, save
from monogfx.tables import parse_table


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(encoding, end):
    assert decode_text(f"a = 'Ж°'{end}b{end}".encode(encoding), "f") == "a = 'Ж°'\nb\n"


def test_a_code_page_is_not_guessed():
    with pytest.raises(ConfigError, match=r"f: line 2 is not UTF-8 text \(byte 0xb0\); save"):
        decode_text("a\n21 °C".encode("cp1252"), "f")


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

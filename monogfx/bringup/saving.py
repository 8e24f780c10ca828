"""Writes what setup found into monogfx.toml, and leaves the rest of the file as it is."""

import os
from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

import tomlkit
import tomlkit.items

from monogfx.config.file import config_from_table
from monogfx.errors import ConfigError
from monogfx.files import decode_config, read_bytes, save
from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel
from monogfx.hal.panel_keys import FIELD_KINDS
from monogfx.tables import parse_table

Entries = MutableMapping[str, Any]

_FOUND = (
    *("controller", "width", "height", "duty", "first_seg", "seg_reversed", "first_com"),
    *("com_reversed", "com_interleaved", "icon_row", "negative", "bias", "ratio", "contrast"),
)
_DESCRIPTIONS = ("name", "product", "source", "doubt")


def check_writable(path: Path) -> None:
    """Refuse a file that could not be saved, before anyone has answered a question for it."""
    folder = Path(os.path.realpath(path)).parent
    if not folder.is_dir():
        raise ConfigError(f"{path}: there is no folder {folder}; create it first")
    if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise ConfigError(f"{path}: cannot be written; name another file with --config")


def save_setup(path: Path, device: str, panel: Panel) -> None:
    """Set `device` and `[panel]` in the file, or make the file. Comments and other keys stay."""
    old = read_bytes(path, limit=2**20) if path.exists() else b""
    source = decode_config(old, str(path))
    parse_table(source, str(path))
    text = _edited(source, device, panel, keep_base=True)
    if not _describes(text, path, panel):
        text = _edited(source, device, panel, keep_base=False)
    # What was in the file can still clash with the new device. Then nothing is replaced.
    config_from_table(parse_table(text, str(path)), path)
    windows = b"\r\n" in old.replace(b"\0", b"")
    save(path, (text.replace("\n", "\r\n") if windows else text).encode())


def describe(device: str, panel: Panel) -> str:
    """A monogfx.toml with only this device and panel."""
    return _edited("", device, panel, keep_base=False)


def _edited(source: str, device: str, panel: Panel, *, keep_base: bool) -> str:
    document = tomlkit.parse(source)
    _put(document, "device", device)
    # It would override the contrast that was just found.
    orphans = _remove(document, "contrast")
    name = _spelling(document, "panel")
    if not isinstance(document.get(name), dict):
        base = document.get(name)
        orphans += _remove(document, name)
        document[name] = tomlkit.table()
        if base is not None:
            document[name]["based_on"] = str(base)
    table = document[name]
    heading = _take_tail(table)
    orphans += _remove(table, "voltage")
    if not keep_base:
        orphans += _remove(table, "based_on")
    keys = family_of(panel).keys
    found = [key for key in _FOUND if key in keys]
    plain = Panel(**{key: getattr(panel, key) for key in found})
    for key in (*found, *(key for key in FIELD_KINDS if key not in (*found, *_DESCRIPTIONS))):
        value = getattr(panel, key)
        if key in found or value != getattr(plain, key):
            _put(table, key, value)
        elif key not in keys or table.get(_spelling(table, key), value) != value:
            orphans += _remove(table, key)
    for line in heading:
        table.add(line)
    return "\n".join([tomlkit.dumps(document).rstrip("\n"), *orphans, ""])


def _take_tail(table: object) -> list[tomlkit.items.Item]:
    """Take out what follows a table's last key. It heads the next table, and must stay last."""
    tail: list[tomlkit.items.Item] = []
    if isinstance(table, tomlkit.items.Table):
        body = table.value.body
        while body and isinstance(body[-1][1], tomlkit.items.Comment | tomlkit.items.Whitespace):
            tail.insert(0, body.pop()[1])
    return tail


def _describes(text: str, path: Path, panel: Panel) -> bool:
    try:
        saved = config_from_table(parse_table(text, str(path)), path).panel
    except ConfigError:
        return False
    keys = FIELD_KINDS.keys() - _DESCRIPTIONS
    return all(getattr(saved, key) == getattr(panel, key) for key in keys)


def _spelling(entries: Entries, key: str) -> str:
    return next((given for given in entries if given.lower() == key), key)


def _put(entries: Entries, key: str, value: object) -> None:
    name = _spelling(entries, key)
    if name not in entries or entries[name] != value:
        entries[name] = value


def _remove(entries: Entries, key: str) -> list[str]:
    """Take a key out. If its line had a comment, give that line back, commented out."""
    name = _spelling(entries, key)
    if name not in entries:
        return []
    item = entries[name]
    del entries[name]
    comment = item.trivia.comment if hasattr(item, "trivia") else ""
    return [f"# {name} = {item.as_string()}  {comment}"] if comment else []

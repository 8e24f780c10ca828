"""The keys at the top of a menu file that set its theme, fonts and language."""

import contextlib
from pathlib import Path
from typing import Any, get_args

from monogfx.errors import ArgumentError, FontError
from monogfx.files import on_disk
from monogfx.fonts import Font, load_font
from monogfx.tables import TomlTable
from monogfx.widgets.style.theme import Density, Theme

LOOK_KEYS = ("theme", "font", "fallback", "language", "words")


def look_options(top: TomlTable, folder: Path) -> dict[str, Any]:
    """The keywords for `App`. Font files are looked for from `folder`."""
    density: Any = top.choose("theme", get_args(Density), "auto")
    font, fallback = _font(top, "font", folder), _font(top, "fallback", folder)
    fonts: dict[str, Any] = {} if font is None else {"body": font, "title": font}
    theme = Theme(density, **fonts, fallback=fallback) if font or fallback else density
    language, words = top.get("language", str, "en"), top.get("words", dict, None)
    return {"theme": theme, "language": language, "words": words}


def _font(top: TomlTable, key: str, folder: Path) -> Font | None:
    """A font that is given as "name", or as { name = "...", size = 12 }."""
    if key not in top:
        return None
    if isinstance(top.values[key], dict):
        table = top.table(key)
        table.allow(("name", "size"))
        name, size = table.need("name", str), table.get("size", float, None)
    else:
        name, size = top.need(key, str), None
    source: str | Path = name
    with contextlib.suppress(RuntimeError, ValueError, OSError):
        path = folder / Path(on_disk(name)).expanduser()
        # Any other bare word is the name of a built-in face.
        if path.is_file() or path.suffix or "/" in name:
            source = path
    try:
        return load_font(source, size)
    except (FontError, ArgumentError) as error:
        raise top.error(f"{key}: {error}") from None

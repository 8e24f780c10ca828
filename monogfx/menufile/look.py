"""The keys at the top of a menu file that set its theme, fonts and language."""

import contextlib
from pathlib import Path
from typing import Any

from monogfx.errors import ArgumentError, FontError
from monogfx.files import on_disk
from monogfx.fonts import Font, load_font
from monogfx.tables import TomlTable
from monogfx.widgets import Theme

LOOK_KEYS = ("theme", "font", "fallback", "language")


def look_options(top: TomlTable, folder: Path) -> dict[str, Any]:
    """The keywords for `App`. Font files are looked for from `folder`."""
    options: dict[str, Any] = {"language": top.get("language", str, "en")}
    density: list[Any] = [top.choose("theme", ("roomy", "compact"))] if "theme" in top else []
    font, fallback = _font(top, "font", folder), _font(top, "fallback", folder)
    if font is not None:
        options["theme"] = Theme(*density, body=font, title=font, fallback=fallback)
    elif fallback is not None:
        options["theme"] = Theme(*density, fallback=fallback)
    elif density:
        options["theme"] = density[0]
    return options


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

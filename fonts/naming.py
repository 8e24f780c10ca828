"""Finds a glyph by its name or code, as icon fonts are used."""

import re
from collections.abc import Sequence

from monogfx.errors import ArgumentError, printable, suggest
from monogfx.fonts.face import Face, Glyph

_CODE = r"(?i)(U\+|0x)(10[0-9A-F]{4}|0?[0-9A-F]{1,5})"


def find_glyph(faces: Sequence[Face], key: str | int) -> Glyph:
    """The glyph from the first face that has it. Raises `ArgumentError` where none does."""
    if not isinstance(key, str | int):
        raise ArgumentError(f"a glyph is given by a name or a number, not by {key!r}")
    for face in faces:
        if glyph := _find(face, key):
            return glyph
    font = printable(faces[0].name)
    if isinstance(key, int) or re.fullmatch(_CODE, key):
        raise ArgumentError(f"{font} has no glyph at {key}; `monogfx font list` shows what it has")
    names = [printable(_short(name)) for face in faces for name in face.names()]
    cure = suggest(key, names) if names else "its glyphs have no names, so give a code"
    raise ArgumentError(f"{font} has no glyph called {key!r}; {cure}")


def labels(face: Face) -> list[str]:
    """What `find_glyph` takes for each glyph: the names, or else the code points."""
    return [*map(_short, face.names())] or [f"U+{ord(c):04X}" for c in face.characters()]


def _short(name: str) -> str:
    """A glyph's name as people know it. Some fonts use the path of the picture it came from."""
    return re.sub(r"(?i)\A.*[/\\](?=.)|\.(?:png|svg|bmp|xbm|gif)\Z", "", name)


def _find(face: Face, key: str | int) -> Glyph | None:
    if isinstance(key, str) and len(key) == 1 and (glyph := face.glyph(key)):
        return glyph
    if (glyph := face.find(key)) or isinstance(key, int):
        return glyph
    if code := re.fullmatch(_CODE, key):
        number = int(code[2], 16)
        return face.find(number) if code[1][0] == "0" else face.glyph(chr(number))
    wanted = _loose(key)
    name = next((name for name in face.names() if _loose(name) == wanted), None)
    return None if name is None else face.find(name)


def _loose(name: str) -> str:
    return _short(name).lower().replace("_", "-").replace(" ", "-")

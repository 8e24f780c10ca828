"""The faces that come with monogfx. Their glyphs are text art in this folder."""

from functools import cache

from monogfx.errors import ArgumentError, suggest
from monogfx.fonts.builtin.drawn import DrawnFace
from monogfx.fonts.builtin.sheet import read_sheet
from monogfx.fonts.face import Face

FACE_NAMES = ("regular", "bold", "compact", "mono", "tiny", "large")


@cache
def builtin_face(name: str) -> Face:
    """The face called `name`, one of `FACE_NAMES`."""
    if name not in FACE_NAMES:
        raise ArgumentError(f"no built-in face is called {name!r}; {suggest(name, FACE_NAMES)}")
    return DrawnFace(name, read_sheet(name))

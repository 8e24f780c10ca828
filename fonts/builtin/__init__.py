"""The faces that come with monogfx. Their glyphs are text art and pen strokes in this folder."""

from functools import cache

from monogfx.errors import ArgumentError, suggest
from monogfx.fonts.builtin.drawn import DrawnFace, sheet_face
from monogfx.fonts.face import Face

PIXEL_FACES = ("regular", "bold", "compact", "mono", "tiny", "large")
# The faces that are smooth at any size, each with its default size.
SCALABLE_FACES = {"sans": 16, "sans-bold": 16, "numerals": 28}
FACE_NAMES = (*PIXEL_FACES, *SCALABLE_FACES)


@cache
def builtin_face(name: str) -> Face:
    """The face called `name`, one of `FACE_NAMES`, at its default size."""
    if name not in FACE_NAMES:
        raise ArgumentError(f"no built-in face is called {name!r}; {suggest(name, FACE_NAMES)}")
    return sheet_face(name) if name in PIXEL_FACES else scalable_face(name, SCALABLE_FACES[name])


def scalable_face(name: str, size: int) -> DrawnFace:
    """One of `SCALABLE_FACES`. `size` is the digits' height for numerals, else the line's."""
    from monogfx.fonts.builtin.scalable import numerals, sans

    return numerals(size) if name == "numerals" else sans(size, bold=name == "sans-bold")

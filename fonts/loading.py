"""Gets a font by a built-in name or from a file."""

import os
from functools import cache, lru_cache
from numbers import Real
from typing import Literal

from monogfx.errors import ArgumentError, FontError, printable, suggest
from monogfx.fonts.builtin import FACE_NAMES, SCALABLE_FACES, builtin_face, scalable_face
from monogfx.fonts.chain import Source
from monogfx.fonts.face import Face
from monogfx.fonts.font import Font
from monogfx.fonts.limits import MAX_SIZE

Hinting = Literal["native", "auto", "none"]
HINTINGS = ("native", "auto", "none")


def load_font(
    name_or_path: str | os.PathLike[str] = "regular",
    size: float | None = None,
    *,
    hinting: Hinting = "native",
    kerning: bool = True,
    tabular_digits: bool = False,
    index: int | None = None,
    charset: str | None = None,
) -> Font:
    """A built-in face by its name, or a font file of any supported format.

    `size` is in pixels to the em. Without it, a pixel font has its design size and other outlines
    have 12. A bitmap font takes its nearest size, enlarged by as whole a factor as fits in `size`.
    `hinting` is the font's own, FreeType's automatic one, or none. `tabular_digits` makes all
    digits as wide as the widest. `index` picks a font from a collection, and `charset` names the
    encoding of a bitmap font that states none or the wrong one.

    The built-in `sans` and `sans-bold` are smooth at any `size`, which is their line's height, and
    so is `numerals`, where it is the digits' height. Raises `FontError` for a file that cannot be
    read, and `ArgumentError` for an impossible argument.
    """
    if size is not None and not (isinstance(size, Real) and 1 <= size <= MAX_SIZE):
        raise ArgumentError(f"a font's size is from 1 to {MAX_SIZE} pixels, not {size!r}")
    if hinting not in HINTINGS:
        raise ArgumentError(f"unknown hinting {hinting!r}; {suggest(str(hinting), HINTINGS)}")
    if name_or_path in FACE_NAMES:
        return _builtin_font(name_or_path, size, bool(tabular_digits))
    if not isinstance(name_or_path, str | os.PathLike):
        raise ArgumentError(f"a font is given by a name or a path, not by {name_or_path!r}")
    if index is not None and not (isinstance(index, int) and 0 <= index < 2**16):
        raise ArgumentError(f"a font's index is a whole number from 0 up, not {index!r}")
    from monogfx.files import on_disk

    path = os.fspath(name_or_path)
    if not os.path.exists(on_disk(path)):
        if path.lower() in FACE_NAMES:
            return _builtin_font(path.lower(), size, bool(tabular_digits))
        if "\0" in path or not (os.path.dirname(path) or os.path.splitext(path)[1]):
            raise FontError(
                f"{printable(path)}: no such file or built-in face; {suggest(path, FACE_NAMES)}"
            )
    from monogfx.fonts.readers.formats import read_face

    face = read_face(path, size=size, hinting=hinting, index=index, charset=charset)
    return Font([Source(_at_size(face, size), kerning, tabular_digits)])


@cache
def _shared_font(name: str, factor: int, tabular_digits: bool) -> Font:
    return Font([Source(_enlarged(builtin_face(name), factor), tabular_digits=tabular_digits)])


# A widget may try every size, so only the latest are kept.
@lru_cache(maxsize=64)
def _scalable_font(name: str, size: int) -> Font:
    return Font([Source(scalable_face(name, size))])


def _builtin_font(name: str, size: float | None, tabular_digits: bool) -> Font:
    if name in SCALABLE_FACES:
        return _scalable_font(name, int(size or SCALABLE_FACES[name]))
    font = _shared_font(name, 1, tabular_digits)
    if size is None:
        return font
    return _shared_font(name, max(int(size // font.height), 1), tabular_digits)


def _at_size(face: Face, size: float | None) -> Face:
    if size is None:
        return face
    own = max(face.ascent + face.descent, getattr(face, "pixel_size", 0))
    return _enlarged(face, int(size // own))


def _enlarged(face: Face, factor: int) -> Face:
    if factor < 2:
        return face
    from monogfx.fonts.enlarged import EnlargedFace

    return EnlargedFace(face, factor)

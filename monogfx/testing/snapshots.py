"""Pictures kept as text art beside the tests."""

from pathlib import Path

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.files import read_text, save

_CONTEXT_ROWS = 4


def compare(picture: Bitmap, path: Path, *, update: bool) -> str | None:
    """What is wrong, or None where the file holds this picture. `update` makes it so."""
    if update:
        path.parent.mkdir(parents=True, exist_ok=True)
        save(path, f"{picture.to_text()}\n".encode())
        return None
    if not path.exists():
        return f"there is no snapshot {path}; --update-glass saves this one:\n{picture.to_text()}"
    expected = Bitmap.from_text(read_text(path))
    if expected == picture:
        return None
    return (
        f"the glass is not as in {path}; --update-glass accepts it\n{describe(expected, picture)}"
    )


def describe(expected: Bitmap, found: Bitmap) -> str:
    """The rows that differ and a few round them; `+` is a new pixel and `-` a lost one."""
    if expected.size != found.size:
        return "it is {} x {}, and was {} x {}".format(*found.size, *expected.size)
    old, new = expected.to_array(), found.to_array()
    cells = np.array(list(" -+#"))[old + 2 * new]
    changed = np.flatnonzero((old != new).any(axis=1))
    rows = range(max(changed[0] - _CONTEXT_ROWS, 0), min(changed[-1] + _CONTEXT_ROWS + 1, len(old)))
    lines = [f"{'>' if y in changed else ' '}{y:3} |{''.join(cells[y])}|" for y in rows]
    return "\n".join([f"{(new > old).sum()} new (+) and {(old > new).sum()} lost (-):", *lines])

"""Writes an animated GIF a frame at a time. Pillow's `save_all` would keep every frame."""

import struct

import numpy as np
from numpy.typing import NDArray
from PIL import GifImagePlugin, Image

_LONGEST_DELAY = 0xFFFF
_LOOP_FOR_EVER = b"\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
_UNCHANGED = 0
_LEAVE_IN_PLACE = 1


class GifWriter:
    """Takes RGB images of one size and under 256 colours, and stores what each one changes."""

    def __init__(self, size: tuple[int, int]) -> None:
        self._content = bytearray(b"GIF89a" + struct.pack("<HHBBB", *size, 0x70, 0, 0))
        self._content += _LOOP_FOR_EVER
        self._shown: NDArray[np.uint32] | None = None

    def __len__(self) -> int:
        return len(self._content)

    def add(self, image: Image.Image, hundredths: int) -> None:
        """Show `image` for this many hundredths of a second."""
        colours = np.asarray(image.convert("RGBA")).view(np.uint32)[..., 0]
        parts = -(-hundredths // _LONGEST_DELAY)
        for part in range(parts):
            self._add_part(colours, (hundredths + part) // parts)

    def finish(self) -> bytes:
        """The file."""
        return bytes(self._content + b";")

    def _add_part(self, colours: NDArray[np.uint32], delay: int) -> None:
        changed = np.ones(colours.shape, bool) if self._shown is None else colours != self._shown
        self._shown = colours
        if not changed.any():
            changed[0, 0] = True  # a frame cannot be empty
        rows, columns = np.flatnonzero(changed.any(axis=1)), np.flatnonzero(changed.any(axis=0))
        box = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        changed = changed[box]
        fresh = colours[box][changed]
        palette = np.unique(fresh)
        indices = np.full(changed.shape, _UNCHANGED, np.uint8)
        indices[changed] = np.searchsorted(palette, fresh) + 1
        frame = Image.fromarray(indices)
        frame.putpalette(bytes(3) + palette.view(np.uint8).reshape(-1, 4)[:, :3].tobytes())
        self._content += b"".join(
            GifImagePlugin.getdata(
                frame,
                (int(columns[0]), int(rows[0])),
                duration=10 * delay,
                disposal=_LEAVE_IN_PLACE,
                include_color_table=True,
                **({} if changed.all() else {"transparency": _UNCHANGED}),
            )
        )

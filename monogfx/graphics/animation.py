"""Puts the frames of a GIF or an animated PNG together as browsers do.

Pillow decodes each frame. Its own joining is not used, because it clears a frame's area to a solid
colour unless the first frame is transparent, and carries a disposal mode over to later frames.
"""

import enum
import io
import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PIL import Image

_CLEAR = (0, 0, 0, 0)


class _Disposal(enum.Enum):
    KEEP = 0
    CLEAR = 1
    RESTORE = 2


class _Patch(NamedTuple):
    """A frame as it is stored. `content` is a file of its own."""

    content: bytes
    box: tuple[int, int, int, int]
    disposal: _Disposal
    blends: bool
    milliseconds: float


def gif_frames(content: bytes) -> Iterator[tuple[Image.Image, float]]:
    """Each whole frame in RGBA, with its milliseconds. It is valid until the next is asked for."""
    width, height, flags, background = struct.unpack_from("<HHBB", content, 6)
    palette = content[13 : 13 + _palette_size(flags)]
    patches = list(_gif_patches(content, flags, palette))
    colour = palette[3 * background : 3 * background + 3]
    # The background colour only counts in a file that has no transparency.
    solid = len(colour) == 3 and not any(patch.blends for patch in patches)
    size = max(width, patches[0].box[2]), max(height, patches[0].box[3])
    return _joined(patches, size, (*colour, 255) if solid else _CLEAR)


def png_frames(content: bytes) -> Iterator[tuple[Image.Image, float]]:
    """`gif_frames` for an animated PNG."""
    return _joined(_png_patches(content), struct.unpack_from(">II", content, 16), _CLEAR)


def _joined(
    patches: Iterable[_Patch], size: tuple[int, int], ground: tuple[int, ...]
) -> Iterator[tuple[Image.Image, float]]:
    whole = Image.new("RGBA", size, ground)
    for patch in patches:
        left, top, right, bottom = patch.box
        if (right - left) * (bottom - top) > 4 * size[0] * size[1]:
            raise ValueError("a frame is far larger than the picture")
        before = whole.crop(patch.box) if patch.disposal is _Disposal.RESTORE else ground
        if right > left and bottom > top:
            picture = Image.open(io.BytesIO(patch.content)).convert("RGBA")
            if patch.blends:
                whole.alpha_composite(picture, (left, top))
            else:
                whole.paste(picture, (left, top))
        yield whole, patch.milliseconds
        if patch.disposal is not _Disposal.KEEP:
            whole.paste(before, patch.box)


def _palette_size(flags: int) -> int:
    return 6 << (flags & 7) if flags & 0x80 else 0


def _gif_patches(content: bytes, flags: int, palette: bytes) -> Iterator[_Patch]:
    def skip_blocks(place: int) -> int:
        while place < len(content) and content[place]:
            place += content[place] + 1
        return place + 1

    place, control = 13 + len(palette), bytes(4)
    while (kind := content[place : place + 1]) not in (b"", b";"):
        if kind == b"!":
            if content[place + 1 : place + 2] == b"\xf9":
                control = content[place + 3 : place + 7]
            place = skip_blocks(place + 2)
        elif kind == b",":
            x, y, width, height, own_flags = struct.unpack_from("<HHHHB", content, place + 1)
            end = skip_blocks(place + 11 + _palette_size(own_flags))
            head = b"GIF89a" + struct.pack("<HHBxx", width, height, flags) + palette
            alone = head + b"!\xf9\4" + control + b"\0,\0\0\0\0" + content[place + 5 : end] + b";"
            mode, hundredths = struct.unpack_from("<BH", control)
            disposal = {2: _Disposal.CLEAR, 3: _Disposal.RESTORE}.get(mode >> 2 & 7, _Disposal.KEEP)
            yield _Patch(
                alone, (x, y, x + width, y + height), disposal, bool(mode & 1), 10 * hundredths
            )
            place, control = end, bytes(4)
        else:
            place += 1


def _png_patches(content: bytes) -> Iterator[_Patch]:
    shared = b""
    frames: list[tuple[bytes, list[bytes]]] = []
    place = 8
    while place + 8 <= len(content):
        length, kind = struct.unpack_from(">I4s", content, place)
        data = content[place + 8 : place + 8 + length]
        place += 12 + length
        if kind in (b"PLTE", b"tRNS"):
            shared += _chunk(kind, data)
        elif kind == b"fcTL":
            frames.append((data, []))
        # Pixels before the first frame are only for viewers that cannot play an animation.
        elif kind in (b"IDAT", b"fdAT") and frames:
            frames[-1][1].append(data if kind == b"IDAT" else data[4:])
    for control, parts in frames:
        width, height, x, y, time, unit, disposal, blends = struct.unpack(">4x4I2H2B", control)
        head = content[:8] + _chunk(b"IHDR", control[4:12] + content[24:29]) + shared
        alone = head + _chunk(b"IDAT", b"".join(parts)) + _chunk(b"IEND", b"")
        box = (x, y, x + width, y + height)
        yield _Patch(alone, box, _Disposal(disposal), bool(blends), 1000 * time / (unit or 100))


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

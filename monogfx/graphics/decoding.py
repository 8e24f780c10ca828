"""Image files of any kind and mode, as upright pictures in 8-bit grey ("L" or "LA")."""

from __future__ import annotations

import contextlib
import io
import os
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from monogfx.errors import ArgumentError, ImageError, printable
from monogfx.files import read_bytes
from monogfx.graphics.image_types import ImageSource
from monogfx.graphics.refusals import check_memory, check_pixels, reading, unknown_format

MAX_FILE_SIZE = 128 * 2**20
MAX_FRAMES = 10_000
MAX_ANIMATION_PIXELS = 2_000_000_000
# Other formats with several pictures hold pages, layers or previews.
_ANIMATED = {"GIF", "PNG", "WEBP", "AVIF", "FLI"}
_INK = "monogfx.ink"
# A directive or a comment. XPM is C too, but Pillow reads that.
_C_SOURCE = re.compile(rb"\s*(?:#|//|/\*(?! XPM))")


class NamedBytes(bytes):
    """A file's content, with the name that errors give it."""

    name = "image data"


def source_name(source: ImageSource) -> str:
    """What errors call a picture."""
    if isinstance(source, Image.Image):
        return printable(os.fsdecode(getattr(source, "filename", "") or "image"))
    if isinstance(source, bytes):
        return getattr(source, "name", NamedBytes.name)
    return printable(os.fspath(source))


def is_ink(picture: Image.Image) -> bool:
    """Whether a picture from `still` or `frames` has its dark pixels set on any kind of glass."""
    return _INK in picture.info


def still(source: ImageSource, wanted: tuple[int, int] | None) -> Image.Image:
    """The picture, or an animation's first. It may come reduced, but far larger than `wanted`."""
    if type(source) is Image.Image and source.mode == "L" and not source.info:
        return source
    name, image, _ = _open(source, wanted)
    with reading(name):
        return _grey(image)


def frames(
    source: ImageSource, wanted: tuple[int, int] | None
) -> Iterator[tuple[Image.Image, float]]:
    """Each frame as by `still`, with its seconds."""
    name, image, content = _open(source, wanted)
    with reading(name):
        count = getattr(image, "n_frames", 1) if image.format in _ANIMATED else 1
        if count > MAX_FRAMES or count * image.width * image.height > MAX_ANIMATION_PIXELS:
            raise ImageError(
                f"{name}: {count:,} frames of {image.width} x {image.height} are past the limit of "
                f"{MAX_FRAMES:,} frames and {MAX_ANIMATION_PIXELS:,} pixels; shorten or shrink it"
            )
        whole = _whole_frames(name, image, content, count)
    for _ in range(count):
        with reading(name):
            if (frame := next(whole, None)) is None:
                return
            picture, milliseconds = _grey(frame[0]), frame[1]
        # Files are made for browsers, which play a frame of 10 ms or less for 100 ms.
        yield picture, 0 if count == 1 else milliseconds / 1000 if milliseconds > 10 else 0.1


def _whole_frames(
    name: str, image: Image.Image, content: bytes, count: int
) -> Iterator[tuple[Image.Image, float]]:
    if count == 1:
        yield image, 0
    elif content and image.format in ("GIF", "PNG"):
        from monogfx.graphics.animation import gif_frames, png_frames

        yield from gif_frames(content) if image.format == "GIF" else png_frames(content)
    else:
        # An animated PNG may start with a picture that is only for viewers that cannot play it.
        for number in range(bool(image.info.get("default_image")), count):
            image.seek(number)
            check_pixels(name, image)
            image.load()
            yield image, float(image.info.get("duration") or 0)


def _open(source: ImageSource, wanted: tuple[int, int] | None) -> tuple[str, Image.Image, bytes]:
    """The picture's name, the picture, and its file's content if it came as a file."""
    if not isinstance(source, Image.Image | bytes | str | os.PathLike):
        raise ArgumentError(
            f"an image is a path, a file's bytes or a Pillow image, not {type(source).__name__}; "
            "a Bitmap goes to blit(), and an array through PIL.Image.fromarray()"
        )
    name = source_name(source)
    if isinstance(source, Image.Image):
        check_pixels(name, source)
        if source.format != "XBM":
            return name, source, b""
        with reading(name):
            # Pillow makes a set bit white.
            return name, _from_bits(np.asarray(source)), b""
    if isinstance(source, bytes):
        content = source
        if len(content) > MAX_FILE_SIZE:
            raise ImageError(f"{name}: larger than the limit of {MAX_FILE_SIZE // 2**20} MiB")
    else:
        content = read_bytes(source, limit=MAX_FILE_SIZE, error=ImageError)
    if not content:
        raise ImageError(f"{name}: is empty; give an image such as a PNG, JPEG or GIF")
    with reading(name):
        image = _identify(name, content)
        check_pixels(name, image)
        if wanted:
            # A JPEG decodes many times faster at a fraction of its size.
            side = 4 * max(*wanted, 1)
            if side < min(image.size):
                image.draft(None, (side, side))
        check_memory(image)
    return name, image, content


def _identify(name: str, content: bytes) -> Image.Image:
    # Pillow reads only the strictest XBM, and misreads numbers that are not two hex digits.
    if not _C_SOURCE.match(content):
        with contextlib.suppress(UnidentifiedImageError):
            return Image.open(io.BytesIO(_with_webp_alpha(content)))
    from monogfx.graphics.c_arrays import read_array

    if (bits := read_array(content, name)) is None:
        raise unknown_format(name, content)
    return _from_bits(bits)


def _with_webp_alpha(content: bytes) -> bytes:
    """Mark an animated WebP as transparent, or Pillow makes all round its opaque frames black."""
    flags = int.from_bytes(content[20:21], "little") if content[8:16] == b"WEBPVP8X" else 0
    animated, transparent = 0x02, 0x10
    if flags & animated and not flags & transparent:
        return content[:20] + bytes([flags | transparent]) + content[21:]
    return content


def _from_bits(bits: NDArray[np.bool_]) -> Image.Image:
    image = Image.fromarray(~bits)
    image.info[_INK] = True
    return image


def _grey(image: Image.Image) -> Image.Image:
    image.load()
    if image.mode in ("I", "F") or image.mode.startswith("I;16"):
        grey = _from_deep(image)
    elif image.mode == "LAB":
        grey = image.getchannel("L")
    elif image.mode == "La":
        grey = image.convert("LA")
    elif image.has_transparency_data:
        grey = image.convert("RGBA").convert("LA")
    else:
        grey = image.convert("RGB" if image.mode == "HSV" else "L").convert("L")
    if grey.mode == "LA" and grey.getchannel("A").getextrema() == (255, 255):
        grey = grey.getchannel("L")
    # Only the orientation goes on: Pillow would write all the rest again, and may choke on it.
    grey.info = {_INK: True} if _INK in image.info else {}
    with contextlib.suppress(Exception):
        grey.getexif()[0x0112] = image.getexif().get(0x0112, 1)
    ImageOps.exif_transpose(grey, in_place=True)
    return grey


def _from_deep(image: Image.Image) -> Image.Image:
    """Pillow's own conversion cuts such values off at 255, which turns a picture white."""
    raw = np.asarray(image)
    values = np.nan_to_num(raw.astype(np.float32), posinf=0, neginf=0)
    peak = float(values.max(initial=0))
    # Integers of 32 bits and floats state no range, so the usual one that holds them is taken.
    usual = {"F": (1, 255, 65535), "I": (255, 65535)}.get(image.mode, (65535,))
    if image.format == "PPM" and image.mode == "I":
        usual = (65535,)
    white = next((top for top in usual if peak <= top), peak)
    grey = Image.fromarray((values.clip(0) * (255 / white)).round().astype(np.uint8))
    if isinstance(transparent := image.info.get("transparency"), int):
        grey.putalpha(Image.fromarray(raw != transparent))
    return grey

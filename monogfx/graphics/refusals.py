"""Says why a picture cannot be read, and what to do about it."""

import contextlib
import io
import re
import warnings
from collections.abc import Iterator

from PIL import Image

from monogfx.errors import ImageError, MonogfxError, printable
from monogfx.files import decode_text

MAX_PIXELS = 128_000_000

_EXPORT = "which is not supported; export it as PNG"
_BINARY_KINDS = {
    rb"%PDF": f"a PDF document, {_EXPORT}",
    rb"gimp xcf": f"a GIMP project (XCF), {_EXPORT}",
    rb"....ftyp(hei|hev|mif1|msf1)": f"a HEIC photo, {_EXPORT}",
    rb"....ftypavi[fs]": "an AVIF picture, which this Pillow does not support; export it as PNG",
    rb"\xff\x0a|....JXL ": f"a JPEG XL picture, {_EXPORT}",
    rb"....ftyp|\x1a\x45\xdf\xa3|RIFF....AVI ": "a video, which is not supported; make a GIF of it",
    rb"PK\x03\x04": "a zip archive; unpack it first",
    rb"\x1f\x8b": "compressed with gzip; unpack it first, and if it is SVG, export it as PNG",
    rb"\0\x01\0\0\0|OTTO|wOF[F2]|STARTFONT": "a font, not a picture; give it as a font",
}
_TEXT_KINDS = {
    r"<!doctype html|<html": "a web page, not a picture; download the raw file",
    r"<svg\b": f"an SVG drawing, {_EXPORT}, for example with rsvg-convert or Inkscape",
    r"^version https://git-lfs": "a Git LFS pointer, not a picture; run `git lfs pull`",
    r"_FONT_SECTION|\bu8(g2?|x8)_font_": "a u8g2 font array, not a picture; load its BDF as a font",
    r"^\s*#\s*(define|include)|\bbytearray\(|\bpixel_data\[": (
        "source code with no array that is supported; export the picture as XBM or PNG"
    ),
}
# How Pillow words a sound file that it has no decoder for.
_UNSUPPORTED = re.compile(
    "unsupported|not supported|not implemented|unimplemented|not available|cannot handle"
    "|cannot find loader|unknown pixel mode|ghostscript|cannot read this XPM",
    re.IGNORECASE,
)
# Below this many pixels, the free memory is not looked up.
_SMALL = 4_000_000


def unknown_format(name: str, content: bytes) -> ImageError:
    """The error for a file that Pillow does not recognize."""
    start = decode_text(content[:65536], None)
    kinds = [kind for mark, kind in _BINARY_KINDS.items() if re.match(mark, content, re.DOTALL)]
    kinds += [kind for mark, kind in _TEXT_KINDS.items() if re.search(mark, start, re.IGNORECASE)]
    if kinds:
        return ImageError(f"{name}: is {kinds[0]}")
    # `Image.open` does not say why a format's own reader gave up, so that reader is asked again.
    for reader, accepts in Image.OPEN.values():
        with contextlib.suppress(Exception):
            if accepts and (answer := accepts(content[:16])):
                try:
                    reader(io.BytesIO(content), "")
                except Exception as cause:
                    return _failure(name, OSError(answer) if isinstance(answer, str) else cause)
    return ImageError(f"{name}: is not an image in a supported format; save it as PNG")


def check_pixels(name: str, image: Image.Image) -> None:
    """Refuse a picture that is past the limit."""
    if image.width * image.height > MAX_PIXELS:
        raise _too_many_pixels(name)


def check_memory(image: Image.Image) -> None:
    """Raise `MemoryError` for a picture that cannot fit. Linux would kill the process instead."""
    pixels = image.width * image.height
    if pixels > _SMALL:
        # The least that decoding takes: Pillow's own pixels, and a grey copy.
        needed = pixels * (2 if image.mode in ("1", "L", "P") else 5)
        if needed > free_memory():
            raise MemoryError


def free_memory() -> float:
    """The bytes of memory and swap that are available, or infinity if the system does not say."""
    with contextlib.suppress(OSError), open("/proc/meminfo", "rb") as file:
        if found := re.findall(rb"(?:MemAvailable|SwapFree): *(\d+)", file.read()):
            return 1024 * sum(map(int, found))
    return float("inf")


def out_of_memory(name: str) -> ImageError:
    """The error for a `MemoryError`."""
    return ImageError(f"{name}: is too large for the free memory; scale it down first")


@contextlib.contextmanager
def reading(name: str) -> Iterator[None]:
    """Turn whatever Pillow raises in the block into an `ImageError`."""
    try:
        with warnings.catch_warnings():
            # Pillow warns of sizes within our limit, and of damage that it can read past.
            warnings.filterwarnings("ignore", module=r"PIL\.")
            yield
    except MonogfxError:
        raise
    except Exception as cause:
        # Pillow's decoders raise nearly every built-in exception on damaged files.
        raise _failure(name, cause) from cause


def _failure(name: str, cause: Exception) -> ImageError:
    detail = f"{printable(str(cause) or type(cause).__name__):.100}"
    if isinstance(cause, Image.DecompressionBombError):
        return _too_many_pixels(name)
    if isinstance(cause, MemoryError) or "out of memory" in detail:
        return out_of_memory(name)
    if isinstance(cause, NotImplementedError) or _UNSUPPORTED.search(detail):
        return ImageError(f"{name}: this kind of image is not supported ({detail}); save it as PNG")
    return ImageError(
        f"{name}: the image is damaged or cut short ({detail}); save or copy it again"
    )


def _too_many_pixels(name: str) -> ImageError:
    return ImageError(f"{name}: has more than the limit of {MAX_PIXELS:,} pixels; scale it down")

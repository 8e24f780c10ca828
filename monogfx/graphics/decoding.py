"""Image files of any kind and mode, as upright pictures in 8-bit grey ("L" or "LA")."""

from __future__ import annotations

import contextlib
import io
import os
import warnings
from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError

from monogfx.errors import ArgumentError, ImageError, MonogfxError, printable
from monogfx.files import read_bytes
from monogfx.graphics.images import ImageSource

MAX_FILE_SIZE = 128 * 2**20
MAX_PIXELS = 128_000_000
MAX_FRAMES = 10_000
MAX_ANIMATION_PIXELS = 2_000_000_000
# Other formats with several pictures hold pages, layers or previews.
_ANIMATED = {"GIF", "PNG", "WEBP", "AVIF", "FLI"}


class NamedBytes(bytes):
    """A file's content, with the name that errors give it."""

    name = "image data"


def still(source: ImageSource, wanted: tuple[int, int] | None) -> Image.Image:
    """The picture, or an animation's first. It may come reduced, but far larger than `wanted`."""
    if type(source) is Image.Image and source.mode == "L" and not source.info:
        return source
    name, image = _open(source, wanted)
    with _reading(name):
        return _grey(image)


def frames(
    source: ImageSource, wanted: tuple[int, int] | None
) -> Iterator[tuple[Image.Image, float]]:
    """Each frame as by `still`, with its seconds."""
    name, image = _open(source, wanted)
    with _reading(name):
        count = getattr(image, "n_frames", 1) if image.format in _ANIMATED else 1
        if count > MAX_FRAMES or count * image.width * image.height > MAX_ANIMATION_PIXELS:
            raise ImageError(
                f"{name}: {count:,} frames of {image.width} x {image.height} are past the limit of "
                f"{MAX_FRAMES:,} frames and {MAX_ANIMATION_PIXELS:,} pixels; shorten or shrink it"
            )
    # An animated PNG may start with a picture that is only for viewers that cannot play it.
    for number in range(count > 1 and bool(image.info.get("default_image")), count):
        with _reading(name):
            if count > 1:
                image.seek(number)
                _check_size(name, image)
            picture = _grey(image)
            milliseconds = float(image.info.get("duration") or 0)
        # Files are made for browsers, which play a frame of 10 ms or less for 100 ms.
        yield picture, 0 if count == 1 else milliseconds / 1000 if milliseconds > 10 else 0.1


def _open(source: ImageSource, wanted: tuple[int, int] | None) -> tuple[str, Image.Image]:
    if isinstance(source, Image.Image):
        name = printable(os.fsdecode(getattr(source, "filename", "") or "image"))
        _check_size(name, source)
        return name, source
    if isinstance(source, bytes):
        name, content = getattr(source, "name", NamedBytes.name), source
        if len(content) > MAX_FILE_SIZE:
            raise ImageError(f"{name}: larger than the limit of {MAX_FILE_SIZE // 2**20} MiB")
    elif isinstance(source, str | os.PathLike):
        name = printable(os.fspath(source))
        content = read_bytes(source, limit=MAX_FILE_SIZE, error=ImageError)
    else:
        raise ArgumentError(
            f"an image is a path, a file's bytes or a Pillow image, not {type(source).__name__}; "
            "a Bitmap goes to blit(), and an array through PIL.Image.fromarray()"
        )
    if not content:
        raise ImageError(f"{name}: is empty; give an image such as a PNG, JPEG or GIF")
    with _reading(name):
        image = Image.open(io.BytesIO(content))
        _check_size(name, image)
        if wanted:
            # A JPEG decodes many times faster at a fraction of its size.
            side = 4 * max(*wanted, 1)
            if side < min(image.size):
                image.draft(None, (side, side))
    return name, image


def _check_size(name: str, image: Image.Image) -> None:
    if image.width * image.height > MAX_PIXELS:
        raise _too_large(name)


def _too_large(name: str) -> ImageError:
    return ImageError(f"{name}: has more than the limit of {MAX_PIXELS:,} pixels; scale it down")


@contextlib.contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # Pillow warns of sizes within our limit, and of damage that it can read past.
            warnings.filterwarnings("ignore", module=r"PIL\.")
            yield
    except MonogfxError:
        raise
    except Image.DecompressionBombError:
        raise _too_large(name) from None
    except UnidentifiedImageError:
        raise ImageError(
            f"{name}: is not an image that Pillow knows, or its header is damaged; save it as PNG"
        ) from None
    except Exception as cause:
        # Pillow's decoders raise nearly every built-in exception on damaged files.
        detail = printable(str(cause) or type(cause).__name__)
        raise ImageError(
            f"{name}: the image is damaged or cut short ({detail:.100}); save or copy it again"
        ) from cause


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
    grey.info = {}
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

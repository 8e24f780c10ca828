"""A 1-bit picture as a value."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from monogfx.errors import ArgumentError
from monogfx.geometry import Size

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray
    from PIL import Image

BAND = 64
MAX_PIXELS = 2**28
# Little-endian on every machine, so that a byte view of a column is the controller's pages.
WORD = np.dtype("<u8")
_WHOLE = (int, np.integer)

# A bitmap's storage, for monogfx's own modules. It must not be changed.
words_of: Callable[[Bitmap], NDArray[np.uint64]] = attrgetter("_words")


def blank_words(width: int, height: int) -> NDArray[np.uint64]:
    """Clear storage: `words[band, x]` holds row `64 * band + n` of column `x` in bit `n`."""
    check_size(width, height)
    return np.zeros((-(-height // BAND), width), WORD)


def check_size(width: int, height: int) -> None:
    """Refuse a size that no picture can have."""
    if not (isinstance(width, _WHOLE) and isinstance(height, _WHOLE)) or width < 0 or height < 0:
        raise ArgumentError(f"a size is two whole numbers from 0 up, not {width!r} x {height!r}")
    if (int(width) or 1) * (int(height) if height > BAND else BAND) > MAX_PIXELS:
        raise ArgumentError(f"{width} x {height} is past the limit of {MAX_PIXELS:,} pixels")


def wrap_words(words: NDArray[np.uint64], height: int) -> Bitmap:
    """A bitmap that takes over `words`, laid out as `blank_words` and clear below `height`."""
    bitmap = object.__new__(Bitmap)
    bitmap._array, bitmap._bits = words, None
    bitmap.width = words.shape[1]
    bitmap.height = height
    return bitmap


def wrap_bits(bits: int, width: int, height: int) -> Bitmap:
    """A bitmap of one band, from what `bits_of` would give."""
    bitmap = object.__new__(Bitmap)
    bitmap._array, bitmap._bits = None, bits
    bitmap.width = width
    bitmap.height = height
    return bitmap


def bits_of(bitmap: Bitmap) -> int:
    """A bitmap of one band as an integer with 64 bits a column, the left one lowest."""
    if bitmap._bits is None:
        bitmap._bits = int.from_bytes(bitmap._words.tobytes(), "little")
    return bitmap._bits


class Bitmap:
    """A 1-bit picture that never changes. To draw one, use a `Canvas`.

    `Bitmap(width, height)` is clear, with its size in pixels. It and its methods raise
    `ArgumentError` for a size past 2**28 pixels, and for input that breaks their rules.
    """

    # It has its pixels as words, as bits or as both. Each is made when it is first needed.
    __slots__ = ("_array", "_bits", "height", "width")
    _array: NDArray[np.uint64] | None
    _bits: int | None

    def __init__(self, width: int, height: int) -> None:
        self._array, self._bits = blank_words(width, height), None
        self.width = int(width)
        self.height = int(height)

    @property
    def _words(self) -> NDArray[np.uint64]:
        if self._array is None:
            columns = bits_of(self).to_bytes(8 * self.width, "little")
            self._array = np.ndarray((1, self.width), WORD, columns)
        return self._array

    @property
    def size(self) -> Size:
        """The width and height."""
        return Size(self.width, self.height)

    @staticmethod
    def from_array(pixels: ArrayLike) -> Bitmap:
        """From a 2-D array indexed `[y, x]`; a pixel is set where it is not zero."""
        try:
            array = np.asarray(pixels)
        except ValueError:
            raise ArgumentError("a bitmap's rows must all have the same length") from None
        if array.ndim != 2:
            raise ArgumentError(f"a bitmap needs a 2-D array, not one of shape {array.shape}")
        if array.dtype.kind not in "biuf":
            raise ArgumentError(f"a bitmap's array holds numbers or booleans, not {array.dtype}")
        if array.dtype.kind == "f" and np.isnan(array).any():
            raise ArgumentError("a bitmap's array holds NaN; replace it with 0 or 1")
        height, width = array.shape
        check_size(width, height)
        bands = -(-height // BAND)
        # packbits is several times faster along contiguous memory, hence the transposed copy.
        columns = np.zeros((width, bands * BAND), np.bool_)
        columns[:, :height] = array.T
        words = np.packbits(columns, bitorder="little").view(WORD).reshape(width, bands)
        return wrap_words(np.ascontiguousarray(words.T), height)

    @staticmethod
    def from_text(art: str) -> Bitmap:
        """From text art: `#` or `1` is set, `.` or `0` clear. Space around rows is ignored."""
        rows = art.lstrip("\ufeff").split()
        for number, row in enumerate(rows, 1):
            if strange := row.strip("#.01"):
                raise ArgumentError(f"row {number} of the text art has {strange[0]!r}; use # and .")
            if len(row) != len(rows[0]):
                raise ArgumentError(
                    f"row {number} of the text art is {len(row)} wide, but row 1 is {len(rows[0])}"
                )
        if not rows:
            return Bitmap(0, 0)
        cells = np.frombuffer("".join(rows).encode(), np.uint8).reshape(len(rows), -1)
        # In ASCII, `#` and `1` are odd while `.` and `0` are even.
        return Bitmap.from_array(cells & 1)

    @staticmethod
    def from_image(image: Image.Image) -> Bitmap:
        """From a Pillow image, pixel for pixel: light pixels are set, as in Pillow's mode "1"."""
        return Bitmap.from_array(np.asarray(image.convert("L")) > 127)

    def to_array(self) -> NDArray[np.bool_]:
        """A new array of booleans, indexed `[y, x]`."""
        columns = np.ascontiguousarray(self._words.T).view(np.uint8)
        bits = np.unpackbits(columns, bitorder="little").view(np.bool_)
        return bits.reshape(self.width, len(self._words) * BAND)[:, : self.height].T

    def to_text(self) -> str:
        """Text art of `#` and `.`, one line a row, with no newline at the end."""
        cells = np.full((self.height, self.width + 1), ord("\n"), np.uint8)
        cells[:, :-1] = np.where(self.to_array(), ord("#"), ord("."))
        return cells.tobytes().decode()[:-1]

    def to_image(self) -> Image.Image:
        """A Pillow image in mode "1", white where a pixel is set."""
        from PIL import Image

        return Image.frombytes("1", self.size, np.packbits(self.to_array(), axis=1).tobytes())

    def inverted(self) -> Bitmap:
        """With set and clear pixels swapped."""
        words = ~self._words
        if self.height % BAND:
            words[-1] &= np.uint64(2 ** (self.height % BAND) - 1)
        return wrap_words(words, self.height)

    def mirrored(self) -> Bitmap:
        """With left and right swapped."""
        return wrap_words(self._words[:, ::-1].copy(), self.height)

    def flipped(self) -> Bitmap:
        """With top and bottom swapped."""
        return Bitmap.from_array(self.to_array()[::-1])

    def rotated(self, degrees: int) -> Bitmap:
        """Turned clockwise by `degrees`, which is a multiple of 90."""
        if degrees % 90:
            raise ArgumentError(f"a bitmap turns by multiples of 90 degrees, not by {degrees}")
        return Bitmap.from_array(np.rot90(self.to_array(), -(int(degrees) // 90)))

    def scaled(self, x: int, y: int | None = None) -> Bitmap:
        """With each pixel `x` pixels wide and `y` (or `x`) high. Both are whole, from 1 up."""
        y = x if y is None else y
        if not all(isinstance(factor, _WHOLE) and factor > 0 for factor in (x, y)):
            raise ArgumentError(f"a bitmap scales by whole numbers from 1 up, not by {x!r}, {y!r}")
        check_size(self.width * int(x), self.height * int(y))
        return Bitmap.from_array(self.to_array().repeat(y, axis=0).repeat(x, axis=1))

    def cropped(self, rect: tuple[int, int, int, int]) -> Bitmap:
        """The part that lies inside `rect`, which is `(x, y, width, height)` in whole pixels."""
        if not all(isinstance(number, _WHOLE) for number in rect):
            raise ArgumentError(f"a bitmap is cropped at whole pixels, not at {rect!r}")
        x, y, width, height = rect
        rows = slice(max(y, 0), max(y + height, 0))
        return Bitmap.from_array(self.to_array()[rows, max(x, 0) : max(x + width, 0)])

    def __getitem__(self, xy: tuple[int, int]) -> bool:
        """Whether the pixel at `(x, y)` is set. Outside the bitmap none is."""
        x, y = xy
        inside = 0 <= x < self.width and 0 <= y < self.height
        return inside and bool(int(self._words[y // BAND, x]) >> int(y % BAND) & 1)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Bitmap):
            return NotImplemented
        return self.size == other.size and self._words.tobytes() == other._words.tobytes()

    def __hash__(self) -> int:
        return hash((self.size, self._words.tobytes()))

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        return None, {"_words": self._words, "height": self.height}

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        # The first release's pickles have these two, and more.
        words, self.height = state[1]["_words"], state[1]["height"]
        self._array, self._bits, self.width = words, None, words.shape[1]

    def __repr__(self) -> str:
        return f"<Bitmap {self.width} x {self.height}>"

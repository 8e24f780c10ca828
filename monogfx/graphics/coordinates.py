"""Users' numbers as whole pixels. Python's integers keep even huge ones exact."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

import numpy as np

from monogfx.errors import ArgumentError

if TYPE_CHECKING:
    from numpy.typing import NDArray

Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]
Points: TypeAlias = "Iterable[Point] | NDArray[Any]"
# Of numpy's integers where the values fit, and of Python's beyond that.
Integers: TypeAlias = "NDArray[Any]"

SAFE = 2**28
_WHOLE = (int, np.integer)


def whole(value: Any) -> int:
    """The nearest whole number, with halves going up."""
    if isinstance(value, _WHOLE):
        return int(value)
    try:
        floor: int = math.floor(value)
    except (TypeError, ValueError, OverflowError):
        shown = "NaN" if isinstance(value, float | np.floating) and value != value else repr(value)
        raise ArgumentError(f"cannot draw with {shown:.40}; give a finite number") from None
    return floor + bool(value - floor >= 0.5)


def whole_point(point: Point) -> tuple[int, int]:
    """A point on the pixel grid."""
    try:
        x, y = point
    except (TypeError, ValueError):
        raise ArgumentError(f"a point is (x, y), not {point!r:.60}") from None
    if type(x) is type(y) is int:
        return x, y
    return whole(x), whole(y)


def whole_box(box: Box) -> tuple[int, int, int, int]:
    """A box on the pixel grid."""
    try:
        x, y, w, h = box
    except (TypeError, ValueError):
        raise ArgumentError(f"a box is (x, y, width, height), not {box!r:.60}") from None
    if type(x) is type(y) is type(w) is type(h) is int:
        return x, y, w, h
    return whole(x), whole(y), whole(w), whole(h)


def not_negative(value: float, name: str) -> int:
    """A radius or line width in pixels."""
    rounded = value if type(value) is int else whole(value)
    if value < 0:
        raise ArgumentError(f"{name} is a number from 0 up, not {value!r}")
    return rounded


def whole_lists(points: Points) -> tuple[list[int], list[int]]:
    """The x and y of many points, as lists. Only an array needs any call of numpy."""
    if _is_array(points):
        across, down = whole_points(points)
        return across.tolist(), down.tolist()
    try:
        xs, ys = tuple(zip(*points, strict=True)) or ((), ())
    except (TypeError, ValueError):
        raise ArgumentError(f"points are pairs (x, y), not {points!r:.60}") from None
    return _all_whole(xs), _all_whole(ys)


def _is_array(points: Points) -> TypeGuard[NDArray[Any]]:
    return isinstance(points, np.ndarray) and points.ndim == 2 and points.shape[1] == 2


def _all_whole(values: Sequence[Any]) -> list[int]:
    kinds = set(map(type, values))
    if kinds <= {int}:
        return list(values)
    if kinds <= {int, float}:
        # `whole` names a value that is not finite.
        with suppress(ValueError, OverflowError):
            return [
                n + (value - n >= 0.5)
                for value, n in zip(values, map(math.floor, values), strict=True)
            ]
    return [whole(value) for value in values]


def whole_points(points: Points) -> tuple[Integers, Integers]:
    """The x and y of many points, as int32 where they fit, else as Python's integers."""
    if not _is_array(points):
        xs, ys = whole_lists(points)
        try:
            # Several times faster than np.array, and it refuses all but small integers.
            flat = np.frombuffer(struct.pack(f"{2 * len(xs)}i", *xs, *ys), np.intc)
        except struct.error:
            flat = np.fromiter((*xs, *ys), object)
        return flat[: len(xs)], flat[len(xs) :]
    array = points
    if array.dtype.kind == "i":
        narrow = array.astype(np.intc)
        # A round trip is the cheapest proof that nothing was lost.
        if narrow.astype(array.dtype).tobytes() == array.tobytes():
            return narrow[:, 0], narrow[:, 1]
    if array.dtype.kind in "iuf" and _small(array):
        if array.dtype.kind == "f":
            floor = np.floor(array)
            array = floor.astype(np.intc) + (array - floor >= 0.5)
        array = array.astype(np.intc)
    else:
        array = np.fromiter(map(whole, array.flat), object).reshape(-1, 2)
    return array[:, 0], array[:, 1]


def _small(array: NDArray[Any]) -> bool:
    if array.dtype.kind in "iu":
        return not array.size or -SAFE < int(array.min()) <= int(array.max()) < SAFE
    with np.errstate(invalid="ignore", over="ignore"):
        return bool(((array > -SAFE) & (array < SAFE)).all())


def moved(values: Integers, by: int) -> Integers:
    """`values + by`, in a type that cannot overflow."""
    exact = values.dtype.hasobject or abs(by) > SAFE
    result: Integers = values.astype(object if exact else np.int64) + by
    return result

"""What each shape should cover, one pixel at a time and in exact arithmetic."""

import math
from fractions import Fraction

HALF = Fraction(1, 2)


def on_line(x, y, a, b):
    (x0, y0), (x1, y1) = sorted((a, b), key=lambda point: point[1])
    if not (min(x0, x1) <= x <= max(x0, x1) and y0 <= y <= y1):
        return False
    if a == b:
        return True
    if y1 - y0 >= abs(x1 - x0):
        return abs(x - x0) == math.ceil(Fraction((y - y0) * abs(x1 - x0), y1 - y0) - HALF)
    return y - y0 == math.ceil(Fraction(abs(x - x0) * (y1 - y0), abs(x1 - x0)) - HALF)


def on_path(x, y, points, width=1):
    segments = list(zip(points, points[1:] or points, strict=False))
    middle = (width - 1) // 2
    return any(
        on_line(x + middle - i, y + middle - j, a, b)
        for i in range(width)
        for j in range(width)
        if in_rounded(i, j, width, width, width, width)
        for a, b in segments
    )


def in_polygon(x, y, points):
    closed = [*points, points[0]]
    # The ray goes sideways, where the product counts crossings down each column.
    crossings = sum(
        (y0 <= y) != (y1 <= y) and x < x0 + Fraction((y - y0) * (x1 - x0), y1 - y0)
        for (x0, y0), (x1, y1) in zip(points, closed[1:], strict=True)
    )
    return crossings % 2 == 1 or on_path(x, y, closed)


def in_rounded(x, y, wide, high, corner_wide, corner_high):
    if not (0 <= x < wide and 0 <= y < high):
        return False
    u = corner_wide - 1 - 2 * min(x, wide - 1 - x)
    v = corner_high - 1 - 2 * min(y, high - 1 - y)
    if u <= 1 or v <= 1:
        return True
    inside = (u * corner_high) ** 2 + (v * corner_wide) ** 2 <= (corner_wide * corner_high) ** 2
    return inside and (corner_wide, corner_high) != (3, 3)


def on_rounded(x, y, size, corner, width):
    """Filled if `width` is None."""
    if not in_rounded(x, y, *size, *corner):
        return False
    around = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]
    if width is None or not all(in_rounded(*point, *size, *corner) for point in around):
        return True
    inner = [side - 2 * width for side in (*size, *corner)]
    return width > 1 and not in_rounded(x - width, y - width, *inner)


def in_sweep(x, y, size, start, sweep):
    dx, dy = x - (size[0] - 1) / 2, y - (size[1] - 1) / 2
    return dx == dy == 0 or (math.degrees(math.atan2(dy, dx)) - start) % 360 <= sweep


def on_radius(x, y, size, degrees, side, width, inside):
    dx, dy = x - (size[0] - 1) / 2, y - (size[1] - 1) / 2
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    along, inward = dx * cos + dy * sin, side * (dy * cos - dx * sin)
    half = max(abs(cos), abs(sin)) / 2
    if -half < inward <= half and along >= 0:
        return True
    return inside and -half < inward <= half + width - 1 and along >= 1 - width


def on_pie(x, y, size, start, sweep, width):
    inside = in_sweep(x, y, size, start, sweep)
    return (inside and on_rounded(x, y, size, size, width)) or (
        in_rounded(x, y, *size, *size)
        and (
            on_radius(x, y, size, start, 1, width or 1, inside)
            or on_radius(x, y, size, start + sweep, -1, width or 1, inside)
        )
    )

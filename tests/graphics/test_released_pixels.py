"""Users hold snapshots, so no shape may change by a pixel."""

import pytest

from tests.graphics.scribbles import KINDS, digest

# What the first release draws. To find a seed that differs, run scribbles.py against both.
DIGESTS = {
    "pixel": 3073881929,
    "points": 3292506432,
    "line": 2756858515,
    "polyline": 516702893,
    "chart": 2562023975,
    "polygon": 1146556113,
    "triangle": 3724343738,
    "rect": 473544503,
    "circle": 3828972080,
    "ellipse": 2276322941,
    "arc": 3971435064,
    "pie": 1644881661,
    "blit": 3842803152,
    "sprite": 3542117297,
    "clear": 2825006081,
    "fill": 3752852734,
    "scroll": 2585460909,
    "copy": 4292037106,
}


@pytest.mark.parametrize("kind", KINDS)
def test_random_drawings_have_the_pixels_of_the_first_release(kind):
    assert digest(kind, range(250)) == DIGESTS[kind]

"""Pictures in which every pixel counts."""

import numpy as np

from monogfx.bitmap import Bitmap


def noise(seed, width=128, height=64):
    return Bitmap.from_array(np.random.default_rng(seed).random((height, width)) < 0.5)

"""Chooses what lies behind the transparent parts of a picture or a whole animation."""

import numpy as np
from PIL import Image

# Larger pictures are sampled, with about so many pixels along the longer side.
_SAMPLES = 1024
# With less transparency than this, a picture brings its own ground, as a card with round corners.
_CARD = 0.1


class Ground:
    """The ground is the colour of clear glass, unless most of the picture would vanish on it."""

    def __init__(self, negative: bool) -> None:
        self._negative = negative
        self.clear_level = 0 if negative else 255
        # Each pair counts pixels that look like clear glass, then pixels that stand out from it.
        self._area = np.zeros(2, np.int64)
        self._outline = np.zeros(2, np.int64)
        self._backdrop = np.zeros(2, np.int64)
        self._transparent = 0

    def add(self, picture: Image.Image) -> None:
        """Take a picture or frame into account. Its mode is "L" or "LA"."""
        if 0 in picture.size:
            return
        if (step := -(-max(picture.size) // _SAMPLES)) > 1:
            size = -(-picture.width // step), -(-picture.height // step)
            picture = picture.resize(size, Image.Resampling.NEAREST)
        pixels = np.atleast_3d(np.asarray(picture))
        stands_out = (pixels[..., 0] < 128) != self._negative
        if picture.mode == "L":
            if stands_out.any() and not stands_out.all():
                border = stands_out[0], stands_out[-1], stands_out[:, 0], stands_out[:, -1]
                self._backdrop += np.bincount(np.concatenate(border), minlength=2)
            return
        opaque = pixels[..., 1] > 127
        gaps = np.pad(~opaque, 1)
        beside_gap = gaps[:-2, 1:-1] | gaps[2:, 1:-1] | gaps[1:-1, :-2] | gaps[1:-1, 2:]
        self._area += np.bincount(stands_out[opaque], minlength=2)
        self._outline += np.bincount(stands_out[opaque & beside_gap], minlength=2)
        self._transparent += int(np.count_nonzero(gaps))

    def level(self) -> int:
        """The grey level of the ground: 0 or 255."""
        hidden, seen = self._area
        if self._backdrop.any():
            # Frames without transparency show what the ground is meant to be.
            flip = self._backdrop[1] > self._backdrop[0]
        elif seen and self._transparent < _CARD * (hidden + seen):
            flip = False
        else:
            flip = hidden > seen and self._outline[0] >= self._outline[1]
        return 255 - self.clear_level if flip else self.clear_level


def on_ground(picture: Image.Image, level: int) -> Image.Image:
    """The picture without transparency, on a ground of this grey level."""
    if picture.mode != "LA":
        return picture
    grey, alpha = picture.split()
    ground = Image.new("L", picture.size, level)
    ground.paste(grey, mask=alpha)
    return ground

"""Where a picture can come from, and the ways to fit and dither it."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from PIL import Image

ImageSource: TypeAlias = "str | os.PathLike[str] | bytes | Image.Image"
Fit = Literal["contain", "cover", "stretch", "none"]
Dither = Literal["auto", "threshold", "ordered", "floyd-steinberg"]

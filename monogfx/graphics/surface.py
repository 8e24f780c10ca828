"""The old names, until their users have moved."""

from monogfx.graphics.raster import SET
from monogfx.graphics.view import View as Surface

__all__ = ["SET", "Surface"]

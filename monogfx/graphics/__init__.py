"""Drawing in one bit."""

from monogfx.graphics.canvas import Canvas
from monogfx.graphics.images import Frame, load_animation, load_image
from monogfx.graphics.ink import Ink, Pattern

__all__ = ["Canvas", "Frame", "Ink", "Pattern", "load_animation", "load_image"]

"""The way from a picture to the bus: compositor, planner and scheduler."""

from monogfx.display.display import Display

__all__ = ["Display"]

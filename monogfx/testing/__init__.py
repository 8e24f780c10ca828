"""Test your own user interface on the emulator."""

from typing import TYPE_CHECKING

from monogfx.extras import lazy_exports

if TYPE_CHECKING:
    from monogfx.testing.driver import Driver, drive

__all__ = ["Driver", "drive"]

if not TYPE_CHECKING:
    # pytest imports this package for its plugin in every run, also those with no UI to test.
    __getattr__ = lazy_exports(__name__, {"driver": "Driver drive"})

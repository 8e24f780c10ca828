"""Graphics and user interfaces for small monochrome LCDs and OLEDs."""

from typing import TYPE_CHECKING

from monogfx.extras import lazy_exports

if TYPE_CHECKING:
    from monogfx import blocking as blocking
    from monogfx import fonts as fonts
    from monogfx import hal as hal
    from monogfx import luma as luma
    from monogfx import testing as testing
    from monogfx import widgets as widgets
    from monogfx.app import App
    from monogfx.bitmap import Bitmap
    from monogfx.display import Display
    from monogfx.errors import (
        ArgumentError,
        ConfigError,
        DeviceError,
        FontError,
        ImageError,
        MissingExtraError,
        MonogfxError,
    )
    from monogfx.fonts import Font, icon, load_font
    from monogfx.geometry import Rect, Size
    from monogfx.graphics import Canvas, Ink, Pattern, load_animation, load_image
    from monogfx.keys import Key, KeyEvent, Stroke
    from monogfx.menufile import load_menu
    from monogfx.session.session import open_display

__all__ = [
    "App",
    "ArgumentError",
    "Bitmap",
    "Canvas",
    "ConfigError",
    "DeviceError",
    "Display",
    "Font",
    "FontError",
    "ImageError",
    "Ink",
    "Key",
    "KeyEvent",
    "MissingExtraError",
    "MonogfxError",
    "Pattern",
    "Rect",
    "Size",
    "Stroke",
    "icon",
    "load_animation",
    "load_font",
    "load_image",
    "load_menu",
    "open_display",
]

if not TYPE_CHECKING:
    # A program pays at start-up only for what it uses.
    __getattr__ = lazy_exports(
        __name__,
        {
            "app": "App",
            "bitmap": "Bitmap",
            "session.session": "open_display",
            "display": "Display",
            "errors": " ".join(name for name in __all__ if name.endswith("Error")),
            "fonts": "Font icon load_font",
            "geometry": "Rect Size",
            "graphics": "Canvas Ink Pattern load_animation load_image",
            "keys": "Key KeyEvent Stroke",
            "menufile": "load_menu",
        },
        submodules=("blocking", "fonts", "hal", "luma", "testing", "widgets"),
    )

"""luma's programs on our displays, and our programs on luma's displays."""

from typing import TYPE_CHECKING

from monogfx.extras import lazy_exports

if TYPE_CHECKING:
    from monogfx.luma.device import Device
    from monogfx.luma.transport import output

__all__ = ["Device", "output"]

if not TYPE_CHECKING:
    __getattr__ = lazy_exports(__name__, {"device": "Device", "transport": "output"})

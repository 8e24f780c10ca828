"""The panel of a display that takes whole pictures. See `pictures`."""

from monogfx.hal.panel import Panel


class PicturePanel(Panel):
    """A panel of any size whose controller we do not know. Its contrast is from 0 to 255."""

    def __post_init__(self) -> None:
        pass

    @property
    def is_oled(self) -> bool:
        return False

    @property
    def min_contrast(self) -> int:
        return 0

    @property
    def max_contrast(self) -> int:
        return 255

    @property
    def voltage_limit(self) -> float:
        return 0.0

    def voltage(self, contrast: int | None = None) -> float:
        return 0.0


class PictureOled(PicturePanel):
    """The same for an OLED, whose contrast is its brightness."""

    @property
    def is_oled(self) -> bool:
        return True

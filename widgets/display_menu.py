"""A ready menu for the settings of the display itself."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.widgets.choices import Choice, Toggle
from monogfx.widgets.editing import Editor
from monogfx.widgets.item import ItemOptions
from monogfx.widgets.menu import Menu
from monogfx.widgets.numbers import Slider

if TYPE_CHECKING:
    from monogfx.widgets.host import Host


class _Setting(Editor[Any]):
    """A row that shows and sets one attribute of the display."""

    _attribute: str
    # Only what the user has chosen is saved, so that the rest goes on following the configuration.
    _chosen: object = None
    # Whether it follows the display only when the menu opens and an edit begins.
    _follows_once = False

    def _follow(self, host: Host) -> None:
        self.value = getattr(host.display, self._attribute)

    def _apply(self, host: Host, value: Any) -> None:
        setattr(host.display, self._attribute, value)

    def _begin(self, host: Host) -> None:
        self._follow(host)
        super()._begin(host)

    def _preview(self, host: Host, value: Any) -> None:
        super()._preview(host, value)
        self._apply(host, value)

    def _undo(self, host: Host) -> None:
        if self._previewed:
            self._apply(host, self._value)
        super()._undo(host)

    def _commit(self, host: Host, value: Any) -> None:
        self._apply(host, value)
        self._chosen = value
        super()._commit(host, value)

    def _dump(self) -> object:
        return self._chosen

    def _load(self, value: object, host: Host) -> None:
        super()._load(value, host)
        self._apply(host, self._value)
        self._chosen = self._value


class _Contrast(_Setting, Slider):
    _attribute = "contrast"

    def _follow(self, host: Host) -> None:
        # A configuration may go past the limit, and a cancelled edit has to return there.
        self.max = max(host.max_contrast, host.display.contrast)
        super()._follow(host)

    def _load(self, value: object, host: Host) -> None:
        self._follow(host)
        super()._load(value, host)


class _Backlight(_Setting, Slider):
    # Or else the level that the idle policy dims to would be taken for the user's.
    _follows_once = True

    def _follow(self, host: Host) -> None:
        self.visible = host.display.has_backlight
        self.value = round(100 * host.display.backlight)

    def _apply(self, host: Host, value: Any) -> None:
        host.display.backlight = value / 100


class _Invert(_Setting, Toggle):
    _attribute = "invert"


class _Rotation(_Setting, Choice[int]):
    _attribute = "rotation"


class DisplayMenu(Menu):
    """Contrast, backlight if there is one, inversion and rotation, each with a live preview.

    In an app with a settings file, what the user commits is saved under names that begin with
    `save_as`, and applied at start. With None, nothing is saved.
    """

    _opened = False

    def __init__(
        self,
        title: str = "Display",
        *,
        save_as: str | None = "display",
        **options: Unpack[ItemOptions],
    ) -> None:
        if save_as is not None and not isinstance(save_as, str):
            raise ArgumentError(f"save_as is a name such as 'display', not {save_as!r:.60}")
        self._settings: dict[str, _Setting] = {
            "contrast": _Contrast("Contrast", max=63),
            "backlight": _Backlight("Backlight", step=5, unit="%"),
            "invert": _Invert("Invert"),
            "rotation": _Rotation("Rotation", (0, 90, 180, 270), format="{}°".format),
        }
        for name, row in self._settings.items():
            row.save_as = f"{save_as}_{name}" if save_as else None
        super().__init__(title, list(self._settings.values()), **options)

    def _arrange(self, size: Size) -> tuple[()]:
        for row in self._settings.values():
            if not (row._editing or (row._follows_once and self._opened)):
                row._follow(self._host)
        self._opened = True
        return super()._arrange(size)

    def _detach(self) -> None:
        super()._detach()
        self._opened = False

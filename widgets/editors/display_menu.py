"""A ready menu for the settings of the display itself."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.widgets.core.widget import Text
from monogfx.widgets.editors.choices import Choice, ChoiceNode, Toggle, ToggleNode
from monogfx.widgets.editors.editor import EditorNode
from monogfx.widgets.editors.numbers import Slider, SliderNode
from monogfx.widgets.menus.item import ItemOptions
from monogfx.widgets.menus.menu import Menu
from monogfx.widgets.menus.menu_node import MenuNode
from monogfx.widgets.style.language import Word

if TYPE_CHECKING:
    from monogfx.widgets.core.host import Host, PanelFacts

_TITLE = Word("Display")
# In percent. Negative glass shows nothing without light, so not even this menu.
_LEAST_LIGHT_AT_START = 20
# Of 255. Some OLED modules show nothing at the lowest levels.
_LEAST_OLED_CONTRAST = 8
# About so many keys cross the range of any controller.
_CONTRAST_STEPS = 64


class _SettingNode(EditorNode):
    """A row that shows and sets one attribute of the display."""

    attribute: str
    saves_by_default = True
    # Whether the idle policy changes it too, which must not be taken for the user's choice.
    is_dimmed = False
    # Only what the user has chosen is saved, so that the rest goes on following the configuration.
    _chosen: object = None
    _configured: object = None

    def read_display(self, host: Host) -> None:
        self.value = getattr(host.display, self.attribute)
        self.mark()

    def apply(self, host: Host, value: Any) -> None:
        setattr(host.display, self.attribute, value)

    def begin(self, host: Host) -> None:
        self.read_display(host)
        super().begin(host)

    def preview(self, host: Host, value: object) -> None:
        super().preview(host, value)
        self.apply(host, value)

    def undo(self, host: Host) -> None:
        if self.previewed:
            self.apply(host, self.value)
        super().undo(host)

    def commit(self, host: Host, value: object, *, save_now: bool = True) -> None:
        self.apply(host, value)
        self._chosen = value
        super().commit(host, value, save_now=save_now)

    def dump(self) -> object:
        return self._chosen

    def retry_saved(self) -> None:
        """Nothing to do: the limits are the panel's, and do not change."""

    def restore(self, saved: Any, host: Host) -> None:
        self.read_display(host)
        self._configured, self._chosen = self.value, None
        if saved is not None:
            self._chosen = self.value = self.from_file(saved)
            self.apply(host, self.value)

    def reset(self, host: Host) -> None:
        self.cancel_edit()
        self.apply(host, self._configured)
        self.restore(None, host)


class _ContrastNode(_SettingNode, SliderNode):
    attribute = "contrast"
    is_dimmed = True

    def read_display(self, host: Host) -> None:
        # A configuration may go past the limit, and a cancelled edit has to return there.
        panel, contrast = host.display.panel, host.display.contrast
        step = max(round((panel.max_contrast - panel.min_contrast) / _CONTRAST_STEPS), 1)
        low, high = min(_least_contrast(panel), contrast), max(panel.max_contrast, contrast)
        self.rescale(low=low, high=high, step=step)
        super().read_display(host)

    def commit(self, host: Host, value: Any, *, save_now: bool = True) -> None:
        if host.display.panel.is_oled:
            value = max(value, _LEAST_OLED_CONTRAST)
        super().commit(host, value, save_now=save_now)


def _least_contrast(panel: PanelFacts) -> int:
    return max(panel.min_contrast, _LEAST_OLED_CONTRAST if panel.is_oled else 0)


class _BacklightNode(_SettingNode, SliderNode):
    is_dimmed = True

    def read_display(self, host: Host) -> None:
        self.widget.visible = host.display.has_backlight
        self.value = round(100 * host.display.backlight)
        self.mark()

    def apply(self, host: Host, value: Any) -> None:
        host.display.backlight = value / 100

    def restore(self, saved: Any, host: Host) -> None:
        super().restore(saved, host)
        if saved is not None and host.display.panel.negative and self.value == 0:
            self.value = _LEAST_LIGHT_AT_START
            self.apply(host, self.value)


class _InvertNode(_SettingNode, ToggleNode):
    attribute = "invert"


class _RotationNode(_SettingNode, ChoiceNode):
    attribute = "rotation"


class _Contrast(Slider[int], node=_ContrastNode):
    pass


class _Backlight(Slider[int], node=_BacklightNode):
    pass


class _Invert(Toggle, node=_InvertNode):
    pass


class _Rotation(Choice[int], node=_RotationNode):
    pass


class _DisplayMenuNode(MenuNode):
    settings: list[_SettingNode]
    _has_read = False

    def arrange(self, size: Size) -> tuple[()]:
        for row in self.settings:
            if not (row.editing or (row.is_dimmed and self._has_read)):
                row.read_display(self.host)
        self._has_read = True
        return super().arrange(size)

    def detach(self) -> None:
        super().detach()
        self._has_read = False


class DisplayMenu(Menu, node=_DisplayMenuNode):
    """Contrast, backlight if there is one, inversion and rotation, each with a live preview.

    In an app with a settings file, what the user commits is saved under names that begin with
    `save_as`, and applied at start. With None, nothing is saved.
    """

    def __init__(
        self,
        title: Text = _TITLE,
        *,
        save_as: str | None = "display",
        **options: Unpack[ItemOptions],
    ) -> None:
        if save_as is not None and not isinstance(save_as, str):
            raise ArgumentError(f"save_as is a name such as 'display', not {save_as!r:.60}")
        rows = {
            "contrast": _Contrast(Word("Contrast"), max=63),
            "backlight": _Backlight(Word("Backlight"), step=5, unit="%"),
            "invert": _Invert(Word("Invert")),
            "rotation": _Rotation(Word("Rotation"), (0, 90, 180, 270), format="{}°".format),
        }
        for name, row in rows.items():
            row.save_as = f"{save_as}_{name}" if save_as else None
        _DisplayMenuNode.of(self).settings = [_SettingNode.of(row) for row in rows.values()]
        super().__init__(title, list(rows.values()), **options)

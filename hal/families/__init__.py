"""The controller families, each loaded when a panel first needs it."""

from importlib import import_module

from monogfx.errors import ArgumentError
from monogfx.hal.family import FAMILIES, Family
from monogfx.hal.panel_keys import PanelKeys

# Each controller's module. It has the same name here and in `emulator.models`.
MODULES = {
    **dict.fromkeys(("ST7565P", "ST7565R", "ST7565S", "ST7567", "UC1701"), "st7565"),
    **dict.fromkeys(("ST7525", "ST7539"), "st7525"),
    "ST7571": "st7571",
    "ST75256": "st75256",
    "ST75320": "st75320",
    **dict.fromkeys(("SSD1306", "SSD1309", "SH1106", "SH1107"), "oled"),
}
# Module makers often leave the letter out, and for writes it makes no difference.
_ALIASES = {"ST7565": "ST7565R"}


def controller_names() -> tuple[str, ...]:
    """Every controller that a panel may name."""
    return tuple({**MODULES, **FAMILIES})


def controller_name(text: str) -> str | None:
    """The controller that `text` names in any letter case, or None."""
    name = text.strip().upper()
    name = _ALIASES.get(name, name)
    return name if name in MODULES or name in FAMILIES else None


def family_class(controller: str) -> type[Family]:
    """The family of a controller. An unknown name raises `ArgumentError`."""
    name = controller_name(controller)
    if name is None:
        names = ", ".join(controller_names())
        raise ArgumentError(f"unknown controller {controller!r}; choose from {names}")
    if name not in FAMILIES:
        import_module(f"{__name__}.{MODULES[name]}")
    return FAMILIES[name]


def family_of(panel: PanelKeys) -> Family:
    """What the driver knows about this panel's controller."""
    return family_class(panel.controller)(panel)

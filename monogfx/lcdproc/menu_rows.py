"""The rows and the slider page that show the items of a client's menu."""

from monogfx.keys import KeyEvent
from monogfx.lcdproc.menu_items import MenuItem
from monogfx.lcdproc.parser import shown_text
from monogfx.widgets import (
    Action,
    BigNumber,
    Column,
    Item,
    Label,
    Menu,
    ProgressBar,
    Readout,
    Row,
    Slider,
    Submenu,
    Theme,
    Toggle,
    Widget,
)

_GRAY_CHECKBOX = ("Off", "On", "Mixed")


class _Passive:
    """A row that only shows its item. The keys go on to the screen, and so to the server."""

    def on_key(self, event: KeyEvent) -> bool:
        return False


class _Action(_Passive, Action): ...


class _Submenu(_Passive, Submenu): ...


class _Toggle(_Passive, Toggle): ...


class _Slider(_Passive, Slider): ...


def make_row(item: MenuItem) -> Item:
    """The row for an item as it is now. It takes no keys."""
    kind, text = item.kind, item.text
    low, high = item.limits
    if kind == "action":
        return _Action(text)
    if kind == "menu":
        return _Submenu(text, Menu)
    if kind == "checkbox" and high == 1:
        return _Toggle(text, bool(item.number))
    if kind == "slider":
        return _Slider(text, item.number, min=low, max=high)
    return Readout(text, _value_text(item))


def _value_text(item: MenuItem) -> str:
    if item.kind == "checkbox":
        return _GRAY_CHECKBOX[item.number]
    if item.kind == "ring":
        return item.choices[item.number]
    if item.kind == "numeric":
        return str(item.number)
    if item.entry and item.password_char:
        return "••••"
    return shown_text(item.entry).strip() or "-"


def slider_page(item: MenuItem, theme: Theme) -> Widget:
    """What an open slider shows: its value over a bar, with the client's words for the ends."""
    low, high = item.limits
    ends = [Label(item.mintext, font="small"), Label(item.maxtext, font="small")]
    bar = ProgressBar(item.number, min=low, max=max(high, low + 1))
    title = Label(item.text, font="title", flex=1)
    scale = Row(ends, justify="between", visible=bool(item.mintext or item.maxtext))
    if theme.compact:
        return Column(
            [Row([title, Label(str(item.number))]), bar, scale],
            justify="center",
            padding=(theme.padding, 0),
        )
    title.flex = 0
    return Column(
        [title, BigNumber(str(item.number)), bar, scale], padding=(theme.padding, 2), gap=2
    )

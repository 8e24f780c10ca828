"""Labels for the function keys along a display's bottom edge."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.keys import Key, KeyEvent, parse_stroke
from monogfx.widgets.core.bindings import Bindings
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.runner import Callback
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.layout.container import adopt
from monogfx.widgets.layout.flex import Share, divide, starts
from monogfx.widgets.layout.scrolling import RestingNode
from monogfx.widgets.style.attributes import Checked, Live, Refused, as_text, check_function
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.lettering import write
from monogfx.widgets.style.scrolling import one_line

KeyLabels = Mapping[str, tuple[Text, Callback] | None]

# A tab's outline and the air inside it, less the gap that ends every text.
_TAB_MARGINS = 3


class _TabNode(Node):
    widget: _Tab
    bar: _SoftKeysNode

    def assigned(self, name: str) -> None:
        # All tabs share a font, and one label may decide it.
        self.relayout()

    def takes_focus(self) -> bool:
        return self.bar.widget.focusable and bool(self.widget.label and self.widget.action)

    def identity(self) -> object:
        return self.widget.name, self.widget.label


class _Tab(Widget, node=_TabNode):
    """One key's label. It holds the key's binding, and ok presses it."""

    label = Live(as_text)
    name: str
    action: Callback | None

    def __init__(self, bar: _SoftKeysNode, name: str, action: Callback | None) -> None:
        self.name, self.action = name, action
        node = _TabNode.of(self)
        node.bar, node.bindings = bar, Bindings(None if action is None else {name: action})

    def draw(self, canvas: Canvas) -> None:
        node = _TabNode.of(self)
        if not self.label:
            return
        font, base = node.bar.font, node.bar.baseline
        text = font.ellipsize(one_line(self.label), canvas.width - _TAB_MARGINS)
        write(canvas, (canvas.width - font.measure(text) + 1) // 2, base, text, font)
        radius = 2 * scale_beside(font)
        # A tab is open at the bottom, towards its key.
        box = (0, 0, canvas.width, canvas.height + radius + 1)
        if node.selected:
            canvas.rect(box, fill=True, radius=radius, ink=Ink.XOR)
        else:
            canvas.rect(box, radius=radius, pattern=None if node.is_usable else Pattern.GREY)

    def on_key(self, event: KeyEvent) -> bool:
        node = Node.of(self)
        if event.key is Key.OK and node.bindings is not None:
            return node.bindings.run(node.host.runner, *parse_stroke(self.name))
        return False


class _SoftKeysNode(RestingNode):
    widget: SoftKeys
    # Replaced, never changed, because any thread may assign `keys`.
    tabs: tuple[_Tab, ...] = ()
    # From the last layout: the tabs' font, and its baseline in a tab.
    font: Font
    baseline = 0

    def assigned(self, name: str) -> None:
        if name == "keys":
            # A key that keeps its callback keeps its tab, and so the focus and a running call.
            old = {tab.name: tab for tab in self.tabs}
            tabs = []
            for key, entry in self.widget.keys.items():
                label, action = entry or ("", None)
                if (tab := old.get(key)) is None or tab.action != action:
                    tab = _Tab(self, key, action)
                tab.label = label
                tabs.append(tab)
            self.tabs = tuple(tabs)
        self.moved()

    def members(self) -> Iterable[Widget]:
        return self.tabs

    def takes_focus(self) -> bool:
        """As a screen's first stop it holds the focus unseen, so that no tab starts selected."""
        for node in self.open_screen.nodes:
            if node is self:
                return any(Node.of(tab).takes_focus() for tab in self.tabs)
            if not self.is_inside(node) and node.is_usable and node.takes_focus():
                break
        return False

    def plan(self, width: int) -> tuple[Font, list[tuple[_Tab, ...]]]:
        """The font, and the tabs row by row. Only narrow glass has more than one row."""
        theme, tabs = self.host.theme, self.tabs
        body, small = theme.font(), theme.font("small")
        slot = (width + 1) // max(len(tabs), 1) - 1
        if not theme.compact and all(_tab_width(tab, body) <= slot for tab in tabs):
            return body, [tabs]
        # A label may be cut a little before it costs a row.
        most = 6 * small.measure("n")
        for count in range(max(len(tabs), 1), 0, -1):
            rows = [tabs[n : n + count] for n in range(0, len(tabs), count)]
            needs = (sum(min(_tab_width(t, small), most + 4) + 1 for t in row) for row in rows)
            if max(needs, default=0) <= width + 1:
                break
        count = -(-len(tabs) // max(len(rows), 1)) or 1
        return small, [tabs[n : n + count] for n in range(0, len(tabs), count)]

    def tab_metrics(self, font: Font) -> tuple[int, int]:
        """A tab's baseline and height."""
        above, below = font.reach("".join(tab.label for tab in self.tabs))
        base = max(max(above, font.cap_height) + 1, font.cap_height + 1 + scale_beside(font))
        return base, base + max(below, font.main.descent)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        self.font, rows = self.plan(size.width)
        self.baseline, height = self.tab_metrics(self.font)
        if len(rows) * (height + 1) > size.height + 1:
            rows = [tuple(tab for row in rows for tab in row)]
        for n, row in enumerate(rows):
            y = max(size.height - (len(rows) - n) * (height + 1) + 1, 0)
            # Equal tabs stand over their keys. One that needs more takes it from the others.
            shares = [Share(_tab_width(tab, self.font), flex=1) for tab in row]
            widths = divide(shares, max(size.width - len(row) + 1, 0))
            places = starts(widths, size.width, 1, "start")
            for node, x, width in zip(adopt(self, row), places, widths, strict=True):
                if node.bindings is not None:
                    node.bindings.optional = node.takes_focus()
                yield node, Rect(x, y, width, height)


def _tab_width(tab: _Tab, font: Font) -> int:
    return font.measure(one_line(tab.label)) + _TAB_MARGINS


def _key_labels(value: Any) -> KeyLabels:
    wanted = 'a dict such as {"f1": ("Set", function)}'
    if not isinstance(value, Mapping):
        raise Refused(wanted)
    for name, entry in value.items():
        parse_stroke(name)
        if entry is not None:
            if not (isinstance(entry, tuple | list) and len(entry) == 2):
                raise Refused(wanted, f"{name!r} needs a label and a function, or None")
            if not callable(entry[0]):
                as_text(entry[0])
            check_function(f"the soft key {name!r}", entry[1])
    return dict(value)


class SoftKeys(Widget, node=_SoftKeysNode):
    """A row of tabs that labels function keys and binds them, for as long as it is on show.

    `keys` maps each key's name to its label and callback, from left to right, as in
    `{"f1": ("Set", callback)}`. A label may be a function. None leaves a key's place empty.
    Assign a new dict to change them.

    The focus can move onto each tab, where ok presses it, so three buttons or a knob are enough.
    Pass `focusable=False` if the device has the keys. Raises `ArgumentError` for an unknown key.
    """

    keys = Checked(_key_labels)

    def __init__(
        self, keys: KeyLabels, *, focusable: bool = True, **options: Unpack[WidgetOptions]
    ) -> None:
        super().__init__(**options)
        self.keys = keys
        self.focusable = focusable

    def refresh(self) -> None:
        """Take in `keys` again. Needed only after changing the dict in place."""
        self.keys = self.keys

    def measure(self, room: Size) -> Size:
        """The whole width, and a row of tabs, or more rows where they cannot share one."""
        node = _SoftKeysNode.of(self)
        font, rows = node.plan(room.width)
        return Size(room.width, len(rows) * (node.tab_metrics(font)[1] + 1))

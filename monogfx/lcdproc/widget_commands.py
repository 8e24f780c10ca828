"""The commands that add, change and delete widgets."""

from monogfx.lcdproc import limits
from monogfx.lcdproc.icons import ICON_NAMES
from monogfx.lcdproc.model import Client, ClientScreen, ClientWidget
from monogfx.lcdproc.parser import CommandError, expect, leading_number, shown_text

# For each kind, the arguments of `widget_set`.
_ARGUMENTS = {
    "string": ("x", "y", "text"),
    "title": ("text",),
    "hbar": ("x", "y", "length"),
    "vbar": ("x", "y", "length"),
    "icon": ("x", "y", "icon"),
    "num": ("x", "digit"),
    "scroller": ("left", "top", "right", "bottom", "direction", "speed", "text"),
    "frame": ("left", "top", "right", "bottom", "width", "height", "direction", "speed"),
}
_UNSIGNED = {"x", "y", "left", "top", "right", "bottom", "width", "height", "digit"}
# The arguments that are kept under another name. Frames never move sideways, so need no width.
_FIELDS = {
    **dict.fromkeys(("length", "digit", "height"), "number"),
    "left": "x",
    "top": "y",
    "icon": "text",
}
_DIRECTIONS = {"scroller": ("h", "v", "m"), "frame": ("h", "v")}
# For a bad number LCDd sends these kinds an error and then a success, and clients count replies.
_SUCCEED_ANYWAY = ("hbar", "vbar", "num")


def widget_add(client: Client, arguments: list[str]) -> None:
    """`widget_add SCREEN ID KIND [-in FRAME]`"""
    expect(arguments, 3, 5, "widget_add SCREEN ID TYPE [-in FRAME]")
    screen_id, widget_id, kind, *place = arguments
    screen = client.screen(screen_id)
    if kind not in _ARGUMENTS:
        raise CommandError(f"a widget is one of {', '.join(_ARGUMENTS)}")
    if client.widget_count >= limits.WIDGETS:
        raise CommandError(f"a client has at most {limits.WIDGETS} widgets")
    frame = _frame(screen, place[1:]) if place and place[0] in ("-in", "in") else None
    widget = ClientWidget(widget_id, kind, frame)
    client.store(widget, widget_id)
    client.widget_count += 1
    (frame.children if frame else screen.widgets).append(widget)
    screen.by_id.setdefault(widget_id, []).append(widget)


def widget_del(client: Client, arguments: list[str]) -> None:
    """`widget_del SCREEN ID`"""
    expect(arguments, 2, 2, "widget_del SCREEN ID")
    screen = client.screen(arguments[0])
    widget = _find(screen, arguments[1])
    (widget.frame.children if widget.frame else screen.widgets).remove(widget)
    for member in widget.family():
        screen.by_id[member.id].remove(member)
        if not screen.by_id[member.id]:
            del screen.by_id[member.id]
        client.release(member)
        client.widget_count -= 1
    screen.changed = True


def widget_set(client: Client, arguments: list[str]) -> None:
    """`widget_set SCREEN ID ARGUMENTS...`. A refused command changes nothing."""
    expect(arguments, 3, None, "widget_set SCREEN ID ARGUMENTS...")
    screen = client.screen(arguments[0])
    widget = _find(screen, arguments[1])
    names = _ARGUMENTS[widget.kind]
    usage = f"widget_set SCREEN ID {' '.join(names).upper()}, with text in quotes"
    expect(arguments[2:], len(names), len(names), usage)
    words = dict(zip(names, arguments[2:], strict=True))
    try:
        values = {name: _value(widget.kind, name, word) for name, word in words.items()}
    except CommandError as error:
        if widget.kind not in _SUCCEED_ANYWAY:
            raise
        return client.refuse(error)
    client.store(widget, widget.id, words.get("text", ""))
    values.pop("width", None)
    if widget.kind == "title":
        values.update(x=1, y=1)
    for name, value in values.items():
        setattr(widget, _FIELDS.get(name, name), value)
    screen.changed = True
    return None


def _value(kind: str, name: str, word: str) -> int | str:
    if name == "text":
        return shown_text(word)
    if name == "icon":
        if word.upper() not in ICON_NAMES:
            raise CommandError("unknown icon; use a name such as PLAY or ARROW_UP")
        return word.upper()
    if name == "direction":
        if word[:1] not in _DIRECTIONS[kind]:
            raise CommandError(f"the direction is one of {', '.join(_DIRECTIONS[kind])}")
        return word[0]
    if name in _UNSIGNED and not "0" <= word[:1] <= "9":
        raise CommandError(f"{name.upper()} is a number from 0 up")
    return leading_number(word)


def _find(screen: ClientScreen, widget_id: str) -> ClientWidget:
    if widget_id not in screen.by_id:
        raise CommandError("there is no such widget; add it with widget_add")
    return screen.by_id[widget_id][0]


def _frame(screen: ClientScreen, ids: list[str]) -> ClientWidget:
    if not ids or (frame := _find(screen, ids[0])).kind != "frame":
        raise CommandError("-in needs the id of a frame")
    depth, outer = 1, frame.frame
    while outer is not None:
        depth, outer = depth + 1, outer.frame
    if depth > limits.FRAME_DEPTH:
        raise CommandError(f"frames nest at most {limits.FRAME_DEPTH} deep")
    return frame

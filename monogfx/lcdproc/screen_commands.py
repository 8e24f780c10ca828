"""The commands that add, change and delete screens."""

from monogfx.lcdproc import limits
from monogfx.lcdproc.model import Cells, Client, ClientScreen, Priority
from monogfx.lcdproc.parser import CommandError, expect, leading_number, quoted
from monogfx.lcdproc.rotation import Rotation

_BACKLIGHTS = ("on", "off", "toggle", "blink", "flash", "open")
_CURSORS = ("on", "off", "under", "block")
_PRIORITIES = {priority.name.lower(): priority for priority in Priority}
# The options that take a number from 1 up, and ignore any other.
_COUNTS = {"wid": "width", "hgt": "height", "duration": "duration", "timeout": "timeout"}
_OPTIONS = (
    *_COUNTS,
    *("name", "priority", "heartbeat", "backlight", "cursor", "cursor_x", "cursor_y"),
)


def screen_add(rotation: Rotation, cells: Cells, client: Client, arguments: list[str]) -> None:
    """`screen_add ID`"""
    expect(arguments, 1, 1, "screen_add ID")
    if arguments[0] in client.screens:
        raise CommandError("a screen has this id already")
    if len(client.screens) >= limits.SCREENS:
        raise CommandError(f"a client has at most {limits.SCREENS} screens")
    screen = ClientScreen(arguments[0], client, *cells)
    client.store(screen, screen.id)
    client.screens[screen.id] = screen
    rotation.screens.append(screen)


def screen_del(rotation: Rotation, client: Client, arguments: list[str]) -> None:
    """`screen_del ID`"""
    expect(arguments, 1, 1, "screen_del ID")
    rotation.remove(client.screen(arguments[0]))


def screen_set(client: Client, arguments: list[str]) -> list[str]:
    """`screen_set ID OPTION VALUE...`, which has a reply for each option."""
    expect(arguments, 2, None, "screen_set ID OPTION VALUE...")
    screen = client.screen(arguments[0])
    screen.changed = True
    replies = []
    words = iter(arguments[1:])
    for word in words:
        try:
            option = word.removeprefix("-")
            if option not in _OPTIONS:
                raise CommandError(f"unknown option {quoted(word)}")
            if (value := next(words, None)) is None:
                raise CommandError(f"-{option} needs a value")
            if option == "backlight" and value not in _BACKLIGHTS:
                # LCDd follows this error with a success, and clients count replies.
                replies.append(f"huh? the backlight is one of {', '.join(_BACKLIGHTS)}")
            _set_option(screen, option, value)
            replies.append("success")
        except CommandError as error:
            replies.append(f"huh? {error}")
    return replies


def next_backlight(state: str, word: str) -> str:
    """The state of a backlight after a client's word. An unknown word changes nothing."""
    if word == "toggle":
        return "on" if state == "off" else "off"
    return word if word in _BACKLIGHTS else state


def _set_option(screen: ClientScreen, option: str, value: str) -> None:
    number = leading_number(value)
    if option in _COUNTS:
        if number > 0:
            setattr(screen, _COUNTS[option], number)
    elif option == "priority":
        screen.priority = _priority(value)
    elif option == "heartbeat":
        if value in ("on", "off", "open"):
            screen.heartbeat = value == "on"
    elif option == "backlight":
        screen.backlight = next_backlight(screen.backlight, value)
    elif option == "cursor":
        if value in _CURSORS:
            screen.cursor = value
    elif option in ("cursor_x", "cursor_y"):
        if not 1 <= number <= (screen.width if option == "cursor_x" else screen.height):
            raise CommandError("the cursor is outside the screen")
        setattr(screen, option, number)


def _priority(word: str) -> Priority:
    if word in _PRIORITIES:
        return _PRIORITIES[word]
    number = leading_number(word)
    if number <= 0:
        raise CommandError(f"a priority is a number from 1 up, or one of {', '.join(_PRIORITIES)}")
    if number <= 64:
        return Priority.FOREGROUND
    return Priority.INFO if number < 192 else Priority.BACKGROUND

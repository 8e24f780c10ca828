"""The protocol's core. It takes lines, keys and ticks, and fills the clients' outboxes."""

import re
from collections.abc import Callable
from functools import partial
from itertools import product

from monogfx.lcdproc import limits, menu_commands, screen_commands, widget_commands
from monogfx.lcdproc.menu_items import ROOT_ID
from monogfx.lcdproc.menus import Menus
from monogfx.lcdproc.model import CELL_HEIGHT, CELL_WIDTH, Cells, Client
from monogfx.lcdproc.parser import (
    CommandError,
    expect,
    leading_number,
    quoted,
    shown_text,
    split_words,
)
from monogfx.lcdproc.rotation import Rotation

MENU_KEY = "Escape"
# Clients refuse any other version, and any addition to it.
_GREETING = "connect LCDproc 0.5.9 protocol 0.3 lcd wid {} hgt {} cellwid {} cellhgt {}"
# For each pulsing backlight: its period, and for how much of that it is dark, in ticks.
_PULSES = {"blink": (16, 2), "flash": (8, 1)}

# A command gives its replies, or None for a plain `success`.
_Command = Callable[[Client, list[str]], list[str] | None]


class Server:
    """All clients, with their screens, keys and menus. `info` is the reply to that command."""

    def __init__(self, cells: Cells, info: str = "monogfx") -> None:
        self.cells = cells
        self.clients: list[Client] = []
        self.rotation = rotation = Rotation()
        self.menus = menus = Menus()
        self._commands: dict[str, _Command] = {
            "hello": self._hello,
            "bye": self._bye,
            "client_set": self._client_set,
            "client_add_key": self._client_add_key,
            "client_del_key": _client_del_key,
            "screen_add": partial(screen_commands.screen_add, rotation, cells),
            "screen_del": partial(screen_commands.screen_del, rotation),
            "screen_set": screen_commands.screen_set,
            "widget_add": widget_commands.widget_add,
            "widget_del": widget_commands.widget_del,
            "widget_set": widget_commands.widget_set,
            "menu_add_item": partial(menu_commands.menu_add_item, menus),
            "menu_del_item": partial(menu_commands.menu_del_item, menus),
            "menu_set_item": partial(menu_commands.menu_set_item, menus),
            "menu_goto": partial(menu_commands.menu_goto, menus),
            "menu_set_main": partial(menu_commands.menu_set_main, menus),
            "backlight": _backlight,
            "output": _output,
            "info": lambda client, arguments: [info],
            "noop": lambda client, arguments: ["noop complete"],
            "sleep": _sleep,
            "test_func": _test_func,
        }

    def connect(self) -> Client:
        """A new client. If there are too many, it is closed already."""
        client = Client()
        if len(self.clients) < limits.CLIENTS:
            self.clients.append(client)
        else:
            client.drop(f"the server has {limits.CLIENTS} clients already")
        return client

    def disconnect(self, client: Client) -> None:
        """Remove a client with its screens, keys and menu."""
        client.closed = True
        if client in self.clients:
            self.clients.remove(client)
            for screen in list(client.screens.values()):
                self.rotation.remove(screen)
            if client in self.menus.items:
                self.menus.remove(self.menus.items[client][ROOT_ID])

    def handle(self, client: Client, line: str | None) -> None:
        """Carry out a line from the client's `reader`."""
        if client.closed:
            return
        try:
            replies = self._run(client, line)
        except CommandError as error:
            client.refuse(error)
        else:
            for reply in ["success"] if replies is None else replies:
                client.send(reply)

    def tick(self) -> None:
        """Let an eighth of a second pass."""
        if self.menus.current is None:
            self.rotation.tick()
        self.settle()

    def settle(self) -> None:
        """Put the right screen on show now. While the menu is open, that is none."""
        if self.menus.current is None:
            self.rotation.settle()
        else:
            self.rotation.pause()

    def send_key(self, *names: str) -> bool:
        """Send a key under the first of its names that a client has a right to, or give False."""
        screen = self.rotation.current
        for name, client in product(names, self.clients):
            if name in client.keys and (client.keys[name] or (screen and screen.client is client)):
                client.send(f"key {name}")
                return True
        return False

    @property
    def backlight(self) -> str:
        """What the screen on show asks of the backlight. Its client's wish comes first."""
        if (screen := self.rotation.current) is None:
            return "open"
        return screen.backlight if screen.client.backlight == "open" else screen.client.backlight

    @property
    def is_lit(self) -> bool:
        """Whether the backlight is on during this tick."""
        period, dark = _PULSES.get(self.backlight, (1, 0))
        return self.backlight != "off" and self.rotation.age % period < period - dark

    def _run(self, client: Client, line: str | None) -> list[str] | None:
        if line is None:
            raise CommandError(f"a line has at most {limits.LINE_BYTES} bytes")
        if not client.greeted and line[:5].lower() == "host:":
            # Any web page can make a browser post commands to a loopback port.
            client.drop("it speaks HTTP, not LCDproc")
        name, *arguments = split_words(line) or [""]
        if name not in self._commands:
            raise CommandError(f"unknown command {quoted(name)}")
        if not client.greeted and name != "hello":
            raise CommandError("say hello first")
        return self._commands[name](client, arguments)

    def _hello(self, client: Client, arguments: list[str]) -> list[str]:
        if arguments:
            client.refuse("hello takes no arguments")
        client.greeted = True
        return [_GREETING.format(*self.cells, CELL_WIDTH, CELL_HEIGHT)]

    def _bye(self, client: Client, arguments: list[str]) -> None:
        self.disconnect(client)

    def _client_set(self, client: Client, arguments: list[str]) -> list[str] | None:
        expect(arguments, 2, 2, "client_set -name NAME")
        if arguments[0].removeprefix("-") != "name":
            return [f"huh? unknown option {quoted(word)}" for word in arguments]
        client.store("name", arguments[1])
        client.name = shown_text(arguments[1])
        if client in self.menus.items:
            root = self.menus.items[client][ROOT_ID]
            root.text = client.name
            root.version += 1
        return None

    def _client_add_key(self, client: Client, arguments: list[str]) -> None:
        expect(arguments, 1, None, "client_add_key [-shared|-exclusively] KEY...")
        exclusive = arguments[0] == "-exclusively"
        if arguments[0].startswith("-"):
            option, *arguments = arguments
            if option not in ("-shared", "-exclusively"):
                client.refuse(f"unknown option {quoted(option)}")
        for name in arguments:
            others = [c.keys[name] for c in self.clients if c is not client and name in c.keys]
            if name == MENU_KEY or any(others) or (exclusive and others):
                client.refuse(f"the key {quoted(name)} is taken")
            elif name not in client.keys and len(client.keys) >= limits.KEYS:
                client.refuse(f"a client has at most {limits.KEYS} keys")
            else:
                client.store(("key", name), name)
                client.keys[name] = exclusive


def _client_del_key(client: Client, arguments: list[str]) -> None:
    expect(arguments, 1, None, "client_del_key KEY...")
    for name in arguments:
        client.keys.pop(name, None)
        client.release(("key", name))


def _backlight(client: Client, arguments: list[str]) -> None:
    expect(arguments, 1, 1, "backlight on|off|toggle|blink|flash")
    client.backlight = screen_commands.next_backlight(client.backlight, arguments[0])


def _output(client: Client, arguments: list[str]) -> None:
    """Our displays have no spare pins, so this only checks its argument."""
    expect(arguments, 1, 1, "output on|off|NUMBER")
    if not re.fullmatch(r"on|off|[+-]?([0-9]+|0[xX][0-9a-fA-F]+)", arguments[0]):
        raise CommandError("the output is on, off or a number")


def _sleep(client: Client, arguments: list[str]) -> list[str]:
    expect(arguments, 1, 1, "sleep SECONDS")
    return [f"sleeping {leading_number(arguments[0])} seconds", "huh? sleep does nothing"]


def _test_func(client: Client, arguments: list[str]) -> list[str]:
    return [f"test_func_func:  {n} -> {word}" for n, word in enumerate(["test_func", *arguments])]

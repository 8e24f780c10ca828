"""The commands that build a client's menu and move through it."""

from monogfx.lcdproc import limits
from monogfx.lcdproc.menu_items import OPTIONS, QUIT, ROOT_ID, MenuItem, set_options
from monogfx.lcdproc.menus import Menus
from monogfx.lcdproc.model import Client
from monogfx.lcdproc.parser import CommandError, expect, shown_text


def menu_add_item(menus: Menus, client: Client, arguments: list[str]) -> None:
    """`menu_add_item PARENT ID KIND [TEXT] [OPTIONS]`"""
    expect(arguments, 3, None, "menu_add_item PARENT ID TYPE [TEXT] [OPTIONS]")
    parent_id, item_id, kind, *options = arguments
    if client.name is None:
        raise CommandError("a menu needs a name; send client_set -name NAME first")
    items = menus.items.get(client, {})
    parent = None if parent_id in ("", ROOT_ID) else _find(menus, client, parent_id)
    if parent is not None and parent.kind != "menu":
        raise CommandError("the parent is not a menu")
    if item_id in items or item_id in ("", ROOT_ID):
        raise CommandError("an item has this id already")
    if kind not in OPTIONS:
        raise CommandError(f"an item is one of {', '.join(OPTIONS)}")
    if len(items) > limits.MENU_ITEMS:
        raise CommandError(f"a client has at most {limits.MENU_ITEMS} menu items")
    item = MenuItem(item_id, kind, client)
    if options and not options[0].startswith("-"):
        item.text = shown_text(options.pop(0))
    client.store(item, *item.texts())
    if not items:
        items = menus.items[client] = {}
        _attach(items, menus.root, MenuItem(ROOT_ID, "menu", client, text=client.name))
    _attach(items, parent or items[ROOT_ID], item)
    set_options(client, item, options)


def menu_set_item(menus: Menus, client: Client, arguments: list[str]) -> None:
    """`menu_set_item PARENT ID OPTIONS`. Ids are unique, so the parent does not matter."""
    expect(arguments, 3, None, "menu_set_item PARENT ID OPTIONS")
    set_options(client, _find(menus, client, arguments[1]), arguments[2:])


def menu_del_item(menus: Menus, client: Client, arguments: list[str]) -> None:
    """`menu_del_item [PARENT] ID`. A client's menu goes with its last item."""
    expect(arguments, 1, 2, "menu_del_item PARENT ID")
    menus.remove(_find(menus, client, arguments[-1]))
    if len(items := menus.items.get(client, {})) == 1:
        menus.remove(items[ROOT_ID])


def menu_goto(menus: Menus, client: Client, arguments: list[str]) -> None:
    """`menu_goto ID [PREDECESSOR]`"""
    expect(arguments, 1, 2, "menu_goto ID [PREDECESSOR]")
    item = None if arguments[0] == QUIT else _find(menus, client, arguments[0])
    if item is not None and arguments[1:]:
        set_options(client, item, ["-prev", arguments[1]])
    menus.go(item)


def menu_set_main(menus: Menus, client: Client, arguments: list[str]) -> None:
    """`menu_set_main ID`"""
    expect(arguments, 1, 1, "menu_set_main ID")
    has_none = arguments[0] == "" and client not in menus.items
    is_root = has_none or arguments[0] == menus.root.id
    menus.main = menus.root if is_root else _find(menus, client, arguments[0])


def _find(menus: Menus, client: Client, item_id: str) -> MenuItem:
    if (item := menus.items.get(client, {}).get(item_id or ROOT_ID)) is None:
        raise CommandError("there is no such menu item; add it with menu_add_item")
    return item


def _attach(items: dict[str, MenuItem], parent: MenuItem, item: MenuItem) -> None:
    item.parent = parent
    parent.children.append(item)
    items[item.id] = item

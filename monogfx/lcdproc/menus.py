"""The tree of all clients' menus, where the user is in it, and the events that this causes."""

from monogfx.lcdproc.menu_items import (
    CHECKBOX_STATES,
    CLOSE,
    ENTERED_KINDS,
    QUIT,
    STAY,
    MenuItem,
    parse_ip,
)
from monogfx.lcdproc.model import Client


class Menus:
    """`root` is the server's menu, with an item for each client that has one.

    `main` is what the menu key opens. `current` is the open menu or editor, if any, and `arrival`
    is the item that should have the focus there. `moves` counts the changes of `current`.
    """

    def __init__(self) -> None:
        self.root = MenuItem("_main_", "menu", text="Menu")
        self.main = self.root
        self.current: MenuItem | None = None
        self.arrival: MenuItem | None = None
        self.moves = 0
        # Each client's items by id, including the root of its menu.
        self.items: dict[Client, dict[str, MenuItem]] = {}

    def go(self, item: MenuItem | None) -> None:
        """Open an item, or the menu that has it as a row. None closes the menu."""
        self.arrival = self.current
        if item is not None and item.kind not in ENTERED_KINDS:
            self.arrival, item = item, item.parent
        if self.current is not None:
            self.current.report("leave")
        self.current = item
        self.moves += 1
        if item is not None:
            item.report("enter")

    def choose(self, item: MenuItem) -> None:
        """The user has pressed ok on a row."""
        if item.kind in ENTERED_KINDS:
            return self.go(item)
        if item.kind == "action":
            item.report("select")
        else:
            self.step(item, 1)
        return self._follow(item, item.next or STAY)

    def step(self, item: MenuItem, steps: int) -> None:
        """Move a slider, ring or checkbox forward, or back if `steps` is negative."""
        low, high = item.limits
        item.version += 1
        if item.kind == "slider":
            item.value = min(max(item.number + steps * item.stepsize, low), high)
            item.report("plus" if steps > 0 else "minus", item.value)
        else:
            item.value = (item.number + steps) % (high + 1)
            checkbox = item.kind == "checkbox"
            item.report("update", CHECKBOX_STATES[item.value] if checkbox else item.value)

    def confirm(self, item: MenuItem, value: int | str | None = None) -> str | None:
        """The user has finished an edit. If the value is not valid, stay and give the reason."""
        if isinstance(value, int):
            item.value = value
            item.report("update", item.number)
        elif value is not None:
            if item.kind == "ip":
                if (value := parse_ip(value, v6=item.v6)) is None:
                    return "Not an address"
            elif len(value) < item.minlength:
                return f"At least {item.minlength} characters"
            item.entry = item.encoded(value)
            item.report("update", item.entry)
        item.version += 1
        self._follow(item, item.next or CLOSE)
        return None

    def back(self, focused: MenuItem | None = None) -> None:
        """The user has pressed back. The `-prev` of a `focused` row goes before its menu's."""
        if focused is not None and focused.prev and focused.kind not in ENTERED_KINDS:
            self._follow(focused, focused.prev)
        elif self.current is not None:
            self._follow(self.current, self.current.prev or CLOSE)

    def remove(self, item: MenuItem) -> None:
        """Delete a client's item with all that is inside it."""
        client, parent = item.client, item.parent
        assert client is not None
        assert parent is not None
        if self.main.is_within(item):
            self.main = self.root
        if self.current is not None and self.current.is_within(item):
            self.go(None if parent is self.root else parent)
        parent.children.remove(item)
        family = [item]
        for member in family:
            family.extend(member.children)
            del self.items[client][member.id]
            client.release(member)
        if parent is self.root:
            del self.items[client]

    def _follow(self, item: MenuItem, target: str) -> None:
        """Go where a `-prev` or `-next` points. An id that does not exist counts as `_close_`."""
        items = self.items.get(item.client, {}) if item.client else {}
        if target == QUIT:
            self.go(None)
        elif target in items:
            self.go(items[target])
        elif target != STAY and self.current is not None:
            self.go(None if self.current is self.main else self.current.parent)

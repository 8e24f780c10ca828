"""Turns wanted RAM contents into bus operations, by comparing them with what the chips hold."""

from functools import cache

from monogfx.display.compositor import Layout
from monogfx.display.rings import ColumnRing, Contents, LineRing
from monogfx.display.scroll import ScrollFinder
from monogfx.display.spans import NOWHERE, Address, SpanWriter, cost, splitting_gap
from monogfx.hal.bus import Chip, Data, Operation, Traits
from monogfx.hal.family import Family
from monogfx.hal.ram import Strip
from monogfx.hal.script import script

_ZERO_OR_ONE = b"\0" + b"\1" * 255
# A change of fewer bytes than this is sent without looking for a scroll.
_WORTH_A_LOOK = 40


class Planner:
    """Sends only what differs from its shadow copy of RAM. It assumes that every plan is sent.

    The first plan writes all of RAM. When RAM becomes unknown again, as after a failed transfer,
    make a new planner. A page's `index` counts on through both chips of a two-chip panel.
    """

    def __init__(self, family: Family, layout: Layout, traits: Traits) -> None:
        self._family, self._placement, self._traits = family, layout.placement, traits
        ram, gap = family.ram, splitting_gap(family.ram, traits)
        width = ram.columns if ram.scrolls_columns else layout.size.width
        self._strips = (Strip(0, width, 0),) if ram.scrolls_columns else layout.placement.strips
        self._stride = stride = width + gap
        self._writers = [SpanWriter(family, strip, stride, gap) for strip in self._strips]
        self._ring = ring = (ColumnRing if ram.scrolls_columns else LineRing)(layout, ram, stride)
        scrolls = ram.scroll_step and family.panel.hardware_scroll
        self._finder = ScrollFinder(ring, ram.scroll_step) if scrolls else None
        self._scroll_to = cache(self._make_scroll)
        # The picture's columns and a gap, page after page. All other columns of RAM hold 0.
        self._shadow: Contents | None = None
        self._position = ring.home
        self._chips = len(self._strips)
        lines = range(8 * ring.length // stride)
        self._shares = [ring.area(lines, range(left, right)) for left, right, _ in self._strips]
        self._addresses = [NOWHERE] * self._chips
        self._selected: int | None = None

    @property
    def start_line(self) -> int:
        """The value that the start line register must have."""
        return self._start_line(self._position)

    def forget_chip(self) -> None:
        """Note that other commands were sent, so that either chip may be the selected one."""
        self._selected = None

    def plan(self, pixels: bytes) -> list[Operation]:
        """The cheapest operations found that show a picture, given as the bytes of its words."""
        ring, shadow, position = self._ring, self._shadow, self._position
        picture = ring.read(pixels)
        if shadow is None:
            self._shadow = ring.arrange(picture, position, 0)
            pages = range(self._chips * self._family.ram.pages)
            return [operation for page in pages for operation in self.rewrite(page)]
        wanted = ring.arrange(picture, position, shadow[0])
        changed = self._changes(wanted, shadow)
        count = changed.count(1)
        if count >= _WORTH_A_LOOK and self._finder:
            position = self._finder.guess(shadow[1], wanted[1], position)
        if position == self._position:
            plan = self._write(wanted[1], changed, [])
        else:
            moved = ring.arrange(picture, position, shadow[0])
            plan = self._write(moved[1], self._changes(moved, shadow), self._scroll_to(position))
            price = cost(plan[0], self._traits)
            # The changed bytes alone usually cost more, and then the other plan is not needed.
            if price >= count * self._traits.byte_us:
                in_place = self._write(wanted[1], changed, [])
                if price >= cost(in_place[0], self._traits):
                    plan, moved, position = in_place, wanted, self._position
            wanted, self._position = moved, position
        self._shadow = wanted
        operations, self._addresses, self._selected = plan
        return operations

    def contents(self, index: int) -> bytes:
        """All the columns of a page, as the shadow has them."""
        assert self._shadow is not None
        chip, page = divmod(index, self._family.ram.pages)
        row = self._shadow[1][page * self._stride : (page + 1) * self._stride]
        left, right, column = self._strips[chip]
        return (bytes(column) + row[left:right]).ljust(self._family.ram.columns, b"\0")

    def seek(self, index: int) -> list[Operation]:
        """Go to the start of a page, whatever the chip's address is, to read or write all of it."""
        chip, page = divmod(index, self._family.ram.pages)
        self._addresses = [NOWHERE] * self._chips
        return [*self.select(chip), *self._family.seek(page, 0)]

    def select(self, chip: int) -> list[Operation]:
        """Select a chip."""
        self._selected = chip
        return [Chip(chip)] if self._chips > 1 else []

    def rewrite(self, index: int) -> list[Operation]:
        """Write a whole page from the shadow."""
        contents, encode = self.contents(index), self._family.encode
        return [*self.seek(index), Data(encode(contents) if encode else contents)]

    def _start_line(self, position: int) -> int:
        return (self._placement.start_line + position - self._ring.home) % self._ring.size

    def _make_scroll(self, position: int) -> list[Operation]:
        line = self._start_line(position)
        return script(self._family.start_line(line, self._placement.com_reversed))

    def _changes(self, wanted: Contents, held: Contents) -> bytes:
        """For each byte of RAM, 1 if it differs and else 0."""
        return (wanted[0] ^ held[0]).to_bytes(len(held[1]), "little").translate(_ZERO_OR_ONE)

    def _write(
        self, ram: bytes, changed: bytes, first: list[Operation]
    ) -> tuple[list[Operation], list[Address], int | None]:
        """Operations that start with `first` on each chip, and the addresses and chip left."""
        operations: list[Operation] = []
        addresses, selected = self._addresses.copy(), self._selected
        for chip, writer in enumerate(self._writers):
            own, part = changed, first.copy()
            if self._chips > 1:
                share = int.from_bytes(changed, "little") & self._shares[chip]
                own = share.to_bytes(len(changed), "little")
            addresses[chip] = writer.write(ram, own, addresses[chip], part)
            if self._chips > 1 and part and chip != selected:
                operations.append(Chip(chip))
                selected = chip
            operations += part
        return operations, addresses, selected

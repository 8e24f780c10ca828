"""Works out everything that is sent to a panel. It does no I/O and has no clock."""

from dataclasses import replace

from monogfx.display.compositor import lay_out, transpose
from monogfx.display.link import Check, Step
from monogfx.display.planner import Planner
from monogfx.display.settings import DisplaySettings
from monogfx.graphics.words import Words
from monogfx.hal.bus import Operation, Traits
from monogfx.hal.families import family_of
from monogfx.hal.family import Modes
from monogfx.hal.panel import Panel

# The family's rare repair is sent once in this many rounds of upkeep.
RARE_ROUNDS = 60


class PanelDriver:
    """Assumes that the caller sends every operation it returns. After a failure, `start` again.

    RAM has `pages` pages in all, of `page_bytes` bytes each.
    """

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._family = family = family_of(panel)
        self.pages = panel.chips * family.ram.pages
        self.page_bytes = family.ram.columns
        self._rounds = 0
        self._pixels: bytes | None = None

    def start(self, settings: DisplaySettings, traits: Traits) -> list[Operation]:
        """Power on, assuming nothing. The display stays off until the first frame."""
        self._family.check_contrast(settings.contrast)
        self.traits = traits
        self._settings: DisplaySettings | None = None
        self._orient(settings)
        self._modes = self._wanted_modes(settings)
        # The backlight's level.
        self.light = 0.0
        return self._family.power_on(self._modes, has_reset=traits.has_reset)

    @property
    def is_dark(self) -> bool:
        """Whether there has been no frame since `start`, so that there is nothing to keep up."""
        return self._settings is None

    def frame(self, words: Words, settings: DisplaySettings) -> list[Operation]:
        """Show a picture under these settings."""
        if settings is not self._settings:
            return self._frame_with_new_settings(words, settings)
        pixels = words.tobytes()
        if pixels == self._pixels:
            return []
        self._pixels = pixels
        if self._turned_height:
            pixels = transpose(words, self._turned_height).tobytes()
        return self._planner.plan(pixels)

    def upkeep(self, pages: range) -> list[Step]:
        """Rewrite these pages, and the registers before page 0. If it can, it reads them first."""
        planner, family = self._planner, self._family
        readable = self.traits.readable and family.interface.readable
        steps: list[Step] = []
        if 0 in pages:
            if readable:
                steps += map(self._check_status, range(self._panel.chips))
            modes = self._held_modes()
            self._rounds += 1
            rare = [] if self._rounds % RARE_ROUNDS else family.rare_repair(modes)
            steps.append(family.reinitialize(modes) + rare)
        for page in pages:
            if readable:
                steps.append(self._check_page(page))
            steps.append(planner.rewrite(page))
        return steps

    def power_off(self) -> list[Operation]:
        """Shut the panel down, and wait until its power may be cut."""
        return self._family.power_off(has_reset=self.traits.has_reset)

    def _frame_with_new_settings(self, words: Words, settings: DisplaySettings) -> list[Operation]:
        family, first, old = self._family, self.is_dark, self._held_modes()
        if (settings.rotation, settings.mirror) != self._orientation:
            self._orient(settings)
        new = self._wanted_modes(settings)
        # Waking and the end of all-on come last, when RAM is right.
        if first:
            during = replace(new, asleep=old.asleep, all_on=old.all_on)
        else:
            during = replace(new, asleep=old.asleep or new.asleep, all_on=old.all_on or new.all_on)
        before = family.change_modes(old, during)
        self._settings, self._modes = settings, new
        self.light = 0.0 if settings.asleep else settings.backlight
        if before:
            self._planner.forget_chip()
        operations = before + self.frame(words, settings)
        # The frame may have moved the start line.
        new = self._held_modes()
        during = replace(during, start_line=new.start_line)
        after = family.display_on(new) if first else family.change_modes(during, new)
        if after:
            self._planner.forget_chip()
        return operations + after

    def _orient(self, settings: DisplaySettings) -> None:
        """The new planner writes all of RAM, which the sheets ask for after a change of MX."""
        self._orientation = settings.rotation, settings.mirror
        self._layout = lay_out(self._panel, *self._orientation)
        # The height of a picture that has to be transposed, or 0.
        self._turned_height = self._panel.width if settings.rotation % 180 else 0
        self._planner = Planner(self._family, self._layout, self.traits)
        self._pixels = None

    def _wanted_modes(self, settings: DisplaySettings) -> Modes:
        placement = self._layout.placement
        return Modes(
            contrast=settings.contrast,
            seg_reversed=placement.seg_reversed,
            com_reversed=placement.com_reversed,
            inverse=settings.invert,
            all_on=settings.all_on,
            start_line=self._planner.start_line,
            asleep=settings.asleep,
        )

    def _held_modes(self) -> Modes:
        # The planner moves the start line by itself.
        return replace(self._modes, start_line=self._planner.start_line)

    def _check_status(self, chip: int) -> Check:
        mask, expected = self._family.status_check(self._modes)
        return Check(self._planner.select(chip), 0, lambda status: status[0] & mask == expected)

    def _check_page(self, page: int) -> Check:
        expected = self._planner.contents(page)
        ram = self._family.ram
        bits = 1 if page % ram.pages == ram.icon_page else 0xFF
        # The first byte read is a dummy.
        return Check(
            self._planner.seek(page),
            ram.columns + 1,
            lambda read: bytes(byte & bits for byte in read[1:]) == expected,
        )

"""All that is sent to a panel, and what it holds as a result. No I/O and no clock."""

from dataclasses import replace

from monogfx.display.compositor import Compositor
from monogfx.display.link import Check, Step
from monogfx.display.planner import Planner
from monogfx.display.settings import Settings
from monogfx.graphics.words import Words
from monogfx.hal import sequences
from monogfx.hal.bus import Operation, Traits
from monogfx.hal.controllers import COLUMNS, ICON_PAGE, PAGES
from monogfx.hal.panel import Panel

_DIRECTION, _OFF, _IN_RESET = 0x40, 0x20, 0x10


class Driver:
    """Takes all that it returns to have been sent. After a failure, `start` again."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self.pages = panel.chips * PAGES
        self._pixels: bytes | None = None

    def start(self, settings: Settings, traits: Traits) -> list[Operation]:
        """Power on, assuming nothing. The display stays off until the first frame."""
        self.traits = traits
        self._settings: Settings | None = None
        self._orient(settings)
        self._modes = self._wanted_modes(settings)
        # The backlight's level.
        self.light = 0.0
        return sequences.power_on(self._panel, self._modes, has_reset=traits.has_reset)

    @property
    def is_dark(self) -> bool:
        """Whether there has been no frame since `start`, so that there is nothing to keep up."""
        return self._settings is None

    def frame(self, words: Words, settings: Settings) -> list[Operation]:
        """Show a picture under these settings."""
        if settings is not self._settings:
            return self._frame_with_new_settings(words, settings)
        pixels = words.tobytes()
        if pixels == self._pixels:
            return []
        self._pixels = pixels
        return self._planner.plan(*self._compositor.compose(words))

    def upkeep(self, pages: range) -> list[Step]:
        """Rewrite these pages, after the modes if page 0 is one. Read first, where that can be."""
        planner, readable = self._planner, self.traits.readable
        steps: list[Step] = []
        if 0 in pages:
            if readable:
                steps += map(self._check_status, range(self._panel.chips))
            steps.append(sequences.reinitialize(self._panel, self._held_modes()))
        for page in pages:
            if readable:
                steps.append(self._check_page(page))
            steps.append(planner.rewrite(page))
        return steps

    def power_off(self) -> list[Operation]:
        """Power save, and the wait after which power may go."""
        return sequences.power_off(self._panel, has_reset=self.traits.has_reset)

    def _frame_with_new_settings(self, words: Words, settings: Settings) -> list[Operation]:
        panel, first, old = self._panel, self.is_dark, self._held_modes()
        if (settings.rotation, settings.mirror) != self._orientation:
            self._orient(settings)
        new = self._wanted_modes(settings)
        # The glass is uncovered only once RAM is right.
        if first:
            during = replace(new, asleep=old.asleep, all_on=old.all_on)
        else:
            during = replace(new, asleep=old.asleep or new.asleep, all_on=old.all_on or new.all_on)
        before = sequences.change_modes(panel, old, during)
        if first:
            after = sequences.display_on(panel, new)
        else:
            after = sequences.change_modes(panel, during, new)
        self._settings, self._modes = settings, new
        self.light = 0.0 if settings.asleep else settings.backlight
        if before:
            self._planner.forget_chip()
        operations = before + self.frame(words, settings) + after
        if after:
            self._planner.forget_chip()
        return operations

    def _orient(self, settings: Settings) -> None:
        """The new planner writes all of RAM, which the sheets ask for after a change of MX."""
        self._orientation = settings.rotation, settings.mirror
        self._compositor = Compositor(self._panel, *self._orientation)
        self._planner = Planner(self._compositor.layout, self.traits)
        self._pixels = None

    def _wanted_modes(self, settings: Settings) -> sequences.Modes:
        return sequences.Modes(
            contrast=settings.contrast,
            seg_reversed=self._compositor.seg_reversed,
            com_reversed=self._compositor.com_reversed,
            inverse=settings.invert,
            all_on=settings.all_on,
            start_line=self._planner.start_line,
            asleep=settings.asleep,
        )

    def _held_modes(self) -> sequences.Modes:
        # The planner moves the start line by itself.
        return replace(self._modes, start_line=self._planner.start_line)

    def _check_status(self, chip: int) -> Check:
        direction = self._modes.seg_reversed != self._panel._chip.status_d6_when_normal
        expected = _DIRECTION * direction | _OFF * self._modes.asleep
        return Check(
            self._planner.select(chip),
            0,
            lambda status: status[0] & (_DIRECTION | _OFF | _IN_RESET) == expected,
        )

    def _check_page(self, page: int) -> Check:
        expected = self._planner.contents(page)
        bits = 1 if page % PAGES == ICON_PAGE else 0xFF
        # The first byte read is a dummy.
        return Check(
            self._planner.seek(page),
            COLUMNS + 1,
            lambda read: bytes(byte & bits for byte in read[1:]) == expected,
        )

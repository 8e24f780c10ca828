"""Runs an app on the emulator in virtual time, and shows what the glass shows."""

import contextlib
import itertools
from collections.abc import AsyncIterator, Iterable, Iterator
from typing import Any, Unpack

from monogfx.app import App
from monogfx.app.lifetime import Lifetime
from monogfx.bitmap import Bitmap
from monogfx.config.options import Device, DisplayOptions, choose
from monogfx.errors import ArgumentError
from monogfx.files import PathLike
from monogfx.hal.emulator import Emulator
from monogfx.keys import KeyEvent
from monogfx.session.session import Session
from monogfx.testing.clock import Clock, virtual_time
from monogfx.testing.script import parse_script
from monogfx.viewers.picture import save_screenshot


class Driver:
    """Presses keys and reads the screen. `drive` makes one.

    `emulator` is the controller. `errors` lists what the app's callbacks, tasks and widgets have
    raised. `bytes_sent` is the traffic of the last `press`, `wait` or `settle`, which includes
    the repaint of whatever was assigned just before it.
    """

    def __init__(self, app: App, session: Session, emulator: Emulator, clock: Clock) -> None:
        self.emulator = emulator
        self.errors: list[Exception] = []
        self.bytes_sent = 0
        self._app = app
        self._session = session
        self._clock = clock
        self._counted = 0
        session.keys.any_key = True
        session.on_error = self.errors.append

    async def press(self, *keys: str | KeyEvent) -> None:
        """Press keys such as `"down"` or `"hold:ok"`. The app settles before and after each."""
        # What a step comes to depends on the bindings at that moment.
        scripts: list[Iterable[Any]] = []
        for are_words, group in itertools.groupby(keys, lambda key: isinstance(key, str)):
            if are_words:
                scripts.append(parse_script(" ".join(map(str, group)), self._session.keys))
            else:
                scripts.append(list(group))
        await self._clock.settle()
        for step in itertools.chain.from_iterable(scripts):
            if not isinstance(step, KeyEvent):
                await self._clock.advance(step)
            elif (run := Lifetime.of(self._app).run) is not None and not run.ended.is_set():
                self._app.press(step)
                await self._clock.settle()
        self._count()

    async def wait(self, seconds: float) -> None:
        """Let time pass: at once, unless a thread or subprocess is running."""
        await self._clock.advance(seconds)
        self._count()

    async def settle(self) -> None:
        """Return once the frame is sent and every task waits for a key or a timer."""
        await self.press()

    @contextlib.contextmanager
    def budget(self, most_bytes: int) -> Iterator[None]:
        """Fail the test if the block sends more than this many bytes, commands included."""
        before = self.emulator.bytes_written
        yield
        if (sent := self.emulator.bytes_written - before) > most_bytes:
            raise AssertionError(f"{sent} bytes were sent, and the budget is {most_bytes}")

    def bitmap(self) -> Bitmap:
        """What the emulated glass shows, turned to read upright. A driven pixel is set."""
        return self._session.picture()

    def glass(self) -> str:
        """`bitmap` as text art of `#` and `.`."""
        return self.bitmap().to_text()

    def text(self) -> str:
        """The strings on screen, from the top down. Those side by side share a line."""
        return self._session.text()

    def redrawn(self) -> Bitmap:
        """The screen drawn from scratch. If the glass differs, a widget has missed a repaint."""
        picture = self._session.drawn_anew().to_bitmap()
        display = self._app.display
        picture = picture.mirrored() if display.mirror else picture
        return picture.inverted() if display.invert else picture

    def screenshot(self, path: PathLike) -> None:
        """Save the glass as `.png`, `.pbm` or `.txt`."""
        save_screenshot(path, self.bitmap(), self.emulator.panel)

    def _count(self) -> None:
        total = self.emulator.bytes_written
        self.bytes_sent, self._counted = total - self._counted, total


@contextlib.asynccontextmanager
async def drive(
    app: App, device: Device = "emulator", **options: Unpack[DisplayOptions]
) -> AsyncIterator[Driver]:
    """Run `app` on the emulator for the length of the block. Options are `open_display`'s.

    The environment and monogfx.toml are left out, so a test is the same on every machine, and
    there is no frame-rate cap.
    """
    choice = choose(device, {**options, "max_fps": 0}, alone=True)
    if choice.emulator is None:
        raise ArgumentError(f"drive runs on the emulator, not on {device!r}; leave the device out")
    async with virtual_time() as clock:
        session = Session(choice, options)
        driver = Driver(app, session, choice.emulator, clock)
        async with Lifetime.of(app).open(session, None):
            await driver.settle()
            yield driver

"""Decides when the bus is used, and by whom."""

import contextlib
import math
import time
from collections.abc import Callable
from typing import Any

import anyio

from monogfx.display.alarm import Alarm
from monogfx.display.driver import Driver
from monogfx.display.link import Lamp, Link, Step, log, reason
from monogfx.display.scene import Scene
from monogfx.display.upkeep import Upkeep
from monogfx.display.worker import Loop, Worker, wait_through_cancellation
from monogfx.errors import DeviceError, MonogfxError
from monogfx.hal.bus import Operation, Traits
from monogfx.tasks import background

_FIRST_RETRY = 0.1
_LAST_RETRY = 2.0
# Real seconds for which frames may follow each other without a turn of the event loop. It has
# to be real time: a virtual clock stands still in just such a loop.
_TIME_SLICE = 0.002
# A frame that is early by no more than this share of the period goes at once, and the next one
# no sooner for it. Otherwise a program that runs at the cap would pay for two wake-ups a frame.
_GRACE = 1 / 8


class Scheduler:
    """Lives from one opening of a display to its closing.

    The bus has one owner at a time, for one turn. That is the caller of `flush` where the bus is
    free, since waking another task costs more than a frame does, and otherwise the task in `run`.
    Every frame carries all that is pending, so it does not matter who sends it.
    """

    def __init__(
        self,
        scene: Scene,
        driver: Driver,
        link: Link,
        lamp: Lamp | None,
        *,
        reinit_every: float,
        frame_time: float,
        on_connection: Callable[[], None],
    ) -> None:
        self._scene, self._driver, self._link, self._lamp = scene, driver, link, lamp
        self._reinit_every, self._frame_time = reinit_every, frame_time
        self._on_connection = on_connection
        self.loop = Loop()
        self._worker = Worker(self.loop)
        self._upkeep: Upkeep
        self.connected = False
        self.upsets = 0
        self._pending = self._nudged = self._busy = self._closing = self._upset_counted = False
        # Frames begun, and frames that are over.
        self._begun = self._ended = 0
        self._next_frame = self._retry_at = self._yield_by = -math.inf
        self._held = False
        self._retry_delay = _FIRST_RETRY
        self._alarm = Alarm(self.loop)
        self._wants_bus = False
        self._turn_over: anyio.Event | None = None

    async def open(self) -> None:
        """Power the chip up. RAM and display on wait for the first frame, to spare a blank one."""
        await self._connect()
        if not self._link.is_open:
            error = self._link.error
            if isinstance(error, MonogfxError):
                raise error
            raise DeviceError(
                f"the display cannot be opened ({error and reason(error)}); "
                "check its wiring, or run `monogfx doctor`"
            ) from error
        self.connected = True
        if self._lamp is not None:
            await self._worker.run(self._lamp.open)

    def request(self) -> None:
        """Ask for a frame, from any thread."""
        self._pending = True
        if not self._nudged:
            self._nudged = True
            self.loop.call_soon(self._nudge)

    async def flush(self, changed: bool = False) -> None:
        """Return once all that is pending is on the wire, or cannot get there."""
        if changed or not self._begun:
            self._pending = True
        if (
            self._pending
            and self.connected
            and not (self._busy or self._closing)
            and (not self._frame_time or self._frame_at(now := self.loop.time()) <= now)
        ):
            await self._turn()
        else:
            frame = self._begun + self._pending
            if self._pending:
                self._alarm.ring()
            while self._ended < frame and self.connected:
                await self._end_of_turn().wait()
        if time.monotonic() > self._yield_by:
            await self._yield()

    async def run(self) -> None:
        """Send what no caller sends, and sleep between."""
        async with background() as tasks:
            tasks.start_soon(self._alarm.keep_time, name="monogfx timer")
            await self._serve()

    async def close(self, *, keep: bool) -> None:
        """Shut down, once `run` has ended. No cancellation and no error skips a step."""
        self._closing = True
        # The steps run last to first.
        with anyio.CancelScope(shield=True):
            async with contextlib.AsyncExitStack() as steps:
                steps.callback(self._finish)
                steps.push_async_callback(self._close_link, keep)
                if (lamp := self._lamp) is not None and (self.connected or self._begun):
                    if keep:
                        steps.push_async_callback(self._worker.run, lamp.close, True)
                    else:
                        steps.push_async_callback(self._worker.run, lamp.switch_off)
                steps.push_async_callback(self._last_frame, keep)
                if self._busy:
                    await wait_through_cancellation(self._end_of_turn())

    async def _serve(self) -> None:
        while True:
            now = self.loop.time()
            if self.connected:
                frame_at = self._frame_at(now) if self._pending else math.inf
                due = min(frame_at, self._upkeep.due(now))
            else:
                due = frame_at = self._retry_at
            if due > now:
                await self._sleep(due)
            elif self._busy:
                self._wants_bus = True
                await self._sleep(math.inf)
            else:
                await self._turn(frame=frame_at <= now or self._driver.is_dark)
                if time.monotonic() > self._yield_by:
                    await self._yield()

    def _frame_at(self, now: float) -> float:
        """When the pending frame may go. One that has had to wait is held to its time."""
        self._held = self._held or now < self._next_frame - _GRACE * self._frame_time
        return self._next_frame if self._held else now

    async def _turn(self, frame: bool = True) -> None:
        """Own the bus for one transfer: a frame, upkeep or both."""
        link, driver = self._link, self._driver
        self._busy = True
        try:
            if not link.is_open:
                self._pending = True
                await self._connect()
                if not link.is_open:
                    return
            operations = []
            if frame:
                self._pending = False
                self._begun += 1
                if self._frame_time:
                    self._held = False
                    self._next_frame = max(self.loop.time(), self._next_frame) + self._frame_time
                settings = self._scene.settings
                operations = driver.frame(self._scene.render(settings), settings)
            if self._upkeep.active:
                await self._call(link.carry_out, [operations, *self._upkeep_steps(frame)])
            elif operations:
                if link.blocking:
                    await self._call(link.send, operations)
                else:
                    link.send(operations)
            lamp = self._lamp
            if lamp is not None and link.is_open and lamp.level != driver.light:
                await self._worker.run(lamp.set, driver.light)
        finally:
            self._busy = False
            self._ended = self._begun
            if link.found_upset:
                self._count_upset()
            if not (self.connected and link.is_open):
                self._note_connection()
            if self._wants_bus:
                self._wants_bus = False
                self._alarm.ring()
            if self._turn_over is not None:
                self._wake_waiters()

    async def _call(self, function: Callable[..., None], *arguments: Any) -> None:
        if self._link.blocking:
            await self._worker.run(function, *arguments)
            self._yield_by = time.monotonic() + _TIME_SLICE
        else:
            function(*arguments)

    async def _connect(self) -> None:
        driver, settings, now = self._driver, self._scene.settings, self.loop.time()

        def start(traits: Traits) -> list[Operation]:
            self._upkeep = Upkeep(self._reinit_every, driver.pages, traits, now)
            return driver.start(settings, traits)

        if self._lamp is not None:
            self._lamp.level = None
        await self._call(self._link.connect, start)

    def _upkeep_steps(self, with_frame: bool) -> list[Step]:
        pages = self._upkeep.take(self.loop.time(), with_frame=with_frame)
        if 0 in pages:
            self._upset_counted = False
            if self._lamp is not None and self._lamp.failing:
                self._lamp.level = None
        return self._driver.upkeep(pages)

    def _count_upset(self) -> None:
        self._link.found_upset = False
        if not self._upset_counted:
            self._upset_counted = True
            self.upsets += 1
            log.info("the controller's registers or RAM had been upset, and are being restored")

    def _note_connection(self) -> None:
        was, self.connected = self.connected, self._link.is_open
        if self.connected:
            self._retry_delay = _FIRST_RETRY
            log.info("the display is back")
        else:
            self._retry_at = self.loop.time() + self._retry_delay
            self._retry_delay = min(2 * self._retry_delay, _LAST_RETRY)
            self._alarm.ring()
            if was and (error := self._link.error):
                log.warning("the display is lost, and is tried until it is back: %s", reason(error))
        if was != self.connected:
            self._on_connection()

    async def _last_frame(self, keep: bool) -> None:
        if self._begun and not self.connected:
            # One more try, for the sake of the newest frame and of a proper power-off.
            await self._turn()
        elif self.connected and (self._pending or (keep and self._driver.is_dark)):
            await self._turn()

    async def _close_link(self, keep: bool) -> None:
        link = self._link
        if link.is_open:
            link.error = None
            await self._call(link.close, [] if keep else self._driver.power_off(), keep)
            if link.error is not None:
                log.warning("the display could not be switched off: %s", reason(link.error))

    def _finish(self) -> None:
        self.connected = False
        self._wake_waiters()
        self._worker.stop()

    def _nudge(self) -> None:
        self._nudged = False
        # Often a caller of `flush` has sent the frame by now.
        if self._pending and self.connected:
            self._alarm.ring()

    async def _sleep(self, deadline: float) -> None:
        await self._alarm.sleep(deadline)
        self._yield_by = time.monotonic() + _TIME_SLICE

    async def _yield(self) -> None:
        await self.loop.checkpoint()
        self._yield_by = time.monotonic() + _TIME_SLICE

    def _end_of_turn(self) -> anyio.Event:
        if self._turn_over is None:
            self._turn_over = self.loop.new_event()
        return self._turn_over

    def _wake_waiters(self) -> None:
        if self._turn_over is not None:
            self._turn_over.set()
            self._turn_over = None

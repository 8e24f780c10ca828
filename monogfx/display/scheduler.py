"""Decides what is sent to a display, and when.

How it works
------------
There are three kinds of work:

- A **frame** is due when something has changed (`request`) and the frame-rate cap allows it.
  It is drawn only then, so it carries all the changes so far, and none queue up.
- **Upkeep** is the self-repair, which sends the modes and all of RAM again once a period. It
  goes in slices when the bus is free, or along with frames when it never is.
- A **reconnection** is due after a failure, first in 0.1 s and at last every 2 s. It powers the
  chip up and is followed by a whole frame. The display is `connected` again if that succeeds.

`advance` starts one transfer for whatever is due, unless the last one is still running. It never
waits, and it runs on the event loop only, so there are no locks. The task in `run` calls it and
then sleeps until the next work is due. `flush` calls it too, which saves a switch to that task.

A transport that blocks gets its transfers on a worker thread, so the loop never waits for the
bus. The thread wakes the loop afterwards only if the transfer failed or somebody is waiting for
it. Otherwise the next `advance` finds it done, and a frame costs the loop a single wake-up.

`close` sends the last frame, switches the light off, powers down and releases the hardware. No
cancellation or error skips a step. It gives up on hardware that is stuck.
"""

import contextlib
import math
from collections.abc import Callable
from typing import Any

import anyio
import anyio.lowlevel

from monogfx.display.content import Content
from monogfx.display.link import Connection, DisplayDriver, Light, Step, log, reason
from monogfx.display.loop import Alarm, Loop
from monogfx.display.upkeep import Upkeep
from monogfx.display.worker import Job, Worker
from monogfx.errors import DeviceError, MonogfxError
from monogfx.hal.bus import Operation, Traits

_FIRST_RETRY = 0.1
_LAST_RETRY = 2.0
# A frame that is early by at most this share of the period goes at once, and the next one no
# sooner for it. Otherwise a program that runs at the cap would pay for two wake-ups a frame.
_GRACE = 1 / 8


class Scheduler:
    """Serves one opening of a display. `frame_time` is the least seconds a frame, or 0."""

    def __init__(
        self,
        content: Content,
        driver: DisplayDriver,
        connection: Connection,
        light: Light | None,
        *,
        reinit_every: float,
        frame_time: float,
        on_connection: Callable[[], None],
    ) -> None:
        self._content, self._driver = content, driver
        self._connection, self._light = connection, light
        self._reinit_every, self._frame_time = reinit_every, frame_time
        self._on_connection = on_connection
        self.loop = Loop()
        self._worker = Worker(self.loop)
        self._alarm = Alarm(self.loop)
        self._upkeep: Upkeep
        self.connected = False
        self.upsets = 0
        self._upset_counted = False
        self._pending = False
        self._frames_begun = self._frames_ended = 0
        self._next_frame = self._retry_at = -math.inf
        # Whether the pending frame was too early for `_GRACE`, and so waits for its exact time.
        self._held = False
        self._retry_delay = _FIRST_RETRY
        # The transfer on the worker thread, until its result has been looked at.
        self._job: Job | None = None
        # Set while closing, and inside `advance`, whose callbacks could call it again.
        self._locked = False
        # What callers of `flush` wait for, if there are any.
        self._progress: anyio.Event | None = None

    async def open(self) -> None:
        """Power the chip up. RAM and "display on" wait for the first frame, to save a blank one."""
        self._connect()
        if self._job is not None:
            await self._worker.wait(self._job)
            self._end_transfer()
        if not self._connection.is_open:
            error = self._connection.error
            if isinstance(error, MonogfxError):
                raise error
            raise DeviceError(
                f"the display cannot be opened ({error and reason(error)}); "
                "check its wiring, or run `monogfx doctor`"
            ) from error
        if self._light is not None:
            await self._worker.run(self._light.open)
        self.connected = True

    def request(self) -> None:
        """Ask for a frame. Any thread may call this."""
        if not self._pending:
            self._pending = True
            self._alarm.ring()

    async def flush(self, changed: bool = False) -> None:
        """Return once all that is pending has been sent, or cannot be."""
        if changed or not self._frames_begun:
            self._pending = True
        frame = self._frames_begun + self._pending
        if self.connected:
            self.advance()
        if self._pending:
            self._alarm.ring()
        if self._frames_ended >= frame or not self.connected:
            await anyio.lowlevel.checkpoint()
        while self._frames_ended < frame and self.connected:
            progress = self._progress = self._progress or self.loop.new_event()
            if self._locked or self._job is None or self._await_job(self._job):
                await progress.wait()
            self.advance()

    async def run(self) -> None:
        """Do the work as it comes due, until cancelled."""
        try:
            while True:
                self.advance()
                due = self._due(now := self.loop.time())
                if due > now:
                    await self._alarm.sleep(due)
                elif self._job is not None and self._await_job(self._job):
                    await self._alarm.sleep(math.inf)
                else:
                    await anyio.lowlevel.checkpoint()
        finally:
            # Code that cleans up may still flush, and nobody is left to wake it at the right time.
            self._frame_time, self._next_frame = 0.0, -math.inf
            self._alarm.clear()
            self._wake_flushers()

    def advance(self) -> None:
        """Start a transfer, if work is due and the bus is free."""
        if self._locked or (self._job is not None and not self._job.done):
            return
        self._locked = True
        try:
            if self._job is not None:
                self._end_transfer()
            now = self.loop.time()
            if not self.connected:
                if self._connection.is_open:
                    self._send(now, with_frame=True)
                elif self._retry_at <= now:
                    self._connect()
            elif self._pending and self._frame_at(now) <= now:
                self._send(now, with_frame=True)
            elif self._upkeep.due(now) <= now:
                self._send(now, with_frame=self._driver.is_dark)
        finally:
            self._locked = False

    async def close(self, *, keep: bool) -> None:
        """Shut down, once `run` has ended. With `keep`, the picture and the light stay on."""
        self._locked = True
        # The steps run from last to first.
        async with contextlib.AsyncExitStack() as steps:
            steps.callback(self._worker.stop)
            steps.callback(self._wake_flushers)
            steps.callback(setattr, self, "connected", False)
            power_off = None if keep else self._driver.power_off
            steps.push_async_callback(self._close_part, self._connection, power_off)
            if self._light is not None:
                steps.push_async_callback(self._close_part, self._light, keep)
            await self._send_last_frame(keep)

    def _due(self, now: float) -> float:
        if not self.connected:
            return self._retry_at
        upkeep = self._upkeep.due(now)
        return min(self._frame_at(now), upkeep) if self._pending else upkeep

    def _frame_at(self, now: float) -> float:
        self._held = self._held or now < self._next_frame - _GRACE * self._frame_time
        return self._next_frame if self._held else now

    def _connect(self) -> None:
        driver, settings, now = self._driver, self._content.settings, self.loop.time()

        def start(traits: Traits) -> list[Operation]:
            self._upkeep = Upkeep(self._reinit_every, driver.pages, traits, now, driver.page_bytes)
            return driver.start(settings, traits)

        if self._light is not None:
            self._light.level = None
        if self._connection.blocking:
            self._start_job(self._connection.open, start)
        else:
            self._connection.open(start)
            self._end_transfer()

    def _send(self, now: float, *, with_frame: bool) -> None:
        driver, light = self._driver, self._light
        steps: list[Step] = []
        try:
            if with_frame:
                self._pending = self._held = False
                self._frames_begun += 1
                self._next_frame = max(now, self._next_frame) + self._frame_time
                settings = self._content.settings
                if operations := driver.frame(self._content.render(settings), settings):
                    steps.append(operations)
            if self._upkeep.active:
                steps += self._upkeep_steps(now, with_frame)
            if not self._connection.blocking:
                self._connection.send(steps)
                steps = []
            level = None if light is None or light.level == driver.light else driver.light
            if steps or level is not None:
                self._start_job(self._transfer, steps, level)
        finally:
            if self._job is None:
                self._end_transfer()

    def _transfer(self, steps: list[Step], level: float | None) -> bool:
        """Runs on the worker thread. Returns whether the loop has to hear of the result now."""
        connection = self._connection
        connection.send(steps)
        # After `close` has given up on this transfer, the light must stay off.
        if level is not None and self._light and connection.is_open and not self._worker.stuck:
            self._light.set(level)
        return connection.found_upset or not connection.is_open

    def _start_job(self, function: Callable[..., object], *arguments: Any) -> None:
        job = self._job = Job(function, *arguments)
        job.on_done, job.awaited = self._wake_all, self._progress is not None
        self._worker.start(job)

    def _await_job(self, job: Job) -> bool:
        """Ask to be woken when the job is done. Returns False if it is done already."""
        job.awaited = True
        return not job.done

    def _end_transfer(self) -> None:
        connection, job, self._job = self._connection, self._job, None
        had_frame, self._frames_ended = self._frames_ended < self._frames_begun, self._frames_begun
        if connection.found_upset:
            self._count_upset()
        if not connection.is_open or (had_frame and not self.connected):
            self._note_connection()
        if self._progress is not None:
            self._wake_flushers()
        if job is not None and job.error is not None:
            job.raise_error()

    def _upkeep_steps(self, now: float, with_frame: bool) -> list[Step]:
        pages = self._upkeep.take(now, with_frame=with_frame)
        if 0 in pages:
            self._upset_counted = False
            if self._light is not None and self._light.failing:
                self._light.level = None
        return self._driver.upkeep(pages)

    def _count_upset(self) -> None:
        self._connection.found_upset = False
        if not self._upset_counted:
            self._upset_counted = True
            self.upsets += 1
            log.info("the controller's registers or RAM had been upset, and are being restored")

    def _note_connection(self) -> None:
        was, self.connected = self.connected, self._connection.is_open
        if self.connected:
            self._retry_delay = _FIRST_RETRY
            log.info("the display is back")
        else:
            self._retry_at = self.loop.time() + self._retry_delay
            self._retry_delay = min(2 * self._retry_delay, _LAST_RETRY)
            if was and (error := self._connection.error):
                log.warning("the display is lost, and is tried until it is back: %s", reason(error))
        self._alarm.ring()
        if was != self.connected:
            self._on_connection()

    def _wake_all(self) -> None:
        self._alarm.ring()
        self._wake_flushers()

    def _wake_flushers(self) -> None:
        if self._progress is not None:
            self._progress.set()
            self._progress = None

    async def _send_last_frame(self, keep: bool) -> None:
        if not await self._finish_transfer() or not (self.connected or self._frames_begun):
            return
        if not self._connection.is_open:
            # One more try, for the newest frame and a proper power-off.
            self._connect()
            if not await self._finish_transfer() or not self._connection.is_open:
                return
        if self._pending or not self.connected or (keep and self._driver.is_dark):
            self._send(self.loop.time(), with_frame=True)
            await self._finish_transfer()

    async def _finish_transfer(self) -> bool:
        """Wait for the worker, whatever cancels us. Returns False if it is stuck."""
        await self._worker.finish()
        if self._job is not None and self._job.done:
            self._end_transfer()
        return not self._worker.stuck

    async def _close_part(self, part: Connection | Light, how: Any) -> None:
        if part is self._connection and not self._connection.blocking:
            return part.close(how)
        # What is stuck is closed if it ever returns. The other part does not wait for that.
        stuck_part = self._light if self._light and self._light.busy else self._connection
        spare = self._worker.stuck and part is not stuck_part
        worker = Worker(self.loop) if spare else self._worker
        job = worker.start(Job(part.close, how))
        await worker.finish()
        if spare:
            worker.stop()
        return job.raise_error()

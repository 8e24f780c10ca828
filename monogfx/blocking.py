"""Drawing from plain scripts. An event loop in a thread of its own looks after the display."""

from __future__ import annotations

import concurrent.futures
import contextlib
import signal
import threading
from collections.abc import Awaitable, Callable, Iterator
from typing import Any, Generic, TypeVar, Unpack

import anyio
from anyio.from_thread import BlockingPortal

from monogfx.extras import explain_missing_blas

with explain_missing_blas():
    from monogfx.bitmap import Bitmap
    from monogfx.config.options import Device, DisplayOptions
    from monogfx.display import Display
    from monogfx.display.display import state_of
    from monogfx.display.state import DisplayState
    from monogfx.errors import MonogfxError
    from monogfx.geometry import Size
    from monogfx.graphics import Canvas
    from monogfx.hal.panel import Panel
    from monogfx.session import session
    from monogfx.session.signals import end_process_soon, handling, is_handled_by

__all__ = ["BlockingDisplay", "open_display"]

T = TypeVar("T")


class _Forwarded(Generic[T]):
    """Reads and assigns the `Display`'s property of the same name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name
        self.__doc__ = getattr(Display, name).__doc__

    def __get__(self, blocking: BlockingDisplay, owner: type | None = None) -> T:
        value: T = self if blocking is None else getattr(blocking._host.display, self._name)
        return value

    def __set__(self, blocking: BlockingDisplay, value: T) -> None:
        setattr(blocking._host.display, self._name, value)


class BlockingDisplay:
    """A `Display` without `async` and `await`, for any number of threads. See `open_display`."""

    __slots__ = ("_host",)

    panel = _Forwarded[Panel]()
    size = _Forwarded[Size]()
    width = _Forwarded[int]()
    height = _Forwarded[int]()
    negative = _Forwarded[bool]()
    connected = _Forwarded[bool]()
    upsets = _Forwarded[int]()
    has_backlight = _Forwarded[bool]()
    rotation = _Forwarded[int]()
    mirror = _Forwarded[bool]()
    invert = _Forwarded[bool]()
    contrast = _Forwarded[int]()
    asleep = _Forwarded[bool]()
    all_on = _Forwarded[bool]()
    backlight = _Forwarded[float]()

    def __init__(self, host: _DisplayThread) -> None:
        self._host = host

    @contextlib.contextmanager
    def frame(self) -> Iterator[Canvas]:
        """A clear canvas, shown as by `show` when the block ends without an exception."""
        state = state_behind(self)
        canvas = state.content.new_canvas()
        yield canvas
        self._host.call(state.flush, canvas.to_bitmap())

    def show(self, bitmap: Bitmap) -> None:
        """Show a picture of the display's size, and `flush`."""
        self._host.call(self._host.display.show, bitmap)

    def flush(self) -> None:
        """Return once all that is pending is on the wire, or at once while disconnected."""
        self._host.call(self._host.display.flush)


def state_behind(display: BlockingDisplay) -> DisplayState:
    """The workings of a blocking display, for the package's own modules."""
    return state_of(display._host.display)


def call_at_signal(display: BlockingDisplay, function: Callable[[int], None]) -> None:
    """Have SIGTERM and SIGHUP call `function` with their number, before they raise `SystemExit`."""
    display._host.at_signal = function


class _DisplayThread:
    """The thread that holds the display open."""

    display: Display

    def __init__(self, device: Device | None, options: DisplayOptions) -> None:
        self._thread = threading.Thread(
            target=self._run, args=(device, options), name="monogfx display", daemon=True
        )
        self._portal: BlockingPortal | None = None
        self._started = threading.Event()
        self._ended = threading.Event()
        self._stopping = False
        # Why the display closed by itself, such as `q` in the terminal, until the script is told.
        self._outcome: BaseException | None = None
        self._signalled = False
        self.at_signal: Callable[[int], None] = lambda number: None

    def start(self) -> None:
        self._thread.start()
        self._started.wait()
        self._raise_outcome()

    def call(self, function: Callable[..., Awaitable[None]], *arguments: Any) -> None:
        try:
            assert self._portal is not None
            future = self._portal.start_task_soon(function, *arguments)
        except RuntimeError:
            pass
        else:
            with contextlib.suppress(concurrent.futures.CancelledError):
                return future.result()
        self._ended.wait()
        if not self._stopping and self._outcome is not None:
            raise self._outcome
        raise MonogfxError("the display is not open; use it inside its `with` block")

    def stop(self) -> None:
        """Shut down. Ctrl-C or a signal is raised only once that is done."""
        self._stopping = True
        interruption: BaseException | None = None
        while self._thread.ident is not None and not self._ended.is_set():
            try:
                self._started.wait()
                if self._portal is not None:
                    with contextlib.suppress(RuntimeError, concurrent.futures.CancelledError):
                        # This cancels the calls of other threads, which a stuck bus never ends.
                        self._portal.call(self._portal.stop, True)
                self._ended.wait()
            except (KeyboardInterrupt, SystemExit) as error:
                interruption = error
        if self._thread.ident is not None:
            self._thread.join()
        self._raise_outcome()
        if interruption is not None:
            raise interruption

    def on_signal(self, number: int) -> None:
        """Unwind the script as Ctrl-C does. We also signal ourselves, to raise `_outcome`."""
        if self._outcome is None:
            if self._signalled:
                end_process_soon(number)
            self._signalled = True
            self.at_signal(number)
            raise SystemExit(128 + number)
        if not self._stopping:
            self._raise_outcome()

    def _raise_outcome(self) -> None:
        outcome, self._outcome = self._outcome, None
        if outcome is not None:
            raise outcome

    def _run(self, device: Device | None, options: DisplayOptions) -> None:
        try:
            anyio.run(self._serve, device, options)
        except BaseException as error:
            self._outcome = error
            ours = is_handled_by(signal.SIGTERM, self.on_signal)
            if ours and self._started.is_set() and not self._stopping:
                # The script may be asleep for long, and only a signal wakes it.
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
        finally:
            self._ended.set()
            self._started.set()

    async def _serve(self, device: Device | None, options: DisplayOptions) -> None:
        async with (
            session.open_display(device, **options) as self.display,
            BlockingPortal() as self._portal,
        ):
            self._started.set()
            await self._portal.sleep_until_stopped()


@contextlib.contextmanager
def open_display(
    device: Device | None = None, **options: Unpack[DisplayOptions]
) -> Iterator[BlockingDisplay]:
    """`monogfx.open_display` for plain scripts, with the same arguments.

    Self-repair goes on while the script sleeps. The display is shut down however the block ends.
    On the main thread, SIGTERM and `q` in the terminal raise `SystemExit`. A second SIGTERM ends
    the process within 2 s.
    """
    host = _DisplayThread(device, options)
    with handling(host.on_signal, sigint=False):
        try:
            host.start()
            yield BlockingDisplay(host)
        finally:
            host.stop()

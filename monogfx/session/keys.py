"""Opens a session's inputs, and passes their keys and those of the viewers to the app."""

import contextlib
import math
from collections.abc import AsyncIterator, Callable, Iterator, Sequence

import anyio

from monogfx.display import Display
from monogfx.display.worker import opened
from monogfx.hal.bus import Input
from monogfx.hal.inputs.retry import RetryingInput
from monogfx.hal.inputs.sink import Emit, KeySink, new_pushes, without_releases
from monogfx.keys import ARROWS, BUTTONS, Key, KeyEvent, KeyWants, NoWants, Stroke
from monogfx.logs import get_logger
from monogfx.tasks import background

_log = get_logger("monogfx.input")
_RESTART_SECONDS = 1.0


class KeyRouter:
    """Takes the keys of all inputs and viewers, and gives them to the app that is listening.

    With `turn_keys`, the arrows of the inputs follow the display's rotation and mirror.
    It is also the `KeyWants` of the listening app. Set `any_key` before an app listens if a
    viewer, a script or a test is there, since those can send every key.
    """

    def __init__(self, inputs: Sequence[Input], display: Display, *, turn_keys: bool) -> None:
        self._inputs = inputs
        self._display = display
        self._turn_keys = turn_keys
        self.any_key = False
        self._wants: KeyWants = NoWants()
        self._sinks: list[KeySink] = []
        self._on_key: Callable[[KeyEvent], None] | None = None
        # What ends the listening app, for `q` in the terminal. None while no app listens.
        self.on_quit: Callable[[], None] | None = None

    @contextlib.contextmanager
    def sent_to(
        self,
        on_key: Callable[[KeyEvent], None],
        *,
        on_quit: Callable[[], None],
        wants: KeyWants | None = None,
    ) -> Iterator["KeyRouter"]:
        """Give the keys to an app, for the length of the block.

        Buttons that are still down when the block ends are released first. Without `wants` the
        app has no bindings, and gets no releases.
        """
        self._on_key = on_key if wants else without_releases(on_key)
        self.on_quit, self._wants = on_quit, wants or NoWants()
        try:
            yield self
        finally:
            try:
                for sink in list(self._sinks):
                    sink.release_all()
            finally:
                self._on_key = self.on_quit = None
                self._wants = NoWants()

    @property
    def typing(self) -> bool:
        """Whether the app is editing a text field."""
        return self._wants.typing

    def binds(self, key: Key, stroke: Stroke, /) -> bool:
        """Whether the app has a binding for that stroke right now."""
        return self._wants.binds(key, stroke)

    def can_send(self, key: Key, stroke: Stroke) -> bool:
        """False only if no input or viewer of this session can ever send that stroke."""
        if stroke in (Stroke.HOLD, Stroke.RELEASE) and key not in BUTTONS:
            return False
        # The picture may be turned later, and then any arrow can become this one.
        keys = ARROWS if self._turn_keys and key in ARROWS else (key,)
        return self.any_key or any(
            not isinstance(source, RetryingInput)
            or not set(keys).isdisjoint(source.sendable_keys())
            for source in self._inputs
        )

    @contextlib.contextmanager
    def viewer_sink(self) -> Iterator[KeySink]:
        """The way for the keys of one terminal or browser. What is down at the end is released."""
        with self._kept(KeySink(self.press, self)) as sink:
            yield sink

    def press(self, event: KeyEvent) -> None:
        """Pass a key on. It is dropped while no app listens."""
        if on_key := self._on_key:
            on_key(event)

    @contextlib.asynccontextmanager
    async def inputs_open(self) -> AsyncIterator[None]:
        """Open the inputs. Each that was opened is closed, however the block ends."""
        async with contextlib.AsyncExitStack() as stack:
            for source in self._inputs:
                await stack.enter_async_context(opened(source.open, source.close))
            yield

    @contextlib.asynccontextmanager
    async def reading(self) -> AsyncIterator[None]:
        """Read the open inputs, for the length of the block."""
        pushes = new_pushes()
        with contextlib.ExitStack() as stack:
            async with background() as readers:
                for source in self._inputs:
                    sink = KeySink(self.press, self, turn=self._turn, pushes=pushes)
                    stack.enter_context(self._kept(sink))
                    built_in = isinstance(source, RetryingInput)
                    readers.start_soon(_read, source, sink if built_in else sink.forward)
                yield

    @contextlib.contextmanager
    def _kept(self, sink: KeySink) -> Iterator[KeySink]:
        self._sinks.append(sink)
        try:
            yield sink
        finally:
            self._sinks.remove(sink)
            sink.release_all()

    def _turn(self, key: Key) -> Key:
        """The direction in the picture that an arrow beside the glass points in."""
        if not self._turn_keys or key not in ARROWS:
            return key
        # The picture is mirrored and then turned clockwise. This undoes both.
        quarters = ARROWS.index(key) - self._display.rotation // 90
        return ARROWS[(-quarters if self._display.mirror else quarters) % 4]


async def _read(source: Input, emit: Emit) -> None:
    """Run an input, and run it again if something that it awaits is cancelled.

    Under asyncio, that cancellation would otherwise end the whole app without a word.
    """
    warned = False
    while True:
        try:
            return await source.run(emit)
        except anyio.get_cancelled_exc_class():
            if anyio.current_effective_deadline() == -math.inf:
                raise
        # When asyncio cancels all of its tasks, the group is cancelled too and ends this wait.
        await anyio.sleep(_RESTART_SECONDS)
        if not warned:
            warned = True
            _log.warning("the input %s was cancelled, and is started again", type(source).__name__)

"""Opens a session's inputs, and passes their keys and those of the viewers to the app."""

import contextlib
from collections.abc import AsyncIterator, Callable, Iterator, Sequence

from monogfx.display import Display
from monogfx.display.worker import opened
from monogfx.hal.bus import Input
from monogfx.keys import KeyEvent
from monogfx.tasks import background


class KeyRouter:
    """Takes the keys of all inputs and viewers, and gives them to the app that is listening.

    With `turn_keys`, the arrows of the inputs follow the display's rotation.
    """

    def __init__(self, inputs: Sequence[Input], display: Display, *, turn_keys: bool) -> None:
        self._inputs = inputs
        self._display = display
        self._turn_keys = turn_keys
        self._on_key: Callable[[KeyEvent], None] | None = None
        # What ends the listening app, for `q` in the terminal. None while no app listens.
        self.on_quit: Callable[[], None] | None = None

    @contextlib.contextmanager
    def sent_to(
        self, on_key: Callable[[KeyEvent], None], *, on_quit: Callable[[], None]
    ) -> Iterator[None]:
        """Give the keys to an app, for the length of the block."""
        self._on_key, self.on_quit = on_key, on_quit
        try:
            yield
        finally:
            self._on_key = self.on_quit = None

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
        async with background() as readers:
            for source in self._inputs:
                readers.start_soon(source.run, self.press)
            yield

"""Plays the script of `--keys` on a display, in virtual time if nobody is watching."""

import contextlib
from collections.abc import AsyncIterator, Callable, Coroutine, Mapping
from typing import Any

from monogfx.cli.options import for_display
from monogfx.config.options import choose
from monogfx.keys import KeyEvent
from monogfx.session.session import Session
from monogfx.testing.clock import virtual_time
from monogfx.testing.script import parse_script
from monogfx.viewers.console import is_interactive

# Takes what presses a key, and what to call at the script's end.
Player = Callable[[Callable[[KeyEvent], None], Callable[[], None]], Coroutine[Any, Any, None]]


@contextlib.asynccontextmanager
async def scripted(
    options: Mapping[str, Any], *, real_time: bool = False
) -> AsyncIterator[tuple[Session, Player]]:
    """A session that is not open yet, and a function that plays the script once it is."""
    # A mistake in the script is refused before any hardware is touched.
    parse_script(options["keys"])
    given = for_display(options)
    choice = choose(options.get("device"), given)
    no_view = choice.kind == "emulator" or (choice.kind == "terminal" and not is_interactive())
    unseen = no_view and choice.address is None and not real_time
    if unseen:
        choice.settings["max_fps"] = None

    async def play(press: Callable[[KeyEvent], None], finish: Callable[[], None]) -> None:
        await clock.settle()
        for step in parse_script(options["keys"], session.keys):
            await session.display.flush()
            if isinstance(step, KeyEvent):
                press(step)
                await clock.settle()
            else:
                await clock.advance(step)
        finish()

    async with virtual_time(instant=unseen) as clock:
        session = Session(choice, given)
        session.advise = False
        session.keys.any_key = True
        yield session, play

"""Puts an app or a picture on the display that the command line names."""

import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from typing import TYPE_CHECKING, Any

import anyio

from monogfx.cli.options import for_display
from monogfx.config.options import choose
from monogfx.display import Display
from monogfx.errors import DeviceError
from monogfx.keys import KeyEvent
from monogfx.session.session import Session
from monogfx.session.signals import Stop
from monogfx.tasks import background
from monogfx.testing.clock import Clock, virtual_time
from monogfx.testing.script import Step, parse_script
from monogfx.viewers.console import is_interactive

if TYPE_CHECKING:
    from monogfx.app import App


def run_app(app: "App", options: Mapping[str, Any], *, has_clients: bool = False) -> None:
    """Run an app until it is stopped, or through the script of `--keys`.

    With `has_clients`, other programs connect to it. It then runs in real time, and goes on even
    if there is no terminal to watch it in.
    """

    async def play(script: list[Step]) -> None:
        async with (
            _scripted(options, real_time=has_clients) as (session, clock),
            app._open(session, Stop(owns_process=True)),
            background() as tasks,
        ):
            tasks.start_soon(_play, script, session, clock, app.press, app._running.ended.set)
            await app._running.ended.wait()

    async def serve() -> None:
        given = for_display(options)
        session = Session(choose(options.get("device"), given), given)
        session.one_frame = session.advise = False
        async with app._open(session, Stop(owns_process=True)):
            await app._running.ended.wait()

    if options.get("keys") is not None:
        anyio.run(play, parse_script(options["keys"]))
    elif has_clients:
        anyio.run(serve)
    else:
        app.run(options.get("device"), **for_display(options))


def show(draw: Callable[[Display], Awaitable[object]], options: Mapping[str, Any]) -> None:
    """Await `draw`, then exit and leave the picture on. `--keys wait:2` limits an animation."""
    options = {**options, "on_exit": options.get("on_exit") or "keep"}

    async def once() -> None:
        given = for_display(options)
        session = Session(choose(options.get("device"), given)._replace(inputs=()), given)
        async with session.running(Stop(owns_process=True)):
            await draw(session.display)
            if session.needs_process:
                await anyio.sleep_forever()
            if not session.display.connected:
                raise DeviceError("the device failed before the picture was sent; run it again")

    async def play(script: list[Step]) -> None:
        async def start() -> None:
            await draw(session.display)

        async with (
            _scripted(options) as (session, clock),
            session.running(Stop(owns_process=True)),
            background() as tasks,
        ):
            tasks.start_soon(start)
            await _play(script, session, clock, lambda event: None, lambda: None)

    if options.get("keys") is None:
        anyio.run(once)
    else:
        anyio.run(play, parse_script(options["keys"]))


@contextlib.asynccontextmanager
async def _scripted(
    options: Mapping[str, Any], *, real_time: bool = False
) -> AsyncIterator[tuple[Session, Clock]]:
    given = for_display(options)
    choice = choose(options.get("device"), given)
    viewless = choice.kind == "emulator" or (choice.kind == "terminal" and not is_interactive())
    unseen = viewless and choice.address is None and not real_time
    if unseen:
        choice.settings["max_fps"] = None
    async with virtual_time(instant=unseen) as clock:
        session = Session(choice, given)
        session.advise = False
        yield session, clock


async def _play(
    script: list[Step],
    session: Session,
    clock: Clock,
    press: Callable[[KeyEvent], None],
    finish: Callable[[], None],
) -> None:
    await clock.settle()
    for step in script:
        await session.display.flush()
        if isinstance(step, KeyEvent):
            press(step)
            await clock.settle()
        else:
            await clock.advance(step)
    finish()

"""Puts an app or a picture on the display that the command line names."""

from collections.abc import Awaitable, Callable, Mapping
from typing import TYPE_CHECKING, Any

import anyio

from monogfx.cli.options import for_display
from monogfx.config.options import choose
from monogfx.display import Display
from monogfx.errors import DeviceError
from monogfx.session.session import Session
from monogfx.session.signals import Stop
from monogfx.tasks import background

if TYPE_CHECKING:
    from monogfx.app import App


def run_app(app: "App", options: Mapping[str, Any], *, has_clients: bool = False) -> None:
    """Run an app until it is stopped, or through the script of `--keys`.

    With `has_clients`, other programs connect to it. It then runs in real time, and goes on even
    if there is no terminal to watch it in.
    """
    from monogfx.app.lifetime import Lifetime

    async def play() -> None:
        from monogfx.cli.scripted import scripted

        async with (
            scripted(options, real_time=has_clients) as (session, play_keys),
            Lifetime.of(app).open(session, Stop(owns_process=True)) as run,
            background() as tasks,
        ):
            tasks.start_soon(play_keys, app.press, run.ended.set)
            await run.ended.wait()

    async def serve() -> None:
        given = for_display(options)
        session = Session(choose(options.get("device"), given), given)
        session.one_frame = session.advise = False
        async with Lifetime.of(app).open(session, Stop(owns_process=True)) as run:
            await run.ended.wait()

    if options.get("keys") is not None:
        anyio.run(play)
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

    async def play() -> None:
        from monogfx.cli.scripted import scripted

        async def start() -> None:
            await draw(session.display)

        async with (
            scripted(options) as (session, play_keys),
            session.running(Stop(owns_process=True)),
            background() as tasks,
        ):
            tasks.start_soon(start)
            await play_keys(lambda event: None, lambda: None)

    anyio.run(once if options.get("keys") is None else play)

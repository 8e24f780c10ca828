"""One open display, and a new app on it at every save."""

import contextlib
import re
import signal
import sys
import traceback
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import anyio

from monogfx.app import App
from monogfx.app.lifetime import Lifetime
from monogfx.app.settings import Settings
from monogfx.cli.loading import MODULE_NAME, UserCodeError, load_app
from monogfx.cli.options import for_display
from monogfx.cli.reload.place import Place, note_place, return_to
from monogfx.cli.reload.sources import Sources
from monogfx.config.options import choose
from monogfx.errors import ConfigError, MonogfxError, printable
from monogfx.session.session import Session
from monogfx.session.signals import Stop
from monogfx.tasks import background
from monogfx.viewers.terminal import print_frame
from monogfx.widgets import Screen, TextView
from monogfx.widgets.core.screen import ScreenNode

# Seconds for which a menu that is slow to fill may keep the old place waiting.
_RETURN_PATIENCE = 3.0
_FRAME = re.compile(r'^ *File "(.+)", line (\d+)', re.MULTILINE)
_LONGEST_MESSAGE = 2000


def run_reloading(path: Path, options: Mapping[str, Any]) -> None:
    """Run the app in a file until it is stopped, and start it anew when the file is saved."""
    sources = Sources(path)
    if not path.is_file():
        raise ConfigError(f"{path}: no such file; check the name")

    async def serve() -> SystemExit | None:
        given = for_display(options)
        session = Session(choose(options.get("device"), given), given)
        session.advise = False
        async with session.running(Stop(owns_process=True)):
            with sources.tracking():
                return await _Reloader(path.absolute(), sources, session).run()
        return None

    if request := anyio.run(serve):
        raise request


class _Reloader:
    def __init__(self, path: Path, sources: Sources, session: Session) -> None:
        self._path = path
        self._sources = sources
        self._session = session
        # It outlives any number of saves that do not load.
        self._place: Place = []

    async def run(self) -> SystemExit | None:
        """Go on until an app ends, and give the exit that it asked for, if any."""
        failed = False
        while True:
            self._sources.start_over()
            try:
                with _interruptible():
                    app = load_app(self._path)
                settings = await Lifetime.of(app).load_settings()
                if failed:
                    # Otherwise the traceback would be the last word.
                    print(f"{printable(self._path.name)} loads again.", file=sys.stderr, flush=True)
                    failed = False
                saved = await self._show(app, settings, keep_place=True)
            except KeyboardInterrupt:
                return None
            except (Exception, SystemExit) as error:
                app, failed = self._report(error), True
                saved = await self._show(app, None, keep_place=False)
            if not saved:
                return Lifetime.of(app).exit_request

    async def _show(self, app: App, settings: Settings | None, *, keep_place: bool) -> bool:
        """Run an app until a file is saved, which gives True, or until it ends."""
        session, saved, arrived = self._session, False, False
        blocker: ScreenNode | None = None
        names = [name for name in (MODULE_NAME, *self._sources.modules) if name in sys.modules]
        namespaces = {name: vars(sys.modules[name]) for name in names}

        async def await_save() -> None:
            nonlocal saved
            await self._sources.changed()
            saved = True
            app.exit()

        async def arrive() -> None:
            nonlocal arrived, blocker
            with anyio.move_on_after(_RETURN_PATIENCE):
                await return_to(self._place if keep_place else [], run, namespaces)
            # An error at start stands in the way, and the place has to outlive it.
            arrived, blocker = True, run.stage.error_alert
            if session.one_frame:
                await session.display.flush()
                print_frame(session.picture())

        async with Lifetime.of(app).attach(session, settings) as run, background() as tasks:
            tasks.start_soon(arrive)
            tasks.start_soon(await_save)
            await run.ended.wait()
            if keep_place and arrived and blocker not in run.stage.screens:
                self._place = note_place(run.stage, namespaces)
            if saved:
                # The next app would take a dimmed light for the user's choice.
                app.wake()
        return saved and Lifetime.of(app).exit_request is None

    def _report(self, error: BaseException) -> App:
        """Print what went wrong, and make an app that shows it."""
        message = str(error)
        if isinstance(error, UserCodeError):
            details = error.traceback
            if "Already running" in message:
                message = 'Put app.run() under if __name__ == "__main__":'
                details += f"{message}\n"
        elif isinstance(error, MonogfxError):
            details = f"monogfx: {printable(message)}\n"
            message = message.removeprefix(str(self._path)).lstrip(": ")
        else:
            message = f"{type(error).__name__}: {error}"
            details = "".join(traceback.format_exception(error))
        print(details, end="", file=sys.stderr, flush=True)
        title = self._path.name
        for file, line in _FRAME.findall(details):
            if self._sources.owns(Path(file)):
                title = f"{Path(file).name}:{line}"
        return App(Screen(TextView(message[:_LONGEST_MESSAGE]), title=title), theme="compact")


@contextlib.contextmanager
def _interruptible() -> Iterator[None]:
    """Let Ctrl-C end a file that never finishes loading, while the event loop cannot see to it."""
    before = signal.getsignal(signal.SIGINT)
    if callable(before):
        signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        if callable(before):
            signal.signal(signal.SIGINT, before)

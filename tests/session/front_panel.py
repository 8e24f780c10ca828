"""One small product, and one visit to it, for every kind of input to go through."""

import contextlib

import anyio.from_thread

from monogfx import App
from monogfx.widgets import Action, Menu, Number, Screen, TextField
from tests.viewers.web.rig import until

FUNCTION_KEYS = [f"f{number}" for number in range(1, 13)]


class FrontPanel:
    """`done` has all that the keys have made the program do.

    Whoever runs it sets `app`, and `call`, which runs a function on the app's thread.
    """

    def __init__(self):
        self.done = []
        rows = [
            TextField("Name", on_change=self.done.append),
            Number("Level", 0.0, min=-99, max=99, step=0.1, on_change=self.done.append),
            Action("Service", self._ask),
        ]
        strokes = [*FUNCTION_KEYS, "hold:f2", "release:f3", "hold:7", "cw2", "ccw2"]
        keys = {name: lambda name=name: self.done.append(name) for name in strokes}
        self.screen = Screen(Menu("", rows), keys=keys)

    async def _ask(self):
        self.done.append(await self.app.ask_pin("PIN"))

    def visit(self, press, *, keyboard=False, knob=True, keys=FUNCTION_KEYS):
        """`press` takes words as a script does, and need not wait for them to arrive."""
        steps = [
            (" ".join(keys), [*keys[:3], "release:f3", *keys[3:]]),
            ("hold:f2", ["hold:f2"]),
            ("hold:7", ["hold:7"]),
            ("ok 2 0 7 ok", ["207"]),
            ("down ok 4 right 7 down ok", [-4.7]),
            ("4 2 ok", [42]),
        ]
        if knob:
            steps += [("cw2 ccw2", ["cw2", "ccw2"])]
        if keyboard:
            steps += [("ok type:3.5- ok", [-3.5]), ("ok type:-2.5 ok", [-2.5])]
            steps += [("type:.5 ok", [0.5])]
            steps += [("up ok type:q[Z]! ok down", ["207q[Z]!"])]
        for words, wanted in steps:
            self._expect(press, words, wanted)
        press("down ok")
        until(lambda: self.app.top is not self.screen)
        # Keys that come before a dialog is on the glass are dropped.
        self.call(self.app.display.flush)
        self._expect(press, "0 0 4 left 7 2", ["0072"])

    def _expect(self, press, words, wanted):
        self.done.clear()
        press(words)
        until(lambda: len(self.done) >= len(wanted))
        assert self.done == wanted


@contextlib.contextmanager
def running(folder, config):
    """A `FrontPanel` that runs on a thread of its own, with this text as its monogfx.toml."""
    (path := folder / "monogfx.toml").write_text(f'panel = "st7567-128x64"\n{config}')
    panel, started = FrontPanel(), []
    app = panel.app = App(panel.screen, on_start=lambda: started.append(True))
    with anyio.from_thread.start_blocking_portal() as portal:
        panel.call = portal.call
        served = portal.start_task_soon(lambda: app.serve(config=path))
        try:
            until(lambda: started or served.done())
            if started:
                yield panel
        finally:
            app.exit()
            served.result()

"""A stand-in for the machine that a menu's commands run on."""

import contextlib
from subprocess import CompletedProcess

import anyio

from monogfx import load_menu
from monogfx.testing import drive


class Machine:
    """`answers` maps a program to its output, to (status, output, error), or to an exception."""

    def __init__(self, seconds=0, **answers):
        self.answers = answers
        self.seconds = seconds
        self.calls = []
        self.inputs = []

    async def __call__(self, arguments, stdin):
        self.calls.append(arguments)
        self.inputs.append(stdin)
        answer = self.answers.get(arguments[0], "")
        await anyio.sleep(self.seconds)
        if isinstance(answer, Exception):
            raise answer
        return CompletedProcess(arguments, *((0, answer, "") if type(answer) is str else answer))


@contextlib.asynccontextmanager
async def running(folder, text, machine):
    path = folder / "menu.toml"
    path.write_text(text)
    async with drive(load_menu(path, runner=machine)) as ui:
        yield ui
    assert not ui.errors

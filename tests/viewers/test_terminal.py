import signal

import pytest

from monogfx import Bitmap
from monogfx.demo import make_app
from monogfx.testing import drive
from monogfx.viewers.cells import braille, half_blocks
from monogfx.viewers.terminal import lay_out
from tests.terminal import Terminal

PROGRAM = """
from monogfx import App
from monogfx.widgets import Action, Menu

async def crash():
    raise KeyboardInterrupt

app = App(Menu("Home", [Action("Say", lambda: print("said \\x1b[31mred")), Action("Crash", crash)]))
app.run()
"""


def test_cells_follow_unicodes_layout():
    picture = Bitmap.from_text("#.# ..# .#. #.. ##.")
    assert half_blocks(picture) == ["▀ █", "▄▀ ", "▀▀ "]
    assert braille(picture) == ["⡡⠃", "⠉⠀"]


@pytest.mark.parametrize("window", [(1, 1), (20, 5), (64, 17), (80, 24), (128, 33), (200, 60)])
def test_the_view_never_overflows_the_window(window):
    lines = lay_out(Bitmap(128, 64), "", ["x" * 300] * 99, *window)
    assert len(lines) == window[1]
    assert max(len(x.replace("\x1b[0m", "").replace("\x1b[2m", "")) for x in lines) <= window[0]


async def test_the_demo_is_steered_by_keys_and_survives_a_resize():
    async with drive(make_app()) as ui:
        first = ui.bitmap()
        await ui.press("down")
        moved = ui.bitmap()
        await ui.press("ok")
        entered = ui.bitmap()
    with Terminal("-m", "monogfx", "demo") as terminal:
        for typed, picture in [
            (b"", first),
            (b"\x1b[B", moved),
            (b"\r", entered),
            (b"\x1b", moved),
        ]:
            terminal.type(typed)
            terminal.until(lambda picture=picture: terminal.glass() == picture)
        terminal.resize(80, 24)
        terminal.until(lambda: braille(moved)[5] in terminal.text)
        terminal.resize(140, 45)
        terminal.until(lambda: terminal.glass() == moved)
        terminal.type(b"q")
        assert terminal.finish() == 0
        assert terminal.restored


@pytest.mark.parametrize("ending", ["ctrl-c", "sigterm", "sighup", "crash"])
def test_the_terminal_is_restored_and_keeps_what_was_printed(ending):
    with Terminal("-c", PROGRAM) as terminal:
        terminal.until(lambda: "q quit" in terminal.text)
        terminal.type(b"\r")
        terminal.until(lambda: r"said \x1b[31mred" in terminal.text)
        if ending.startswith("sig"):
            terminal.process.send_signal(getattr(signal, ending.upper()))
        else:
            terminal.type(b"\x03" if ending == "ctrl-c" else b"\x1b[B\r")
        assert (terminal.finish() == 0) == (ending != "crash")
        assert terminal.restored
        assert b"said" in terminal.raw.rpartition(b"\x1b[?1049l")[2]


def test_a_suspended_program_gives_the_terminal_back_until_it_is_resumed():
    with Terminal("-c", PROGRAM) as terminal:
        terminal.until(lambda: "q quit" in terminal.text)
        terminal.process.send_signal(signal.SIGTSTP)
        terminal.until(lambda: terminal.restored)
        terminal.until(
            lambda: terminal.process.send_signal(signal.SIGCONT) or not terminal.restored
        )
        terminal.until(lambda: terminal.raw.count(b"q quit") > 1)
        terminal.type(b"q")
        assert terminal.finish() == 0
        assert terminal.restored

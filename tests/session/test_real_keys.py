"""A whole app, steered through a real terminal."""

from tests.terminal import Terminal

PROGRAM = """
from monogfx import App
from monogfx.widgets import Menu, Screen, TextField

def say(words):
    return lambda: print(words)

field = TextField("Name", on_change=lambda text: print(f"name={text}."))
keys = {"f1": say("jog on"), "release:f1": say("jog off"), "hold:5": say("five held")}
App(Screen(Menu("", [field]), keys=keys), keys={"cw2": say("second knob")}).run()
"""


def test_a_terminal_jogs_and_holds_and_q_does_not_quit_a_text_field():
    with Terminal("-c", PROGRAM) as terminal:
        for typed, shown in [
            (b"", "q quit"),
            (b"}", "second knob"),
            (b"\t5", "five held"),
            (b"\t\x1bOP", "f1 is down"),
            (b"", "jog on"),
            (b"x", "jog off"),
            (b"\r", "type the text"),
            (b"q\x1b", "q quit"),
            (b"\r", "type the text"),
            (b"q [7]x\x7f\r", "name=q [7]."),
            (b"\t\x1bOP", "f1 is down"),
        ]:
            terminal.type(typed)
            terminal.until(lambda shown=shown: shown in terminal.text)
        terminal.type(b"\x03")
        assert terminal.finish() == 0
        assert terminal.raw.rpartition(b"\x1b[?1049l")[2].count(b"jog off") == 2


PANEL = """
from monogfx import App
from monogfx.widgets import Number

App(Number("Level", step=0.1, on_change=lambda level: print(f"level={level}."))).run()
"""


def test_a_number_is_typed_in_a_terminal_as_on_a_calculator():
    with Terminal("-c", PANEL) as terminal:
        for typed, shown in [(b"", "q quit"), (b"-2.5\r", "level=-2.5."), (b".5\r", "level=0.5.")]:
            terminal.type(typed)
            terminal.until(lambda shown=shown: shown in terminal.text)

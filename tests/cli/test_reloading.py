import os
import sys

import anyio
import pytest

from monogfx import App
from monogfx.cli import main
from monogfx.cli.reload import sources
from monogfx.testing import drive
from monogfx.widgets import Action, Menu, Screen, TextView
from tests.terminal import Terminal

PROGRAM = """from monogfx import App
from monogfx.widgets import Action, Menu
from parts import names

app = App(Menu("Top", [Action("First"), Menu("{title}", [Action(n) for n in names.ALL])]))
"""


def expected(root, script="", **options):
    async def look():
        async with drive(App(root, **options)) as ui:
            await ui.press(script)
            return ui.bitmap()

    return anyio.run(look)


def menu(title, names, script="down ok down"):
    rows = [Action("First"), Menu(title, [Action(name) for name in names])]
    return expected(Menu("Top", rows), script)


def failure(title, message):
    return expected(Screen(TextView(message), title=title), theme="compact")


def save_by_rename(path, text):
    path.with_suffix(".new").write_text(text)
    os.replace(path.with_suffix(".new"), path)


@pytest.fixture
def program(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/names.py").write_text("ALL = 'abc'")
    (tmp_path / "menu.py").write_text(PROGRAM.format(title="Sub"))
    return tmp_path / "menu.py"


def reloading(program, *options):
    return Terminal("-m", "monogfx", "run", program.name, "--reload", *options, cwd=program.parent)


def shows(terminal, picture):
    terminal.until(lambda: terminal.glass() == picture)


def test_each_save_shows_at_the_same_place_and_an_error_does_not_lose_it(program):
    names, trace = program.parent / "parts/names.py", program.parent / "bus.trace"
    with reloading(program, "--trace", trace) as terminal:
        shows(terminal, menu("Sub", "abc", ""))
        terminal.type(b"\x1b[B\r\x1b[B")
        shows(terminal, menu("Sub", "abc"))
        program.write_text(PROGRAM.format(title="In place"))
        shows(terminal, menu("In place", "abc"))
        for title in ["Renamed", "And again"]:
            save_by_rename(program, PROGRAM.format(title=title))
            shows(terminal, menu(title, "abc"))
        # These have one size, and may well come within one second.
        for letters in ["xbc", "ybc"]:
            names.write_text(f"ALL = '{letters}'")
            shows(terminal, menu("And again", letters))

        names.write_text("\nALL = 1 / 0")
        shows(terminal, failure("names.py:2", "ZeroDivisionError: division by zero"))
        terminal.until(lambda: 'names.py", line 2' in terminal.text)
        program.unlink()
        shows(terminal, failure("menu.py", "no such file; check the name"))
        names.write_text("ALL = 'wybc'")
        program.write_text(
            PROGRAM.format(title="And again").replace("])]))", "])]), on_start=len)")
        )
        terminal.until(lambda: "len() takes exactly one argument" in terminal.text)
        program.write_text(PROGRAM.format(title="And again"))
        shows(terminal, menu("And again", "wybc", "down ok down down"))
        terminal.until(lambda: "menu.py loads again." in terminal.text)
        terminal.type(b"q")
        assert terminal.finish() == 0
        assert terminal.restored
    assert trace.read_text().count("reset 0") == 1


def test_a_file_that_does_not_load_at_first_is_waited_for(program):
    good = program.read_text()
    program.write_text(f"import later\n{good}")
    with reloading(program) as terminal:
        shows(terminal, failure("menu.py:1", "ModuleNotFoundError: No module named 'later'"))
        (program.parent / "later.py").write_text("raise SystemExit('no')")
        shows(terminal, failure("later.py:1", "SystemExit: no"))
        program.write_text(f"{good}app.run()")
        shows(terminal, failure("menu.py:6", 'Put app.run() under if __name__ == "__main__":'))
        program.write_text(good)
        shows(terminal, menu("Sub", "abc", ""))
        program.write_text("open('looping', 'w').close()\nwhile True: pass")
        terminal.until((program.parent / "looping").exists)
        terminal.type(b"\x03")
        assert terminal.finish() == 0
        assert terminal.restored


async def test_a_save_that_begins_by_emptying_the_file_is_waited_out(program, monkeypatch):
    async def finish_saving():
        await anyio.sleep(0.2)
        program.write_text("app = None")

    monkeypatch.setattr(sources, "_LONGEST_SAVE", 30_000)
    watched = sources.Sources(program)
    watched.start_over()
    program.write_text("")
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(finish_saving)
        await watched.changed()
        assert program.read_text() == "app = None"


def test_an_app_that_exits_ends_the_command_with_its_status(program):
    program.write_text(f"{program.read_text()}import sys\napp.post(sys.exit, 7)")
    with reloading(program) as terminal:
        assert terminal.finish() == 7


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.py"], "absent.py: no such file"),
        (["menu.py", "--keys", "ok"], "use one"),
        (["menu.py"], "--reload needs the 'web' extra"),
    ],
)
def test_what_cannot_work_is_one_line(program, arguments, cause, monkeypatch, capsys):
    monkeypatch.chdir(program.parent)
    if "extra" in cause:
        monkeypatch.setitem(sys.modules, "watchfiles", None)
    with pytest.raises(SystemExit):
        main(["run", "--reload", *arguments])
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line

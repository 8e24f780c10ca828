import os
import signal
import subprocess
import sys

import pytest

from monogfx import Bitmap
from monogfx.hal import Command, Data, Reset, Wait
from monogfx.hal.trace import parse_trace

# The first example of the design, with a word when it has started.
PROGRAM = """
from monogfx import App
from monogfx.widgets import Action, Choice, Menu, Number, Toggle

async def reboot() -> None:
    if await app.confirm("Reboot now?"):
        print("rebooting")

volume = Number("Volume", 5, min=0, max=10, step=1, on_change=print)
app = App(
    Menu("Settings °", [
        Toggle("Wi-Fi", True),
        volume,
        Choice("Mode", ["Auto", "Eco", "Boost"]),
        Menu("System", [Action("Reboot", reboot)]),
    ])
)

if __name__ == "__main__":
    app.run()
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "menu.py").write_text(PROGRAM)
    return tmp_path


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *arguments],
        capture_output=True,
        text=True,
        stdin=subprocess.DEVNULL,
        env={**os.environ, **environment},
        timeout=120,
    )


def monogfx(*arguments, **environment):
    return python("-m", "monogfx", *arguments, **environment)


def ends_powered_down(events):
    commands = b"".join(event.payload for event in events if isinstance(event, Command))
    return commands.endswith(b"\xae\xa5") and events[-1] == Wait(250_000)


def test_keys_play_and_the_trace_shows_a_proper_start_and_end(folder):
    arguments = ["--keys", "down ok up wait:3600 ok", "--trace", "t.trace", "--reinit-every", "0"]
    done = monogfx("run", "menu.py", "--device", "emulator", "--contrast", "17", *arguments)
    assert (done.returncode, done.stdout, done.stderr) == (0, "6\n", "")
    events = parse_trace((folder / "t.trace").read_text())
    assert [event.level for event in events if isinstance(event, Reset)][-2:] == [0, 1]
    on = next(n for n, e in enumerate(events) if isinstance(e, Command) and 0xAF in e.payload)
    assert sum(len(event.payload) for event in events[:on] if isinstance(event, Data)) == 9 * 132
    assert "81 11" in (folder / "t.trace").read_text()
    assert ends_powered_down(events)


def test_a_scripted_run_is_repeatable_and_a_key_that_changes_nothing_sends_nothing(folder):
    for name, keys in [("a", "down wait:12"), ("b", "back down left wait:12 back")]:
        monogfx("run", "menu.py", "--device", "emulator", "--keys", keys, "--trace", name)
    assert (folder / "a").read_text() == (folder / "b").read_text()


def test_a_screenshot_reads_upright_and_invert_flips_it(folder):
    def shot(*options):
        common = ["--device", "emulator", "--keys", "", "--screenshot", "s.txt"]
        assert monogfx("run", "menu.py", *common, *options).returncode == 0
        return Bitmap.from_text((folder / "s.txt").read_text())

    assert shot() == shot("--rotation", "180", "--invert").inverted()
    assert shot("--rotation", "90", "--panel", "cfao4265a-ttl").size == (65, 42)


def test_without_a_terminal_one_frame_is_printed_with_advice():
    done = python("menu.py")
    assert done.returncode == 0
    assert len(done.stdout.splitlines()) == 34
    assert "█" in done.stdout
    assert "--keys" in done.stderr
    assert set(python("menu.py", PYTHONIOENCODING="ascii").stdout) == set("#.\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_program_saved_by_a_windows_editor_runs(folder, encoding):
    (folder / "time.py").write_text(PROGRAM, encoding=encoding, newline="\r\n")
    done = monogfx("run", "time.py", "--device", "emulator", "--keys", "down ok down ok")
    assert done.stdout == "4\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["demo", "--panel", "st7567-128x46"], "st7567-128x64"),
        (["demo", "--device", "emulater"], "did you mean 'emulator'"),
        (["demo", "--device", "spidev:9.9?a0=24"], "needs a named panel"),
        (["demo", "--keys", "down jump"], "unknown key 'jump'"),
        (["demo", "--keys", "wait:soon"], "'wait:soon' is no time"),
        (["demo", "--contrast", "64"], "63"),
        (["demo", "--rotation", "45"], "45"),
        (["demo", "--reinit-every", "-1"], "reinit_every"),
        (["demo", "--screenshot", "s.jpg"], ".png"),
        (["demo", "--trace", "absent/t.trace"], "cannot be written"),
        (["demo", "--config", "absent.toml"], "no such file"),
        (["run", "absent\x1b[2J.py"], r"absent\x1b[2J.py: no such file"),
        (["run", "empty.py"], "has no `app`"),
        (["dem"], "did you mean 'demo'"),
    ],
)
def test_a_mistake_gives_one_clear_line(folder, capsys, monkeypatch, arguments, cause):
    from monogfx.cli import main

    monkeypatch.setattr(sys, "argv", sys.argv)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (folder / "empty.py").write_text("x = 1\n")
    with pytest.raises(SystemExit) as ending:
        main(arguments)
    output = capsys.readouterr()
    assert ending.value.code not in (0, None)
    assert (output.out, len(output.err.splitlines())) == ("", 1)
    assert cause in output.err


@pytest.mark.parametrize("source", ["def f():\n    1 / 0\nf()\n", "x = 1\ndef (:\n"])
def test_an_error_in_the_users_file_shows_that_files_traceback(folder, source):
    (folder / "bad.py").write_text(source)
    done = monogfx("run", "bad.py")
    assert done.returncode == 1
    assert 'bad.py", line 2' in done.stderr
    assert "loading.py" not in done.stderr


BODIES = {
    "app": """
from monogfx import App
from monogfx.widgets import Menu
async def started():
    await app.display.flush()
    print("ready", flush=True)
app = App(Menu("Home", []), on_start=started)
app.run("emulator", **OPTIONS)
""",
    "display": """
import anyio, monogfx
async def main():
    async with monogfx.open_display("emulator", **OPTIONS) as display:
        async with display.frame() as canvas:
            canvas.text((0, 0), "hello")
        print("ready", flush=True)
        await anyio.sleep_forever()
anyio.run(main, backend=BACKEND)
""",
}


@pytest.mark.parametrize(
    ("body", "backend", "number", "on_exit", "status"),
    [
        ("app", "asyncio", signal.SIGINT, "off", 0),
        ("app", "asyncio", signal.SIGTERM, "off", 0),
        ("app", "asyncio", signal.SIGTERM, "keep", 0),
        ("display", "asyncio", signal.SIGINT, "off", -signal.SIGINT),
        ("display", "asyncio", signal.SIGINT, "keep", -signal.SIGINT),
        ("display", "asyncio", signal.SIGTERM, "off", 143),
        ("display", "trio", signal.SIGINT, "off", -signal.SIGINT),
        ("display", "trio", signal.SIGTERM, "off", 143),
    ],
)
def test_the_exit_policy_holds_on_a_signal(folder, body, backend, number, on_exit, status):
    options = {"trace": "t.trace", "on_exit": on_exit, "screenshot": "s.txt"}
    source = f"OPTIONS = {options!r}\nBACKEND = {backend!r}\n{BODIES[body]}"
    with subprocess.Popen([sys.executable, "-c", source], stdout=subprocess.PIPE) as program:
        assert program.stdout.readline() == b"ready\n"
        program.send_signal(number)
        assert program.wait(60) == status
    assert ends_powered_down(parse_trace((folder / "t.trace").read_text())) == (on_exit == "off")
    assert "#" in (folder / "s.txt").read_text()

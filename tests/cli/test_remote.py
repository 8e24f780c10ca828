import re
import signal
import socket
import subprocess
import sys

import pytest
from PIL import Image
from websockets.sync.client import connect

from monogfx.cli import main
from tests.terminal import Terminal
from tests.viewers.web.rig import Client

PROGRAM = """
from monogfx import App
from monogfx.widgets import Action, Menu

app = App(Menu("Top", [Action("Greet", lambda: print("hello", flush=True)), Action("Rest")]))
"""
URL = re.compile(r"Open http://(127\.0\.0\.1:\d+)/\?(token=[\w-]{22})")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "menu.py").write_text(PROGRAM)


def call(printed):
    return connect("ws://{}/socket?{}".format(*URL.search(printed).groups()), proxy=None)


@pytest.mark.parametrize(
    "arguments", [["--remote", "menu.py"], ["menu.py", "--device", "web", "--reload"]]
)
def test_without_a_terminal_the_address_comes_at_once_and_the_app_stays(arguments):
    command = [sys.executable, "-m", "monogfx", "run", *arguments, "--record", "film.gif"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            with call(process.stdout.readline()) as socket:
                client = Client(socket)
                client.until(lambda: client.glass().to_array().any())
                client.send(type="key", key="ok")
                assert process.stdout.readline() == "hello\n"
                process.send_signal(signal.SIGTERM)
                assert (process.communicate(timeout=60)[1], process.returncode) == ("", 0)
        finally:
            process.kill()
    with Image.open("film.gif") as film:
        assert film.size == (544, 288)


def test_the_address_shows_under_the_terminals_glass_and_both_follow_the_keys():
    with Terminal("-m", "monogfx", "run", "menu.py", "--remote-address", "127.0.0.1:0") as terminal:
        terminal.until(lambda: URL.search(terminal.text) and terminal.glass())
        with call(terminal.text) as socket:
            client = Client(socket)
            client.until(lambda: client.glass().to_array().any())
            before = client.glass()
            client.send(type="key", key="down")
            client.until(lambda: client.glass() != before)
            terminal.until(lambda: terminal.glass() == client.glass())
        terminal.type(b"q")
        assert terminal.finish() == 0


def test_a_busy_port_is_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="1"):
        main(["demo", "--device", "emulator", "--remote-address", str(taken.getsockname()[1])])
    (line,) = capsys.readouterr().err.splitlines()
    assert "choose another port" in line


def test_a_script_gives_an_exact_recording():
    with pytest.raises(SystemExit, match="0"):
        main(["text", "Hi", "--device", "emulator", "--keys", "wait:1.5", "--record", "Film.GIF"])
    with Image.open("Film.GIF") as film:
        assert film.info["duration"] == 1500

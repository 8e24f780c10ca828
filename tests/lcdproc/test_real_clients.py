"""Debian's lcdproc and lcdexec, pylcddc and the manual's script, against a server of the test's."""

import importlib.util
import os
import re
import subprocess
import time

import anyio
import anyio.to_thread
import pytest

from monogfx.lcdproc.model import Client
from tests.lcdproc.outside import program, started
from tests.lcdproc.rig import serving
from tests.shared import ROOT, missing

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


@pytest.fixture(autouse=True)
def nothing_is_refused(monkeypatch):
    sent, send = [], Client.send
    monkeypatch.setattr(Client, "send", lambda self, line: (sent.append(line), send(self, line)))
    yield
    assert [line for line in sent if line.startswith("huh?")] == []


async def until(bench, condition):
    """Let real time pass, which the clients need."""
    give_up = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < give_up, bench.ui.text()
        await anyio.sleep(0.05)


async def until_shown(bench, pattern):
    await until(bench, lambda: re.search(pattern, bench.ui.text()))


async def test_lcdproc_shows_its_screens_and_obeys_its_menu(tmp_path):
    (config := tmp_path / "lcdproc.conf").write_text("[Iface]\nInterface0=lo\n")
    async with serving() as bench:
        command = program("lcdproc", "lcdproc"), "-f", "-c", config, "-s", "127.0.0.1"
        modes = "CPGLMSDIBTOUKNA"
        with started(*command, "-p", bench.address[1], *modes, **QUIET) as process:
            rotation = bench.server.rotation
            await until(bench, lambda: len(rotation.screens) == len(modes))
            await bench.ui.press("ok")
            for name, pattern in [
                ("C", r"Usr [\d.]+% Nice [\d.]+%"),
                ("M", r"MEM SWAP\n[\d.]+[kMGT] Totl"),
                ("T", r"Up .*\d\d.\d\d.\d\d"),
                ("K", r"^\d \d[ :]+\d \d[ :]+\d \d"),
            ]:
                while rotation.current.id != name:
                    await bench.ui.press("right")
                await until_shown(bench, pattern)
            # The first checkbox of its menu switches the CPU screen off.
            await bench.ui.press("back ok ok")
            await until(bench, lambda: "C" not in [screen.id for screen in rotation.screens])
            assert process.poll() is None
        await until(bench, lambda: not bench.server.clients)


async def test_lcdexec_runs_the_command_that_is_chosen_in_its_menu(tmp_path):
    (config := tmp_path / "lcdexec.conf").write_text(
        "[lcdexec]\nDisplayName=Commands\nShell=/bin/sh\n[MainMenu]\nEntry=Touch\n"
        f'[Touch]\nDisplayName="Leave a mark"\nExec="touch {tmp_path}/mark"\nFeedback=yes\n'
    )
    async with serving() as bench:
        command = program("lcdexec", "lcdproc"), "-f", "-c", config, "-a", "127.0.0.1"
        with started(*command, "-p", bench.address[1], **QUIET):
            await bench.ui.press("back")
            await until_shown(bench, "Commands")
            await bench.ui.press("down ok")
            assert bench.ui.text() == "Commands\nLeave a mark"
            await bench.ui.press("ok")
            await until_shown(bench, r"Leave a mark\n.* finished\nsuccessfully")
    assert (tmp_path / "mark").exists()


async def test_pylcddc_adds_updates_and_deletes_every_widget():
    if not importlib.util.find_spec("pylcddc"):
        missing("pylcddc is not installed")
    from pylcddc import client, screen, widgets

    line = widgets.String("line", 1, 2, 'Say "hi" {x}')
    inner = widgets.String("in", 1, 1, "one")
    parts = [
        widgets.Title("title", "pylcddc"),
        line,
        widgets.HorizontalBar("hbar", 1, 3, 30),
        widgets.VerticalBar("vbar", 20, 4, 12),
        widgets.Icon("icon", 18, 3, widgets.Icon.IconType.PLAY),
        widgets.Scroller("s", 1, 4, 10, 1, widgets.Scroller.Direction.HORIZONTAL, 4, "fits"),
        widgets.Frame("f", [inner], 12, 4, 5, 1, 5, 1, widgets.Frame.Direction.VERTICAL, 8),
    ]
    main = screen.Screen("main", parts)
    async with serving() as bench:
        lcd = await anyio.to_thread.run_sync(client.Client, *bench.address)
        try:
            assert lcd.server_information_response.lcd_width == 20
            await anyio.to_thread.run_sync(lcd.add_screen, main)
            await until_shown(bench, 'pylcddc\nSay "hi" {x}\nfits one')
            line.text = "updated"
            await anyio.to_thread.run_sync(lcd.update_screens, [main])
            await until_shown(bench, "updated")
            await anyio.to_thread.run_sync(lcd.delete_screen, main)
            await until_shown(bench, "Waiting")
        finally:
            await anyio.to_thread.run_sync(lcd.close)


async def test_the_manuals_script_puts_up_any_line(tmp_path):
    program("nc", "netcat-openbsd")
    script = re.search(r"```sh\n(#!.*?)```", (ROOT / "docs/server.md").read_text(), re.DOTALL)[1]
    (tmp_path / "note").write_text(script)
    async with serving() as bench:
        environment = {**os.environ, "PORT": str(bench.address[1])}
        with started("sh", tmp_path / "note", 'Ö "5%"\n\\ $(id)', 2, env=environment) as process:
            await until(bench, lambda: bench.ui.text() == 'Ö "5%" \\ $(id)')
            await until(bench, lambda: process.poll() == 0)
        await until_shown(bench, "Waiting")

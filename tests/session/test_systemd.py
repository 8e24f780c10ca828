"""The messages to systemd, heard on a socket of the test's own, and the manual's unit."""

import configparser
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import time

import anyio
import pytest

from monogfx.session.systemd import report_stopping, report_to_systemd
from tests.shared import ROOT, missing


class Manager:
    """Stands where systemd would, and sets the environment that it gives to a service."""

    def __init__(self, monkeypatch, address):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(address.replace("@", "\0"))
        self.socket.settimeout(30)
        monkeypatch.setenv("NOTIFY_SOCKET", address)
        monkeypatch.setenv("WATCHDOG_USEC", "80000")

    def next(self):
        return self.socket.recv(100).decode()

    def waiting(self):
        messages = []
        self.socket.setblocking(False)
        try:
            while True:
                messages.append(self.next())
        except BlockingIOError:
            self.socket.settimeout(30)
        return messages


@pytest.fixture
def manager(monkeypatch, tmp_path_factory, request):
    abstract = getattr(request, "param", False)
    path = tmp_path_factory.mktemp("sd") / "notify"
    manager = Manager(monkeypatch, f"@{path}" if abstract else str(path))
    with manager.socket:
        yield manager


@pytest.mark.parametrize("manager", [False, True], indirect=True, ids=["path", "abstract"])
@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_the_watchdog_is_fed_while_the_loop_turns_and_only_then(manager, backend):
    async def main():
        async with report_to_systemd():
            assert manager.waiting() == ["READY=1"]
            for _ in range(3):
                await anyio.wait_readable(manager.socket)
                assert set(manager.waiting()) == {"WATCHDOG=1"}
            time.sleep(0.1)
            assert manager.waiting() == []
        await anyio.sleep(0.05)
        assert manager.waiting() == []
        report_stopping()
        assert manager.waiting() == ["STOPPING=1"]

    anyio.run(main, backend=backend)


@pytest.mark.parametrize(
    ("name", "value"),
    [("WATCHDOG_USEC", value) for value in ("", "0", "-5", "soon", "9" * 30)]
    + [("WATCHDOG_PID", "0")],
)
async def test_no_watchdog_is_fed_unless_it_is_ours(manager, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    async with report_to_systemd():
        await anyio.wait_all_tasks_blocked()
    assert manager.waiting() == ["READY=1"]


async def test_a_socket_that_is_gone_is_one_warning_and_no_error(monkeypatch, tmp_path, caplog):
    monkeypatch.setenv("NOTIFY_SOCKET", str(tmp_path / "gone"))
    monkeypatch.setenv("WATCHDOG_USEC", "4000")
    async with report_to_systemd():
        await anyio.sleep(0.02)
    assert ["systemd cannot be told" in message for message in caplog.messages] == [True]


MANUAL = (ROOT / "docs/hardware.md").read_text()
PROGRAM = """
import sys
from monogfx import App
from monogfx.widgets import Menu, Number

def hang():
    print("hanging")
    sys.stdin.readline()

async def start():
    volume.value = 7
    app.every(0.3, lambda: None if sys.stdin.closed else (hang(), sys.stdin.close()))

volume = Number("Volume", 5, save_as="volume")
app = App(Menu("Panel", [volume]), settings="saved.toml", on_start=start)
app.run("emulator")
"""


@pytest.fixture
def unit(tmp_path):
    """The manual's unit and a program for it, with every folder moved into a temporary one."""
    [text] = re.findall(r"^```ini\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)
    python = tmp_path / "opt/panel/venv/bin/python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
    python.chmod(0o755)
    (tmp_path / "opt/panel/menu.py").write_text(PROGRAM)
    path = tmp_path / "panel.service"
    path.write_text(re.sub("(?=/opt/|/var/lib/)", str(tmp_path), text))
    return path


def service_of(unit):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(unit)
    return parser["Service"]


def test_systemd_finds_no_fault_in_the_manuals_unit(unit):
    if shutil.which("systemd-analyze") is None:
        missing("systemd is not installed")

    def faults():
        command = ["systemd-analyze", "verify", "--man=no", unit]
        done = subprocess.run(command, capture_output=True, text=True)
        # It only warns of most mistakes, and also of those in the machine's own units.
        return done.returncode, [line for line in done.stderr.splitlines() if unit.name in line]

    assert faults() == (0, [])
    unit.write_text(unit.read_text().replace("WatchdogSec", "WatchDogSec"))
    assert "WatchDogSec" in str(faults())


def test_the_manual_makes_the_user_and_every_group_of_its_unit(unit):
    service = service_of(unit)
    made = re.search(r"for group in ([^;]*); do sudo groupadd", MANUAL)[1].split()
    assert service["SupplementaryGroups"].split() == made
    assert {"spi", "i2c", "gpio", "input", "plugdev"} <= set(made)
    home = f"/var/lib/{service['StateDirectory']}"
    assert re.search(f"useradd .*--home-dir {home} {service['User']}$", MANUAL, re.MULTILINE)


def test_a_program_under_the_unit_reports_its_start_a_hang_and_its_end(unit, manager, tmp_path):
    service = service_of(unit)
    assert (service["Type"], service["Restart"]) == ("notify", "on-failure")
    assert service.getint("WatchdogSec") > 0
    state = tmp_path / "var/lib" / service["StateDirectory"]
    state.mkdir(parents=True)
    with subprocess.Popen(
        shlex.split(service["ExecStart"]),
        cwd=service["WorkingDirectory"],
        env=os.environ | dict(pair.split("=") for pair in service["Environment"].split()),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as program:
        try:
            assert [manager.next(), manager.next()] == ["READY=1", "WATCHDOG=1"]
            assert program.stdout.readline() == "hanging\n"
            manager.waiting()
            time.sleep(0.2)
            assert manager.waiting() == []
            program.stdin.close()
            assert manager.next() == "WATCHDOG=1"
            program.terminate()
            assert "STOPPING=1" in iter(manager.next, None)
            assert program.wait(30) == 0
        finally:
            program.kill()
    assert "volume = 7" in (state / "saved.toml").read_text()

"""The messages to systemd, heard on a socket of the test's own, and the manual's unit."""

import socket
import time

import anyio
import pytest

from monogfx.session.systemd import report_stopping, report_to_systemd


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

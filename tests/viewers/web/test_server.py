import contextlib
import json
import logging
import os
import signal
import socket
import sys
import tracemalloc

import anyio
import numpy as np
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from monogfx import Bitmap, MonogfxError, open_display
from monogfx.hal import Emulator
from monogfx.viewers.web import connection, server, viewer
from monogfx.viewers.web.address import Address, parse_address
from monogfx.viewers.web.guard import Guard
from tests.viewers.web.rig import PATIENCE, serve, until

BACKENDS = ["asyncio", "trio"]


@pytest.fixture(params=BACKENDS)
def served(request, caplog):
    with serve(backend=request.param) as served:
        yield served
        assert served.log.names() == []
        goes_on(served)
    assert [r for r in caplog.get_records("call") if r.levelno >= logging.WARNING] == []


def goes_on(served):
    with served.client() as client:
        before = client.glass()
        client.send(type="key", key="left")
        client.until(lambda: client.glass() != before)
        assert served.log.names()[-1] == "left"


def raw(served, request=b""):
    peer = socket.socket()
    peer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
    peer.settimeout(PATIENCE)
    peer.connect(("127.0.0.1", served.port))
    peer.sendall(request)
    return peer


def handshake(served, host="127.0.0.1"):
    return (
        f"GET /socket?token={served.token} HTTP/1.1\r\nHost: {host}\r\nUpgrade: websocket\r\n"
        "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
    ).encode()


def close_code(client):
    with pytest.raises(ConnectionClosed) as closed:
        client.until(lambda: False)
    return closed.value.rcvd.code


def admits_another(served):
    try:
        with served.client():
            return True
    except InvalidStatus:
        return False


def test_the_page_is_on_loopback_and_may_load_nothing_from_outside(served):
    assert served.url.startswith("http://127.0.0.1:")
    page = served.get()
    assert (page.status, page.body[:15]) == (200, b"<!doctype html>")
    assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert served.get("/main.js").headers["Content-Type"].startswith("text/javascript")
    assert served.get(f"/../server.py?token={served.token}").status == 404


def test_a_wrong_token_is_refused(served):
    for token in ["", "x", served.token[:-1], served.token + "x", "%ff%00"]:
        for path in ["/", "/index.html"]:
            assert served.get(f"{path}?token={token}").status == 403
        with pytest.raises(InvalidStatus, match="403"), served.client(token):
            pass


def test_a_wrong_host_is_refused(served):
    for host in ["other.example", "localhost.other.example", "127.0.0.1@other.example", ""]:
        assert served.get(Host=f"{host}:{served.port}").status == 403
        with raw(served, handshake(served, host)) as peer:
            assert peer.recv(12) == b"HTTP/1.1 403"
    assert served.get(Host="localhost:1234").status == 200


def test_a_wrong_origin_is_refused(served):
    for origin in ["http://other.example", "null", f"http://127.0.0.1:{served.port + 1}"]:
        assert served.get(Origin=origin).status == 403
        with pytest.raises(InvalidStatus, match="403"), served.client(origin=origin):
            pass
    with served.client(origin=f"http://127.0.0.1:{served.port}") as client:
        assert client.hello["protocol"] == 1


def test_beyond_loopback_addresses_and_the_machines_own_names_are_known(monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Kiln.home")
    everywhere, loopback = Guard(Address("0.0.0.0"), ""), Guard(Address(), "")
    for host in ["192.0.2.7:80", "[2001:db8::1]:80", "kiln.home", "KILN.local:8000"]:
        assert everywhere.knows_host([host])
        assert not loopback.knows_host([host])
    for hosts in [["other.example"], [], ["localhost", "localhost"]]:
        assert not everywhere.knows_host(hosts)
    assert str(Address("0.0.0.0", 80).for_browsers()) == "kiln.home:80"


def test_oversized_and_malformed_messages_are_refused(served):
    key = {"type": "key", "key": "up"}
    malformed = [
        [],
        {"type": "key"},
        key | {"key": "nope"},
        key | {"key": "cw", "stroke": "hold"},
        key | {"key": "ok", "stroke": "repeat"},
        key | {"key": "text"},
        key | {"type": "button", "phase": "sideways"},
        key | {"type": "button", "phase": "down", "text": 5},
        {"type": "text", "text": "ab"},
        key | {"stroke": {}},
        key | {"speed": 11},
        key | {"speed": True},
        key | {"more": 1},
        {"type": "noise", "kind": "disconnect"},
    ]
    cases = [
        *((json.dumps(message), 1007) for message in malformed),
        ("{", 1007),
        ("[" * 250, 1007),
        (json.dumps(key).encode(), 1003),
        (json.dumps(key).ljust(257), 1009),
        (json.dumps(key).ljust(500_000), 1009),
        ([json.dumps(key).ljust(200), " " * 200], 1009),
    ]
    for message, code in cases:
        with served.client() as client:
            with contextlib.suppress(ConnectionClosed):
                client.socket.send(message)
            assert close_code(client) == code, message[:60]


def test_what_is_no_request_is_refused(served):
    endless = b"GET / HTTP/1.1\r\n" + (b"X: " + b"x" * 4000 + b"\r\n") * 20
    for request in [b"\x16\x03\x01\r\n\r\n", endless, handshake(served) + b"\xff" * 20]:
        with raw(served, request) as peer:
            assert peer.recv(12) == b"HTTP/1.1 400"


@pytest.mark.parametrize(
    "frame", [b'\x81\x99\0\0\0\0{"type":"key","key":"up"}', b"\x89\x80\0\0\0\0"]
)
def test_a_flood_of_keys_or_pings_is_cut_off(frame, monkeypatch):
    monkeypatch.setattr(connection, "MESSAGES_A_SECOND", 0)
    with serve() as served:
        with served.client() as client:
            client.socket.socket.sendall(frame * 1000)
            assert close_code(client) == 1008
        assert len(served.log.events) == (connection.BURST if b"key" in frame else 0)
        goes_on(served)


def test_the_number_of_browsers_is_bounded(served):
    with contextlib.ExitStack() as stack:
        for _ in range(server.MAX_BROWSERS):
            stack.enter_context(served.client())
        with pytest.raises(InvalidStatus, match="503"), served.client():
            pass
    until(lambda: admits_another(served))


def test_silent_connections_are_bounded_and_keep_nobody_out(served, monkeypatch):
    monkeypatch.setattr(connection, "REQUEST_PATIENCE", 1000)
    with contextlib.ExitStack() as stack:
        peers = [stack.enter_context(raw(served)) for _ in range(server.MAX_REQUESTS + 1)]
        assert peers[0].recv(1) == b""
        assert served.get().status == 200


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_browser_that_never_reads_holds_nothing_up_and_costs_no_memory(backend, monkeypatch):
    monkeypatch.setattr(viewer, "_FRAME_TIME", 0)
    monkeypatch.setattr(connection, "PATIENCE", 1000)
    random = np.random.default_rng(1)

    async def show_noise(count):
        for _ in range(count):
            picture = Bitmap.from_array(random.integers(0, 2, (64, 128)))
            await served.display.show(picture)
            await anyio.wait_all_tasks_blocked()
        return picture

    with serve(backend=backend, max_fps=0) as served, raw(served, handshake(served)) as deaf:
        assert deaf.recv(12) == b"HTTP/1.1 101"
        tracemalloc.start()
        try:
            served.call(show_noise, 60)
            before = tracemalloc.get_traced_memory()[0]
            last = served.call(show_noise, 150)
            grown = tracemalloc.get_traced_memory()[0] - before
        finally:
            tracemalloc.stop()
        assert served.picture() == last
        # The messages of those frames would take 600 kB.
        assert grown < 100_000
        with served.client() as client:
            assert client.glass() == last


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_vanished_browser_gives_up_its_place_and_an_idle_one_keeps_it(backend, monkeypatch):
    monkeypatch.setattr(server, "MAX_BROWSERS", 2)
    monkeypatch.setattr(connection, "PATIENCE", 1.0)
    monkeypatch.setattr(viewer, "HEARTBEAT", 0.05)
    with serve(backend=backend) as served, served.client(max_queue=None) as idle:
        with raw(served, handshake(served)) as vanished:
            assert vanished.recv(12) == b"HTTP/1.1 101"
            until(lambda: admits_another(served))
        idle.send(type="key", key="ok")
        until(lambda: served.log.names() == ["ok"])


async def test_signals_and_logging_are_left_alone(capsys):
    def process_state():
        handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
        return handlers, list(logging.root.handlers), logging.root.level

    async with open_display("emulator"):
        without = process_state()
    async with open_display("web"):
        assert process_state() == without
    assert capsys.readouterr().out.startswith("Open http://127.0.0.1:")


async def test_a_busy_port_is_one_line_and_leaves_the_hardware_untouched():
    emulator = Emulator()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        for device, remote in [(emulator, port), (f"web?port={port}", None)]:
            with pytest.raises(MonogfxError, match=rf"127.0.0.1:{port}: .*use; stop the program"):
                async with open_display(device, remote=remote):
                    pass
    assert emulator.bytes_written == 0


async def test_a_missing_extra_is_one_line(monkeypatch):
    monkeypatch.setitem(sys.modules, "websockets.server", None)
    with pytest.raises(MonogfxError, match=r"needs the 'web' extra .*pip install '\.\[web\]'"):
        async with open_display("web"):
            pass


def test_each_run_has_a_new_token_unless_the_environment_fixes_a_good_one(monkeypatch):
    with serve() as first, serve() as second:
        assert first.token != second.token
    monkeypatch.setenv("MONOGFX_TOKEN", os.urandom(16).hex())
    with serve() as served:
        assert served.token == os.environ["MONOGFX_TOKEN"]
    monkeypatch.setenv("MONOGFX_TOKEN", "1234")
    with pytest.raises(MonogfxError, match="16 to 128"), serve():
        pass


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("8000", "127.0.0.1:8000"),
        (":8000", "127.0.0.1:8000"),
        (" Kiln.local ", "kiln.local:0"),
        ("0.0.0.0:80", "0.0.0.0:80"),
        ("::1", "[::1]:0"),
        ("[::]:8000", "[::]:8000"),
    ],
)
def test_an_address_is_a_port_a_host_or_both(text, meant):
    assert str(parse_address(text)) == meant


@pytest.mark.parametrize("text", ["70000", "host:port", "http://host:80", "a b", "²", "a..b", "\0"])
def test_a_wrong_address_is_refused(text):
    with pytest.raises(MonogfxError, match=r"no port|not a host|not an address"):
        parse_address(text)

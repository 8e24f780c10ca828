"""Clients that stall, flood or vanish, on real loopback sockets."""

import contextlib
import gc
import socket
import struct

import anyio
import pytest

from monogfx.lcdproc import limits
from monogfx.lcdproc.model import Client
from tests.lcdproc.rig import serving, widgets


def push(peer, data):
    """Send as much as the socket takes, and give the rest."""
    with contextlib.suppress(BlockingIOError, ConnectionError):
        return data[peer.socket.send(data) :]
    return data


async def check_served(bench, peer, text):
    assert await peer.say(f"widget_set s w0 {text}") == ["success"]
    assert bench.ui.text() == text


async def test_a_line_that_stalls_halfway_holds_up_nobody():
    async with serving() as bench:
        good, slow = await bench.connect(*widgets("title x")), await bench.connect()
        slow.socket.send(b"no")
        await check_served(bench, good, "served")
        await bench.ui.wait(100)
        assert await slow.say("op") == ["noop complete"]


async def test_a_flood_is_slowed_and_then_dropped_while_others_are_served(caplog):
    async with serving() as bench:
        good, flood = await bench.connect(*widgets("title x")), await bench.connect()
        replies, data, seconds = [], b"", 0
        while not flood.closed:
            data = push(flood, data or b"noop \x1b[2Jsecret\n" * 5000)
            await check_served(bench, good, f"t{seconds}")
            replies += flood.heard()
            seconds += 0.25
            assert seconds < limits.FLOOD_SECONDS + 2
    assert len(replies) <= limits.BURST_LINES + (seconds + 0.5) * limits.LINES_PER_SECOND
    assert caplog.messages == ["dropped a client: it sends lines faster than they are read"]


async def test_a_fast_client_that_waits_for_its_replies_is_only_slowed():
    async with serving() as bench:
        peer, seconds = await bench.connect(), 0
        while seconds < 2 * limits.FLOOD_SECONDS:
            replies = await peer.say(*["noop"] * 1000, wait=0)
            while len(replies) < 1000 and not peer.closed:
                replies += await peer.say(wait=0.25)
                seconds += 0.25
            assert replies == ["noop complete"] * 1000


async def test_a_client_that_never_reads_is_dropped(caplog):
    async with serving() as bench:
        good, deaf = await bench.connect(*widgets("title x")), await bench.connect()
        # Each line is far below the rate, and gets 38 errors.
        lines = b"screen_add d\nscreen_set d -priority hidden\n" + b"screen_set d%s\n" % (
            b" x" * 37
        )
        for count in range(500):
            push(deaf, lines * 30)
            await check_served(bench, good, f"t{count}")
            if caplog.messages:
                break
        assert caplog.messages == ["dropped a client: it does not read its replies"]
        assert len(bench.server.clients) == 1


async def test_clients_that_vanish_leave_nothing_behind():
    def clients_in_memory():
        gc.collect()
        return sum(isinstance(thing, Client) for thing in gc.get_objects())

    async with serving() as bench:
        before = clients_in_memory()
        for count in range(50):
            menu = "client_set name x", 'menu_add_item "" a alpha', "menu_goto a"
            peer = await bench.connect(*widgets("title x"), *menu[: count % 4])
            peer.socket.send(b"noop\nwidget_se")
            if count % 2:
                peer.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            peer.socket.close()
            await bench.ui.press("wait:0.3")
            assert "Waiting" in bench.ui.text()
        assert clients_in_memory() <= before + 2


async def test_a_client_that_stops_sending_still_gets_its_replies():
    async with serving() as bench:
        peer = bench.open()
        peer.socket.send(b"hello\nnoop\n")
        peer.socket.shutdown(socket.SHUT_WR)
        await bench.ui.press("wait:0.1")
        assert (peer.heard()[1:], peer.closed) == (["noop complete"], True)


async def test_too_many_clients_are_turned_away_and_silent_ones_make_room(caplog):
    async with serving() as bench:
        good = await bench.connect(*widgets("title x"))
        silent = [bench.open() for _ in range(limits.CLIENTS - 1)]
        await bench.ui.press("wait:1")
        for _ in range(3):
            extra = bench.open()
            await bench.ui.press("wait:0.1")
            assert "32 clients" in extra.heard()[0]
            assert extra.closed
        await bench.ui.wait(limits.HELLO_SECONDS)
        assert all("hello" in peer.heard()[0] and peer.closed for peer in silent)
        await bench.connect()
        await check_served(bench, good, "served")
    # One line for each reason, and not one for each client.
    assert len(caplog.messages) == 2


async def test_a_clients_text_is_never_logged_raw(caplog):
    caplog.set_level("DEBUG", "monogfx")
    text = b"secret\x1b[2J\xe2\x80\xae\xe8\xa1\x97\\nforged"
    async with serving() as bench:
        peer = await bench.connect(b"client_set name " + text)
        await peer.say(*widgets("title x"), b"widget_set s w0 " + text, text)
        await peer.say(b'menu_add_item "" a alpha %s -value %s' % (text, text), "menu_goto a")
        await peer.say(text * 1000)
    assert all(line.isprintable() and "secret" not in line for line in caplog.messages)


async def test_a_fault_of_ours_ends_the_process_so_that_it_is_restarted(monkeypatch, caplog):
    async def serve():
        async with serving() as bench:
            peer = await bench.connect()
            monkeypatch.setattr(bench.server, "tick", lambda: 1 / 0)
            await peer.say("noop")

    with pytest.raises(SystemExit, match="1"):
        await serve()
    assert "ZeroDivisionError" in caplog.text


def test_it_runs_on_trio_too():
    async def main():
        async with serving() as bench:
            peer = await bench.connect(*widgets("title x"))
            await check_served(bench, peer, "trio")
            await peer.say("bye")
            assert peer.closed

    anyio.run(main, backend="trio")

import re
import shlex
import socket
import subprocess

import pytest

from monogfx.cli import main, serve
from monogfx.viewers.web.address import Address
from tests.fonts.made import debian
from tests.lcdproc.outside import program, serve_command
from tests.shared import ROOT


def ask(port, lines, until):
    """Send lines, and give the connection once a reply starts with `until`, with all replies."""
    peer = socket.create_connection(("127.0.0.1", port), timeout=30)
    peer.sendall(lines)
    with peer.makefile("r") as reader:
        replies = [reader.readline()]
        while replies[-1] and not replies[-1].startswith(until):
            replies.append(reader.readline())
    return peer, replies


def fails(capsys, *arguments):
    with pytest.raises(SystemExit) as exit_:
        main(["serve", "--device", "emulator", *arguments])
    assert exit_.value.code
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n")) == ("", 1)
    return output.err


def test_it_serves_until_it_is_terminated_and_then_ends_well(tmp_path):
    options = "--device", "emulator", "--screenshot", "s.txt", "--cells", "16x2"
    with serve_command(*options, cwd=tmp_path) as (process, port):
        lines = b"hello\nscreen_add s\nwidget_add s b vbar\nwidget_set s b 1 2 16\n"
        peer, replies = ask(port, lines, "listen")
        with peer:
            process.terminate()
            assert (process.wait(30), process.stderr.read()) == (0, "")
    assert replies[0] == "connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2 cellwid 5 cellhgt 8\n"
    rows = (tmp_path / "s.txt").read_text().split()
    assert len(rows) == 64
    assert all(row.strip(".") == "#" * 6 for row in rows)


def test_it_keeps_serving_with_no_terminal_and_no_device(tmp_path):
    with serve_command("--panel", "ea-dogm132", cwd=tmp_path) as (_, port):
        peer, replies = ask(port, b"hello\nscreen_add s\n", "listen")
        peer.close()
    assert "wid 21 hgt 4" in replies[0]
    assert replies[-1] == "listen s\n"


@pytest.mark.parametrize("has_fallback", [False, True])
def test_a_fallback_font_serves_both_screens_and_menus(has_fallback, tmp_path):
    options = ["--fallback", debian("unifont/unifont.hex")] * has_fallback
    with serve_command("--device", "emulator", *options, cwd=tmp_path) as (process, port):
        lines = "hello\nscreen_add s\nwidget_add s t title\nwidget_set s t 日\n"
        peer, _ = ask(port, lines.encode(), "listen")
        with peer, peer.makefile("r") as replies:
            peer.sendall('client_set name 本\nmenu_add_item "" a action\nmenu_goto ""\n'.encode())
            assert "ignore s\n" in replies
            process.terminate()
            log = process.stderr.read()
    assert re.findall(r"U\+\w+", log) == ([] if has_fallback else ["U+65E5", "U+672C"])


def test_a_fallback_font_that_is_missing_is_refused(capsys, tmp_path):
    assert "no.ttf" in fails(capsys, "--listen", "127.0.0.1:0", "--fallback", f"{tmp_path}/no.ttf")


def test_scripted_keys_reach_a_client(tmp_path):
    keys = "wait:0.2 up " * 150
    with serve_command("--device", "emulator", "--keys", keys, cwd=tmp_path) as (_, port):
        peer, replies = ask(port, b"hello\nclient_add_key -exclusively Up\n", "key")
        peer.close()
    assert replies[-1] == "key Up\n"


def test_the_manuals_unit_is_valid_and_its_command_reports_to_systemd(tmp_path, monkeypatch):
    text = re.search(r"```ini\n(.*?)```", (ROOT / "docs/server.md").read_text(), re.DOTALL)[1]
    text = re.sub("(?=/opt/|/etc/)", str(tmp_path), text)
    executable, command, *options = shlex.split(re.search("ExecStart=(.*)", text)[1])
    for path, content in [(executable, ""), (options[-1], 'device = "emulator"')]:
        (tmp_path / path).parent.mkdir(parents=True)
        (tmp_path / path).write_text(content)
    (tmp_path / executable).chmod(0o755)
    (unit := tmp_path / "monogfx.service").write_text(text)
    verify = [program("systemd-analyze", "systemd"), "verify", "--man=no", unit]
    done = subprocess.run(verify, capture_output=True, text=True)
    assert (done.returncode, command) == (0, "serve")
    assert unit.name not in done.stderr

    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "notify"))
        manager.settimeout(30)
        monkeypatch.setenv("NOTIFY_SOCKET", manager.getsockname())
        monkeypatch.setenv("WATCHDOG_USEC", "400000")
        with serve_command(*options, cwd=tmp_path):
            messages = b"".join(manager.recv(100) for _ in range(3))
    assert b"READY=1" in messages
    assert b"WATCHDOG=1" in messages


class Unbound:
    """Stands in for the listening socket, so that no address is opened."""

    def __init__(self, address):
        self.getsockname = lambda: address

    def __enter__(self):
        return self

    def __exit__(self, *error): ...


@pytest.mark.parametrize(
    ("arguments", "address", "warns"),
    [
        ([], "127.0.0.1:13666", False),
        (["--listen", "[::1]:7000"], "[::1]:7000", False),
        (["--listen", "7000"], "127.0.0.1:7000", False),
        (["--listen", "0.0.0.0"], "0.0.0.0:13666", True),
        (["--listen", "[::]:7000"], "[::]:7000", True),
        (["--listen", "192.0.2.1:7000"], "192.0.2.1:7000", True),
    ],
)
def test_it_warns_unless_it_listens_on_loopback(arguments, address, warns, monkeypatch, capsys):
    asked = []
    monkeypatch.setattr(Address, "listen", lambda self: asked.append(str(self)) or Unbound(self))
    monkeypatch.setattr(serve, "run_app", lambda *arguments, **options: None)
    with pytest.raises(SystemExit, match="0"):
        main(["serve", *arguments])
    warning = capsys.readouterr().err
    assert asked == [address]
    assert ("no authentication" in warning and address in warning) if warns else not warning


def test_a_port_that_is_taken_is_refused_before_the_display_is_touched(capsys, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        address = "{}:{}".format(*other.getsockname())
        error = fails(capsys, "--listen", address, "--trace", str(tmp_path / "trace"))
    assert f"cannot listen on {address}" in error
    assert not (tmp_path / "trace").exists()


@pytest.mark.parametrize(
    "cells",
    ["20", "0x4", "81x4", "20x33", "20x-4", "９x４", "1" * 5000 + "x4"],
    ids=lambda text: text[:8],
)
def test_a_bad_size_is_refused(cells, capsys):
    assert "such as 20x4" in fails(capsys, "--listen", "127.0.0.1:0", "--cells", cells)

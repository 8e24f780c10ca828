import re

import pytest

from monogfx.lcdproc import limits
from tests.lcdproc.rig import Wired, serving, widgets
from tests.shared import ROOT


def ticks(wired, count):
    for _ in range(count):
        wired.server.tick()
    return wired.say()


@pytest.mark.parametrize(
    ("most", "add", "delete"),
    [
        (limits.SCREENS - 1, "screen_add {}", "screen_del 0"),
        (limits.WIDGETS, "widget_add s {} string", "widget_del s 0"),
        (limits.MENU_ITEMS, 'menu_add_item "" {} action', 'menu_del_item "" 0'),
        (limits.KEYS, "client_add_key {}", "client_del_key 0"),
    ],
)
def test_one_too_many_is_refused_until_another_is_deleted(most, add, delete):
    wired = Wired()
    wired.do("client_set name x", "screen_add s", *map(add.format, range(most)))
    assert re.match(r"huh\? a client has at most \d+", wired.say(add.format("more"))[0])
    wired.do(delete, add.format("more"))


@pytest.mark.parametrize(
    ("add", "delete"),
    [
        (["screen_add {n}{text}"], "screen_del 0{text}"),
        (["widget_add s {n} title", "widget_set s {n} {text}"], "widget_del s 0"),
        (["widget_add s {n}{text} title"], "widget_del s 0{text}"),
        (['menu_add_item "" {n} ring -strings {text}'], 'menu_del_item "" 0'),
        (["client_add_key {n}{text}"], "client_del_key 0{text}"),
    ],
)
def test_all_that_a_client_stores_counts_towards_one_limit(add, delete):
    wired, text = Wired(), "x" * 8000
    wired.do("client_set name x", "screen_add s")
    for n in range(32):
        wired.do(*(line.format(n=n, text=text) for line in add))
    replies = wired.say(*(line.format(n=32, text=text) for line in add))
    assert any("at most 262144 bytes" in reply for reply in replies)
    wired.do(delete.format(text=text), *(line.format(n=33, text=text) for line in add))


def test_deleting_a_screen_frees_all_that_was_on_it():
    wired = Wired()
    for _ in range(30):
        inside = [f"widget_add s {n:0200} string -in f" for n in range(100)]
        wired.do("screen_add s", "widget_add s f frame", *inside, "screen_del s")


def test_frames_nest_only_so_deep():
    wired = Wired()
    nested = [f"widget_add s {n + 1} frame -in {n}" for n in range(limits.FRAME_DEPTH)]
    wired.do("screen_add s", "widget_add s 0 frame", *nested)
    assert "deep" in wired.say(f"widget_add s x frame -in {limits.FRAME_DEPTH}")[0]


def test_a_client_that_reads_nothing_is_closed_before_its_replies_pile_up():
    wired = Wired()
    wired.feed(b"noop\n" * 100_000)
    assert wired.client.closed
    assert len(wired.client.outbox) < limits.UNREAD_BYTES + 100


def test_a_request_from_a_browser_cannot_carry_commands():
    wired = Wired(hello=False)
    wired.say("POST / HTTP/1.1\r", "Host: localhost\r", "\r", "hello", "screen_add s")
    assert wired.client.closed
    assert wired.server.rotation.screens == []


def test_an_id_comes_back_as_it_was_sent_but_cannot_start_a_line():
    wired = Wired()
    wired.do(b'screen_add "caf\xc3\xa9\xff\\nkey Up"')
    assert ticks(wired, 1) == ["listen caf\xc3\xa9\xff key Up"]


@pytest.mark.parametrize("priority", ["background", "alert", "input"])
def test_only_info_and_foreground_screens_take_turns(priority):
    wired = Wired()
    for name in "ab":
        wired.do(f"screen_add {name}", f"screen_set {name} -priority {priority}")
    assert ticks(wired, 200) == ["listen a"]


def test_a_timeout_counts_only_ticks_on_show():
    wired = Wired()
    wired.do("screen_add a", "screen_add b", "screen_set b -timeout 8")
    assert ticks(wired, 1 + 32 + 7) == ["listen a", "ignore a", "listen b"]
    assert ticks(wired, 100) == ["ignore b", "listen a"]


def test_a_client_that_leaves_frees_its_keys_and_hands_over_the_display():
    first = Wired()
    second = Wired(first.server)
    first.do("screen_add a", "client_add_key -exclusively F1")
    second.do("screen_add b")
    ticks(first, 1)
    first.say("bye")
    assert second.say("client_add_key F1") == ["listen b", "success"]


async def test_unclaimed_keys_change_the_screen_and_hold_it():
    async with serving() as bench:
        peer = await bench.connect(*(f"screen_add {name}" for name in "abc"))
        await bench.ui.press("right cw left ccw up ok")
        assert [line[-1] for line in peer.heard() if "listen" in line] == list("bcbac")
        await bench.ui.wait(20)
        assert peer.heard() == []
        await bench.ui.press("ok wait:0.3")
        assert peer.heard() == ["ignore c", "listen a"]


async def test_keys_have_the_names_that_clients_expect():
    async with serving() as bench:
        peer = await bench.connect("screen_add s", "client_add_key Enter Up Right F12 7")
        await bench.ui.press("ok up right f12 7 ccw cw")
        names = ["Enter", "Up", "Right", "F12", "7", "Up", "Right"]
        assert peer.heard() == [f"key {name}" for name in names]


async def test_an_exclusive_key_reaches_its_owner_while_the_menu_is_open():
    async with serving() as bench:
        peer = await bench.connect("client_add_key -exclusively F1 Down")
        await bench.ui.press("down back f1 down")
        assert peer.heard() == ["key Down", "key F1"]


@pytest.mark.parametrize("kind", ["slider", "numeric", "alpha", "ip", "display settings"])
async def test_an_exclusive_key_reaches_its_owner_during_an_edit(kind, caplog):
    async with serving() as bench:
        peer = await bench.connect("client_add_key -exclusively F1", "client_set name x")
        if kind == "display settings":
            await bench.ui.press("back ok")
        else:
            await peer.do(f'menu_add_item "" a {kind}', "menu_goto a")
        before = bench.ui.text()
        await bench.ui.press("f1 f2")
        assert (peer.heard(), bench.ui.text()) == (["key F1"], before)
    assert caplog.text == ""


async def test_a_client_like_kodi_gets_one_reply_a_command_and_hides_widgets_at_0_0():
    lines = widgets(
        'scroller 1 1 20 1 m 1 "Caf\xe9\\ Blue"', "icon 0 0 BLOCK_FILLED", "hbar 0 0 0", "num 0 0"
    )
    async with serving() as bench:
        peer = await bench.connect()
        for line in ("info", "noop", *lines, "screen_set s -priority 128"):
            replies = [reply for reply in await peer.say(line) if reply != "listen s"]
            assert len(replies) == 1
            assert not replies[0].startswith("huh?")
        assert bench.ui.text() == "Café Blue"
        assert not bench.ui.bitmap().to_array()[16:].any()


class Light:
    def __init__(self):
        self.levels = []

    def open(self): ...

    def close(self, *, hold): ...

    def set_level(self, level):
        self.levels.append(level)


async def test_the_backlight_follows_the_screen_on_show_and_returns_to_its_level():
    light = Light()
    async with serving(backlight=light) as bench:
        bench.app.display.backlight = 0.6
        peer = await bench.connect(*widgets("title x"), "screen_set s -backlight off")
        assert light.levels[-1] == 0
        for line, level in [("on", 0.6), ("toggle", 0), ("toggle", 0.6), ("open", 0)]:
            await peer.do(f"backlight {line}")
            assert light.levels[-1] == level
        await bench.ui.press("back")
        assert light.levels[-1] == 0.6
        await bench.ui.press("back")
        await peer.say("bye")
        assert light.levels[-1] == 0.6


@pytest.mark.parametrize(("word", "times"), [("blink", 4), ("flash", 8)])
async def test_the_backlight_pulses(word, times):
    light = Light()
    async with serving(backlight=light) as bench:
        await bench.connect("screen_add s", f"backlight {word}")
        light.levels.clear()
        await bench.ui.wait(8)
        assert light.levels == [0, 1] * times


def test_the_manual_states_each_limit():
    table = (ROOT / "docs/server.md").read_text().split("## Limits")[1].split("\n## ")[0]
    for name, value in vars(limits).items():
        if name.isupper():
            text = f"{value // 1024} KiB" if value > 10_000 else f"{value:,.0f}"
            assert re.search(rf"(?<![\d,]){text}(?![\d,]\d)", table), name

import contextlib

import pytest

from tests.lcdproc.rig import serving, widgets


@contextlib.asynccontextmanager
async def menu_of(*items, **options):
    """A client whose menu is open, a function that presses keys and gives events, and the ui."""
    async with serving(**options) as bench:
        lines = [item if item.startswith("menu_") else f'menu_add_item "" {item}' for item in items]
        peer = await bench.connect("client_set name Demo", *lines, 'menu_goto ""')

        async def press(keys):
            await bench.ui.press(keys)
            return [line.removeprefix("menuevent ") for line in peer.heard()]

        yield peer, press, bench.ui


async def test_each_kind_of_item_is_a_row_with_its_value():
    items = [
        "a ring Mode -strings Eco\\tBoost -value 1",
        "b numeric Count -value 300 -maxvalue 500",
        "c alpha PIN -value 1234 -password_char *",
        "d ip Host -value 192.0.2.1",
        "e checkbox Some -value gray -allow_gray true",
        "f action Secret -is_hidden true",
        "g slider Level -value 900",
    ]
    async with menu_of(*items) as (_, press, ui):
        seen = set()
        for _ in items:
            seen |= set(ui.text().split("\n"))
            await press("down")
    rows = {"Mode Boost", "Count 300", "PIN ••••", "Host 192.0.2.1", "Some Mixed", "Level 100"}
    assert seen == {"Demo", *rows}


async def test_the_menu_key_covers_the_screen_and_comes_back_to_the_same_one():
    async with serving() as bench:
        peer = await bench.connect("screen_add a", *widgets("title Second", screen="b"))
        await bench.ui.press("right back wait:60")
        assert peer.heard()[-1] == "ignore b"
        assert bench.ui.text() == "Menu\nDisplay"
        await bench.ui.press("back")
        assert (peer.heard(), bench.ui.text()) == (["listen b"], "Second")
        await bench.ui.wait(5)
        assert peer.heard() == ["ignore b", "listen a"]


async def test_a_knob_alone_works_the_menu():
    async with menu_of("a action A", "s slider S -value 5") as (_, press, _ui):
        assert (await press("cw ok cw ccw"))[2:] == ["plus s 6", "minus s 5"]
        assert (await press("hold:ok hold:ok"))[-1] == "leave _client_menu_"
        assert await press("ok") == ["enter _client_menu_"]


async def test_left_and_right_change_a_row_in_place():
    items = "r ring R -strings a\\tb\\tc", "s slider S -value 99 -stepsize 5"
    async with menu_of(*items) as (_, press, _ui):
        assert await press("left right") == ["update r 2", "update r 0"]
        assert await press("down right left") == ["plus s 100", "minus s 95"]


async def test_the_clients_changes_show_at_once_and_the_focus_stays():
    async with menu_of("a action One", "b action Two") as (peer, press, ui):
        await press("down")
        await peer.do('menu_set_item "" b -text Stop', 'menu_del_item "" a')
        await peer.do('menu_add_item "" c action Stop', "client_set name Pump")
        assert ui.text() == "Pump\nStop\nStop"
        assert await press("ok") == ["select b"]


async def test_a_slider_follows_its_client_while_it_is_open():
    async with menu_of("s slider Volume -mintext quiet -maxtext loud") as (peer, press, ui):
        await press("ok")
        await peer.do('menu_set_item "" s -value 70')
        assert ui.text() == "Volume\n70\nquiet loud"
        assert await press("up") == ["plus s 71"]


async def test_next_and_prev_make_a_wizard():
    items = [
        "a numeric A -maxvalue 5 -next b -prev _none_",
        "b slider B -is_hidden true -prev a -next _quit_",
    ]
    async with menu_of(*items) as (peer, press, ui):
        await peer.do("menu_goto a")
        assert await press("back") == []
        assert await press("up ok") == ["update a 1", "leave a", "enter b"]
        assert await press("back") == ["leave b", "enter a"]
        assert await press("ok ok") == ["update a 1", "leave a", "enter b", "leave b"]
        assert "Waiting" in ui.text()


async def test_an_editor_that_stays_open_reports_each_value_at_once():
    async with menu_of("n numeric N -maxvalue 5 -next _none_") as (_, press, _ui):
        assert (await press("ok up ok"))[2:] == ["update n 1"]
        assert await press("up ok") == ["update n 2"]


async def test_an_action_can_close_its_menu():
    items = "m menu M", "menu_add_item m a action A -menu_result close"
    async with menu_of(*items) as (_, press, _ui):
        assert (await press("ok ok"))[2:] == ["select a", "leave m", "enter _client_menu_"]


async def test_going_to_a_row_opens_its_menu_there():
    async with menu_of("a action A", "b action B") as (peer, press, _ui):
        await peer.do("menu_goto b")
        assert await press("ok") == ["select b"]


async def test_text_that_is_too_short_is_asked_for_again():
    item = "t alpha T -minlength 2 -allow_caps false -allow_numbers false -allowed_extra x"
    async with menu_of(item) as (_, press, ui):
        assert (await press("ok ok left ok"))[2:] == []
        assert "At least 2 characters" in ui.text()
        assert (await press("ok left ok"))[0] == "update t xx"


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
async def test_text_goes_back_in_the_clients_encoding(encoding):
    value = "Zoë".encode(encoding).decode("latin-1")
    async with menu_of(f"t alpha T -value {value}") as (_, press, ui):
        assert "T Zoë" in ui.text()
        assert f"update t {value}" in await press("ok left ok")


@pytest.mark.parametrize(
    ("value", "edited"), [("192.000.002.009", "193.0.2.8"), ("x", "1.0.0.255")]
)
async def test_an_ipv4_address_is_edited_field_by_field(value, edited):
    async with menu_of(f"i ip Host -value {value}") as (_, press, ui):
        assert (await press("ok up ok ok ok down ok"))[2:4] == [f"update i {edited}", "leave i"]
        assert (await press("ok up hold:back"))[2:] == ["leave i", "enter _client_menu_"]
        assert ui.text() == f"Demo\nHost {edited}"
        # The server may be stopped in the middle of an edit.
        await press("ok")


async def test_an_ipv6_address_is_checked():
    async with menu_of("i ip I -v6 true -value 2001:DB8:0::1") as (peer, press, ui):
        assert "update i 2001:db8::1" in await press("ok left ok")
        await peer.do('menu_set_item "" i -value 1:2')
        assert (await press("ok left ok"))[2:] == []
        assert "Not an address" in ui.text()


@pytest.mark.parametrize("kind", ["menu", "slider", "numeric", "alpha", "ip"])
async def test_what_is_open_closes_when_it_is_deleted_or_its_client_leaves(kind):
    async with menu_of(f"a {kind} First", f"b {kind} Second") as (peer, press, ui):
        await press("ok")
        events = await peer.do('menu_del_item "" a')
        assert events == ["menuevent leave a", "menuevent enter _client_menu_"]
        assert ui.text().startswith("Demo\nSecond")
        await peer.do("menu_set_main b", "menu_goto b")
        await peer.say("bye")
        assert "Waiting" in ui.text()
        await press("back")
        assert ui.text() == "Menu\nDisplay"


async def test_holding_back_closes_the_menu():
    async with menu_of("m menu M") as (_, press, ui):
        assert (await press("ok hold:back"))[-1] == "leave m"
        assert "Waiting" in ui.text()

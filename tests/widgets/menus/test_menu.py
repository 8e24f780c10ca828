import sys
from collections.abc import Sequence

import anyio
import pytest

from monogfx import App, ArgumentError, Key, KeyEvent, Stroke
from monogfx.widgets import (
    Action,
    Choice,
    Column,
    Heading,
    Label,
    Menu,
    Number,
    Readout,
    Screen,
    Submenu,
    Toggle,
)
from tests.widgets.menu_bench import changed_rows, lines, numbered, selected_rows, shown


class Lazy(Sequence):
    def __init__(self, count, make=lambda number: Action(f"Row {number}")):
        self.length, self.make, self.asked = count, make, 0

    def __len__(self):
        return self.length

    def __getitem__(self, number):
        if not 0 <= number < self.length:
            raise IndexError(number)
        self.asked += 1
        return self.make(number)


async def test_the_first_example_works_as_described():
    answers, changes = [], []

    async def reboot():
        answers.append(await app.confirm("Reboot now?"))

    volume = Number("Volume", 5, min=0, max=10, step=1, on_change=changes.append)
    mode = Choice("Mode", ["Auto", "Eco", "Boost"])
    system = Menu("System", [Action("Reboot", reboot)])
    app = App(Menu("Settings", [Toggle("Wi-Fi", True), volume, mode, system]))
    async with shown(app) as ui:
        await ui.press("down", "ok", "up", "ok")
        assert lines(ui) == ["Settings", "Wi-Fi", "Volume 6", "Mode Auto"]
        volume.value = 7
        await ui.settle()
        assert "Volume 7" in lines(ui)
        await ui.press("down down ok ok right ok")
    assert (changes, answers) == ([6], [True])


@pytest.mark.parametrize("keys", ["left", "right", "back", "up", "ccw", "hold:ok", "hold:back"])
async def test_a_key_that_changes_nothing_sends_no_byte(keys):
    async with shown(numbered(9)) as ui:
        await ui.press(keys)
        assert ui.bytes_sent == 0


async def test_the_focus_goes_round_only_with_wrap_and_never_on_a_held_key():
    menu = Menu("Test", numbered(4), wrap=True)
    async with shown(menu) as ui:
        await ui.press("up")
        assert menu.index == 3
        await ui.press("down", "hold:down")
        assert menu.index == 3


async def test_the_next_row_is_always_in_sight():
    async with shown(numbered(9)) as ui:
        for number in range(2, 9):
            await ui.press("down")
            assert f"Row {number}" in lines(ui)
        for number in range(5, -1, -1):
            await ui.press("up")
            assert f"Row {number}" in lines(ui)


async def test_the_compact_theme_shows_six_rows_within_the_byte_budget():
    words = ["Contrast", "Backlight", "Network", "Volume", "Language", "Timeout"]
    first = [Readout(word, str(12345 + 9871 * n)) for n, word in enumerate(words)]
    second = [Readout(word, str(98765 - 7919 * n)) for n, word in enumerate(reversed(words))]
    menu = Menu("Settings 0", first)
    async with shown(menu, theme="compact") as ui:
        assert lines(ui) == ["Settings 0", *(f"{row.label} {row.value}" for row in first)]
        for row in range(1, 6):
            await ui.press("down")
            assert selected_rows(ui) == set(range(10 + 9 * row, 19 + 9 * row))
            assert 0 < ui.bytes_sent <= 400
        menu.title, menu.items, menu.index = "Settings 1", second, 1
        await ui.settle()
        assert 0 < ui.bytes_sent <= 800


async def test_on_short_glass_the_title_scrolls_away_and_comes_back():
    async with shown(numbered(5), glass={"panel": "ea-dogm132"}) as ui:
        assert lines(ui) == ["Test", "Row 0", "Row 1"]
        await ui.press("down")
        assert lines(ui) == ["Row 0", "Row 1", "Row 2"]
        await ui.press("up")
        assert lines(ui) == ["Test", "Row 0", "Row 1"]


async def test_on_narrow_glass_a_value_gets_lines_of_its_own():
    rows = [Readout("Address", "192.168.100.200"), Readout("Fan", 3)]
    async with shown(rows, glass={"panel": "cfao4265a-tfk"}) as ui:
        assert lines(ui) == ["Test", "Address", "192.168.", "100.200", "Fan 3"]


async def test_hiding_the_focused_item_focuses_a_neighbour():
    rows = numbered(3)
    menu = Menu("Test", rows)
    async with shown(menu) as ui:
        await ui.press("down")
        rows[1].visible = False
        await ui.settle()
        assert (menu.current, lines(ui)) == (rows[2], ["Test", "Row 0", "Row 2"])
        rows[2].enabled = False
        assert menu.current is rows[0]


@pytest.mark.parametrize("how", ["in place", "assigned", "own list", "made anew"])
async def test_inserting_above_keeps_the_focus_and_its_place_on_the_glass(how):
    rows = numbered(20)
    menu = Menu("Test", rows)
    async with shown(menu) as ui:
        await ui.press("down " * 7)
        before = lines(ui), selected_rows(ui)
        if how == "in place":
            menu.items.insert(0, Action("New"))
        elif how == "assigned":
            menu.items = [Action("New"), *rows]
        elif how == "own list":
            rows.insert(0, Action("New"))
            menu.refresh()
        else:
            menu.items = [Action("New"), *numbered(20)]
        await ui.settle()
        assert (lines(ui), selected_rows(ui)) == before
        assert (menu.index, menu.current.label) == (8, "Row 7")


async def test_items_behave_as_a_list():
    menu = Menu("Test", numbered(2))
    async with shown(menu) as ui:
        menu.items += [Action("Added")]
        menu.items.sort(key=lambda row: row.label)
        del menu.items[1]
        await ui.settle()
        assert lines(ui) == ["Test", "Added", "Row 1"]
        menu.items.clear()
        await ui.settle()
        assert (lines(ui), menu.current, menu.items) == (["Test", "Empty"], None, [])


async def test_leaving_an_edit_or_a_submenu_returns_to_the_same_place():
    rows = [*numbered(6), Number("Level", 1), Menu("More", numbered(9)), *numbered(6)]
    async with shown(rows) as ui:
        for there, away in (("down " * 6, "ok up back"), ("down", "ok down down down back")):
            await ui.press(there)
            before = ui.bitmap()
            await ui.press(away)
            assert ui.bitmap() == before


@pytest.mark.parametrize("rows", [[], [Heading("Only")], [Action("Off", enabled=False)], Lazy(0)])
async def test_every_key_is_safe_where_nothing_can_take_the_focus(rows):
    menu = Menu("Test", rows, wrap=True)
    async with shown(menu) as ui:
        await ui.press(*Key, *(f"hold:{key}" for key in Key))
        assert (ui.bytes_sent, menu.index) == (0, None)


async def test_rows_that_cannot_take_the_focus_can_still_be_scrolled_to():
    pressed = []
    locked = [Action(f"Locked {n}", enabled=False) for n in range(6)]
    async with shown([Action("First", lambda: pressed.append(1)), *locked]) as ui:
        await ui.press("down " * 9, "ok")
        assert (lines(ui)[-1], pressed) == ("Locked 5", [])
        await ui.press("up " * 9, "ok")
        assert pressed == [1]


async def calls_for_keys(items):
    """How many Python calls a walk down and up the first rows makes."""
    count = 0

    def note(frame, event, argument):
        nonlocal count
        count += "widgets" in frame.f_code.co_filename

    async with shown(Menu("Test", items)) as ui:
        keys = "down " * 7 + "up " * 7
        await ui.press(keys)
        sys.setprofile(note)
        try:
            await ui.press(keys)
        finally:
            sys.setprofile(None)
    return count


@pytest.mark.parametrize("make", [numbered, Lazy])
async def test_a_key_costs_no_more_in_a_list_of_100_000_than_in_one_of_ten(make):
    await calls_for_keys(make(10)), await calls_for_keys(Lazy(100_000))  # fills the caches
    few = await calls_for_keys(make(10))
    assert 0 < await calls_for_keys(make(100_000)) <= few


async def test_a_lazy_sequence_is_asked_only_for_what_shows():
    items = Lazy(10**9)
    menu = Menu("Test", items)
    async with shown(menu) as ui:
        menu.index = -1
        await ui.press("up")
        assert lines(ui)[1:] == [f"Row {10**9 - n}" for n in (3, 2, 1)]
        assert items.asked < 12
        items.length = 2
        await ui.press("up")
        assert (lines(ui), menu.index) == (["Test", "Row 0", "Row 1"], 0)


async def test_an_edit_in_a_lazy_sequence_outlives_a_refresh():
    got = []
    menu = Menu("Test", Lazy(50, lambda n: Number(f"Row {n}", n, on_change=got.append)))
    async with shown(menu) as ui:
        await ui.press("down ok up")
        menu.refresh()
        await ui.press("up ok")
    assert got == [3]


async def test_a_held_key_speeds_up_in_a_long_list_but_a_knob_does_not():
    menu = Menu("Test", Lazy(1000))
    async with shown(menu) as ui:
        await ui.press(KeyEvent(Key.CW, speed=10), KeyEvent(Key.DOWN, Stroke.REPEAT, 10))
        assert menu.index == 11


async def test_a_long_label_scrolls_only_with_the_focus_and_shows_its_end():
    label = "A label that is far too long for the glass, up to its very END"
    async with shown([Action("Short"), Action(label), Action(label)]) as ui:
        await ui.wait(10)
        assert (ui.bytes_sent, lines(ui)[2][-1]) == (0, "…")
        await ui.press("down")
        start, seen = ui.bitmap(), []
        for _ in range(60):
            await ui.wait(0.3)
            assert changed_rows(start, ui.bitmap()) <= set(range(32, 48))
            seen.append(ui.bitmap().cropped((110, 32, 18, 16)))
        await ui.press("up", "wait:1")
        await ui.wait(10)
        assert ui.bytes_sent == 0
    async with shown([Action("Short"), Readout("", "END"), Action("")]) as ui:
        await ui.press("down")
        assert ui.bitmap().cropped((110, 32, 18, 16)) in seen


async def test_a_menu_filled_by_a_function_is_busy_then_fails_then_fills():
    results = [OSError("No adapter"), numbered(2), []]

    async def scan():
        await anyio.sleep(2)
        if isinstance(result := results.pop(0), Exception):
            raise result
        return result

    networks = Menu("Scan", scan, empty="None found")
    async with shown([networks], errors=1) as ui:
        await ui.press("ok")
        assert (lines(ui), networks.busy) == (["Scan", "Loading"], True)
        await ui.press("wait:1")
        assert ui.bytes_sent > 0
        await ui.press("wait:1")
        assert lines(ui) == ["Scan", "No adapter", "Retry"]
        await ui.press("ok wait:2")
        assert lines(ui) == ["Scan", "Row 0", "Row 1"]
        await ui.press("back ok wait:1")
        assert (lines(ui), networks.busy) == (["Scan", "Row 0", "Row 1"], True)
        await ui.press("wait:1")
        assert lines(ui) == ["Scan", "None found"]


async def test_leaving_a_menu_stops_its_filling():
    done = []

    async def scan():
        await anyio.sleep(2)
        done.append(True)

    async with shown([Menu("Scan", scan)]) as ui:
        await ui.press("ok back wait:5")
    assert not done


async def test_a_submenu_row_follows_its_menu_and_closes_it_when_hidden():
    inner = Menu("Inner", numbered(1))
    async with shown([inner, Action("Other")]) as ui:
        inner.title = "Renamed"
        await ui.press("ok")
        assert lines(ui) == ["Renamed", "Row 0"]
        inner.visible = False
        await ui.settle()
        assert lines(ui) == ["Test", "Other"]


async def test_a_submenu_opens_a_screen_a_widget_or_what_a_function_makes():
    async def slowly():
        await anyio.sleep(1)
        return Label("D")

    targets = [Screen(Label("A")), Label("B"), lambda: Label("C"), slowly]
    async with shown([Submenu("Open", target) for target in targets]) as ui:
        for letter in "ABCD":
            await ui.press("ok wait:1")
            assert ui.text() == letter
            await ui.press("back down")


async def test_one_row_can_stand_in_two_menus():
    level = Number("Level", 1)
    async with shown([Menu("Inner", [level]), level]) as ui:
        await ui.press("ok ok up ok back down ok up ok")
        assert "Level 3" in lines(ui)


async def test_the_focus_passes_between_a_menu_and_its_neighbours_in_a_column():
    above, menu = Toggle("Above"), Menu("", numbered(2))
    async with shown(Column([above, menu])) as ui:
        await ui.press("down down")
        assert (menu.focused, menu.index) == (True, 1)
        await ui.press("up up ok")
        assert above.value


async def test_a_menu_that_wraps_lets_the_focus_go_to_its_neighbours():
    above, menu = Toggle("Above"), Menu("", numbered(2), wrap=True)
    async with shown(Column([above, menu])) as ui:
        await ui.press("cw cw cw")
        assert above.focused
        above.enabled = False
        await ui.press("cw")
        assert menu.index == 0


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Menu([Action("A")]), "title is a str"),
        (lambda: Menu("M", ["text"]), r"Action\(label"),
        (lambda: Menu("M", [Label("text")]), r"Submenu\(label"),
        (lambda: Menu("M", Action("A")), "list of rows"),
        (lambda: Menu("M").items.append(None), "holds rows"),
        (lambda: setattr(Menu("M", numbered(2)), "index", 2), "has 2 items"),
        (lambda: setattr(Menu("M"), "current", Action("A")), "not in the menu"),
        (lambda: Action("A", "reboot"), r"without \(\)"),
        (lambda: Action("A", icon="hmoe"), "'home'"),
        (lambda: Submenu("S", [Action("A")]), "opens a widget"),
    ],
)
def test_a_mistake_is_named_where_it_is_made(mistake, message):
    with pytest.raises(ArgumentError, match=message):
        mistake()

import datetime
import string
from ipaddress import IPv4Address

import pytest

from monogfx import ArgumentError
from monogfx.widgets import Date, IPAddress, Number, Password, TextField, Time
from tests.widgets.menu_bench import GLASSES, glass_id, lines, shown

# From the keyboard's first key to its last ones, backwards.
DONE, EYE = "left ok", "left left ok"


@pytest.mark.parametrize(
    ("make", "keys", "end"),
    [
        (lambda: IPAddress("R", "10.0.0.255"), "up ok down ok ok cw ok", IPv4Address("11.255.0.0")),
        (lambda: Time("R", "7:59"), "right up left down ok ok", datetime.time(6, 0)),
        (lambda: Time("R", seconds=True), "ok ok down ok", datetime.time(0, 0, 59)),
        (lambda: Date("R", "2024-01-31"), "ok up ok ok", datetime.date(2024, 2, 29)),
        (lambda: Date("R", "1900-01-31"), "ok up ok ok", datetime.date(1900, 2, 28)),
        (lambda: Date("R", "2023-01-31"), "ok up up ok ok", datetime.date(2023, 3, 31)),
        (lambda: Number("R", 5, min=0, max=999, digits=True), "up ok down ok ok", 195),
        (lambda: Number("R", 0.5, min=-9, max=9, digits=True), "up ok up ok up ok", -1.6),
        (lambda: TextField("R", "x"), "ok cw ok ccw " + DONE, "xab"),
    ],
)
async def test_a_dialog_edit_is_previewed_then_cancelled_or_committed(make, keys, end):
    row, previews, changes = make(), [], []
    row.on_preview, row.on_change, start = previews.append, changes.append, row.value
    async with shown([row], home_after=30) as ui:
        before = ui.bitmap()
        for leave in ("back", "wait:31"):
            await ui.press("ok", keys.removesuffix("ok"))
            assert (row.value, previews[-1]) == (start, end)
            await ui.press(leave)
            assert (previews[-1], changes, ui.bitmap()) == (start, [], before)
        await ui.press("ok", keys)
    assert (row.value, changes) == (end, [end])


@pytest.mark.parametrize(
    ("make", "keys", "end"),
    [
        (lambda: Number("R", 90, min=0, max=120, digits=True), "up ok ok", 120),
        (lambda: Number("R", 10, min=0, max=99, step=5, digits=True), "ok down", 20),
        (
            lambda: Date("R", "2025-06-01", max="2025-06-15"),
            "ok ok down",
            datetime.date(2025, 6, 15),
        ),
    ],
)
async def test_what_is_past_a_limit_is_corrected_on_screen_before_it_commits(make, keys, end):
    row = make()
    start = row.value
    async with shown([row]) as ui:
        await ui.press("ok", keys, "ok")
        assert row.value == start
        await ui.press("ok")
    assert row.value == end


async def test_a_row_disabled_while_its_dialog_is_open_commits_nothing():
    row = Time("R")
    async with shown([row]) as ui:
        await ui.press("ok up ok")
        row.enabled = False
        await ui.press("ok")
    assert row.value == datetime.time(0, 0)


@pytest.mark.parametrize("glass", GLASSES, ids=glass_id)
@pytest.mark.parametrize("key", ["down", "cw"])
async def test_one_key_reaches_the_whole_keyboard(glass, key):
    characters = string.ascii_lowercase + string.digits + "-_.@"
    async with shown([TextField("R", characters=characters)], glass=glass) as ui:
        await ui.press("ok")
        assert set(characters) <= set(ui.text())
        pictures = set()
        for _ in range(len(characters) + 2):
            pictures.add(ui.glass())
            await ui.press(key)
    # Each character, delete and done has had the selection.
    assert len(pictures) == len(characters) + 2


async def test_all_of_printable_ascii_can_be_typed():
    row = TextField("R", max_length=200)
    page = "ok cw " * 13 + "cw " + "ok cw " * 13 + "cw " + "ok cw " * 10
    async with shown([row]) as ui:
        await ui.press("ok", page, "cw ok", "cw " * 30, "ok", "cw " * 15)
        await ui.press(page, "ok cw cw cw cw", page, "cw cw cw ok")
    assert set(row.value) >= set(map(chr, range(32, 127)))


async def test_typing_stops_at_max_length_and_delete_stops_at_nothing():
    row = TextField("R", max_length=2, characters="ab")
    async with shown([row]) as ui:
        await ui.press("ok ok ok ok", DONE)
        assert row.value == "aa"
        await ui.press("ok cw cw ok ok ok cw ok")
        assert row.value == ""


async def test_a_password_shows_only_while_it_is_revealed():
    row = Password("Key", "hunter2")
    async with shown([row]) as ui:
        assert lines(ui) == ["Test", "Key ••••"]
        await ui.press("ok")
        assert "•" * 7 in lines(ui)
        assert "hunter" not in ui.text()
        await ui.press(EYE)
        assert "hunter2" in lines(ui)
        for keys in ("right ok", "ok"):
            await ui.press(keys)
            assert "hunter" not in ui.text()
    with pytest.raises(ArgumentError) as error:
        row.value = "hunter2" * 10
    assert "hunter" not in f"{error.value} {row!r}"


async def test_addresses_times_dates_and_text_are_restored(tmp_path):
    def make():
        kinds = [(IPAddress, "1.2.3.4"), (Time, "7:30"), (Date, "2025-12-31"), (TextField, 'ü"\\')]
        return [kind("R", value, save_as=kind.__name__) for kind, value in kinds]

    first, second = make(), make()
    async with shown(first, settings=tmp_path / "s.toml") as ui:
        await ui.press("ok up ok ok ok ok down ok up ok ok down ok up ok ok ok down ok ok", DONE)
    assert all(a.value != b.value for a, b in zip(first, second, strict=True))
    async with shown(second, settings=tmp_path / "s.toml"):
        assert [row.value for row in second] == [row.value for row in first]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: IPAddress("R", "1.2.3.256"), "address such as"),
        (lambda: IPAddress("R", None), "address such as"),
        (lambda: Time("R", "25:00"), "time such as"),
        (lambda: Time("R", 730), "time such as"),
        (lambda: Date("R", "2025-02-30"), "date such as"),
        (lambda: Date("R", "2025-01-01", min="2026-01-01"), "is from 2026-01-01"),
        (lambda: TextField("R", 5), "holds a str"),
        (lambda: TextField("R", max_length=0), "from 1 to"),
        (lambda: TextField("R", characters=""), "characters is a string"),
    ],
)
def test_a_mistake_is_named_where_it_is_made(mistake, message):
    with pytest.raises(ArgumentError, match=message):
        mistake()

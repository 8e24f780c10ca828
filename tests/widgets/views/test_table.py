import random
import threading

import pytest

from monogfx import App
from monogfx.testing import drive
from monogfx.widgets import Button, Column, Table
from tests.widgets.looking import PANELS, showing


class Rows:
    def __init__(self, count):
        self.count, self.reads = count, 0

    def __len__(self):
        return self.count

    def __getitem__(self, n):
        self.reads += 1
        return f"row{n}", n


async def test_a_key_reads_as_few_rows_of_a_huge_table_as_of_a_small_one():
    reads = []
    for count in (50, 10**9):
        rows = Rows(count)
        async with showing(Table(rows, on_select=print)) as ui:
            rows.reads = 0
            await ui.press(*["down"] * 10)
            reads.append(rows.reads)
            assert "row11 11" in ui.text()
    assert reads[0] == reads[1] <= 60


async def test_ok_hands_over_the_selected_row_even_after_rows_have_gone():
    chosen = []
    table = Table([("a", 1), ("b", 2), ("c", 3)], on_select=chosen.append)
    async with showing(table) as ui:
        await ui.press("down down ok")
        table.rows = table.rows[:2]
        await ui.press("ok")
        table.rows = []
        await ui.press("ok up down")
        assert ui.text() == "Empty"
    assert chosen == [("c", 3), ("b", 2)]


@pytest.mark.parametrize("panel", PANELS)
async def test_a_table_cuts_text_and_never_numbers(panel):
    table = Table([("a-very-long-process-name", 18734, 12.5)], headers=["Name", "PID", "CPU"])
    async with showing(table, panel=panel) as ui:
        *headers, name, pid, cpu = ui.text().split()
        assert (headers, name[-1], pid, cpu) == (["Name", "PID", "CPU"], "…", "18734", "12.5")


async def test_a_row_that_wraps_keeps_its_values_together_beneath_its_name():
    table = Table([("Pump", 12, 0.5), ("LED", 3.3, 0.1)], headers=["Part", "V", "A"])
    async with showing(table, panel="cfao4265a-ttl") as ui:
        assert ui.text().splitlines()[:4] == ["Part", "V A", "Pump", "12 0.5"]


ROOMS = [("Hall", 19), ("Attic", 24), ("Bath", 22)]


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ([("Shed", 3), *ROOMS], ("Attic", 24)),
        (ROOMS[1:], ("Attic", 24)),
        ([("Attic", 18), ("Hall", 24), ("Bath", 22)], ("Attic", 18)),
        ([("Attic", 1), ("Hall", 19), ("Attic", 24)], ("Attic", 24)),
        ([(f"r{n}", n) for n in range(900)] + ROOMS, ("Attic", 24)),
    ],
)
async def test_the_selection_stays_with_its_row(rows, wanted):
    chosen = []
    table = Table(ROOMS, on_select=chosen.append)
    async with showing(table) as ui:
        await ui.press("down")
        table.rows = rows
        await ui.press("ok")
        assert "Attic" in ui.text()
    assert (chosen, table.index) == ([wanted], rows.index(wanted))


@pytest.mark.parametrize("rows", [ROOMS[::2], [("Attic", 1), ("Attic", 2)]])
async def test_ok_waits_for_the_frame_that_shows_another_row_selected(rows):
    chosen = []
    table = Table(ROOMS, on_select=chosen.append)
    app = App(table)
    async with drive(app) as ui:
        await ui.press("down")
        table.rows = rows
        app.press("ok")
        await ui.settle()
        assert chosen == []
        await ui.press("ok")
    assert chosen == [rows[1]]


async def test_ok_finds_its_row_in_a_list_that_has_changed_unannounced():
    chosen, rows = [], list(ROOMS)
    async with showing(Table(rows, on_select=chosen.append)) as ui:
        rows.insert(0, ("Shed", 3))
        await ui.press("ok")
        del rows[1]
        await ui.press("ok")
        assert "Hall" not in ui.text()
    assert chosen == [("Hall", 19)]


async def test_an_assigned_index_wins_even_if_it_is_the_same_number():
    chosen = []
    table = Table(ROOMS, on_select=chosen.append)
    async with showing(table) as ui:
        table.rows, table.index = ROOMS[::-1], 0
        await ui.settle()
        await ui.press("ok")
    assert chosen == [("Bath", 22)]


def selected_name(ui):
    """The first word of the inverted line, on glass that is full of one-line rows."""
    filled = ui.bitmap().to_array()[:, 2].nonzero()[0]
    return ui.text().splitlines()[filled[0] // 11].split()[0] if len(filled) else None


@pytest.mark.parametrize("seed", range(6))
async def test_ok_acts_on_no_row_but_the_one_shown_as_selected(seed):
    rng, chosen, acted = random.Random(seed), [], 0
    names = [f"job{n}" for n in range(12)]
    table = Table([(name, 0) for name in names], on_select=chosen.append)
    app = App(table)
    async with drive(app) as ui:
        for _ in range(60):
            await ui.press(rng.choice(["up", "down", "cw"]))
            seen = selected_name(ui)
            rows = [(name, rng.randrange(3)) for name in rng.sample(names, rng.randrange(13))]
            if rng.random() < 0.5:
                table.rows = rows
            else:
                table.rows[:] = rows
                table.refresh()
            app.press("ok")
            await ui.settle()
            assert [row[0] for row in chosen] in ([], [seen])
            assert chosen or seen not in dict(rows)
            acted += len(chosen)
            chosen.clear()
            assert ui.bitmap() == ui.redrawn()
    assert acted > 10
    assert ui.errors == []


async def test_another_thread_may_assign_while_keys_come():
    table, done = Table(ROOMS, on_select=len), threading.Event()

    def meddle():
        rng = random.Random(1)
        while not done.wait(0.0002):
            table.rows = [("x",) * rng.randrange(5)] * rng.randrange(40)
            table.headers = "abc"[: rng.randrange(4)].split("b")
            table.index = rng.randrange(50)
        table.rows, table.headers, table.index = ROOMS, (), 0

    async with showing(table) as ui:
        thread = threading.Thread(target=meddle)
        thread.start()
        try:
            await ui.press("down ok up " * 30)
        finally:
            done.set()
            thread.join()
        await ui.settle()
        assert ui.text().split()[::2] == ["Hall", "Attic", "Bath"]


async def test_rows_that_cannot_be_read_are_reported_even_out_of_sight():
    class Broken(Rows):
        def __getitem__(self, n):
            if n:
                raise OSError("the database is gone")
            return super().__getitem__(n)

    async with drive(App(Column([Button("OK"), Table(Broken(5), size=0)]))) as ui:
        assert [str(error) for error in ui.errors] == ["the database is gone"]


async def test_a_table_takes_the_focus_once_it_has_more_rows_than_fit():
    table = Table(ROOMS)
    async with showing(table) as ui:
        assert not table.focused
        table.rows = [(f"r{n}", n) for n in range(20)]
        await ui.settle()
        await ui.press("down")
        assert ui.text().startswith("r1 ")


async def test_numbers_have_the_languages_decimal_sign_and_text_stays():
    async with showing(Table([("v1.2", 21.5)]), language="de") as ui:
        assert ui.text() == "v1.2 21,5"

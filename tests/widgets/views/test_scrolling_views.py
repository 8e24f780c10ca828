import logging
import threading

import anyio.to_thread
import pytest

from monogfx.fonts.font import typesetter_of
from monogfx.widgets import Button, Column, Log, Table, TextView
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


@pytest.mark.parametrize("panel", PANELS)
async def test_scrolling_text_shows_every_word(panel):
    words = [f"w{n}" for n in range(60)]
    async with showing(TextView(" ".join(words)), panel=panel) as ui:
        seen = {}
        for _ in range(30):
            seen.update(dict.fromkeys(ui.text().split()))
            await ui.press("down")
        assert list(seen) == words


async def test_text_is_wrapped_once_and_not_at_each_key(monkeypatch):
    view = TextView("word " * 20_000)
    async with showing(view) as ui:
        monkeypatch.setattr(typesetter_of(view.theme.font()), "fit", None)
        await ui.press("down down")
        assert view.top == 2


async def test_text_that_fits_is_no_stop_for_the_focus():
    button = Button("OK")
    async with showing(Column([TextView("Short"), button])):
        assert button.focused


async def test_a_new_line_scrolls_the_log_in_hardware():
    log = Log()
    words = ["Contrast", "Backlight", "Network", "Volume", "Language", "Timeout", "Display"]
    async with showing(log, theme="compact") as ui:
        for n in range(40):
            log.append(f"{n:05} {words[n % 7]:<10}{n * 37 % 1000:3}ms")
            await ui.settle()
            assert ui.bytes_sent <= 140
            assert ui.bitmap() == ui.redrawn()
        assert [line[:5] for line in ui.text().splitlines()] == [f"{n:05}" for n in range(32, 40)]


async def test_a_log_that_is_scrolled_back_holds_still_until_ok():
    log = Log(history=30)
    log.write("".join(f"{n}\n" for n in range(20)))
    async with showing(log) as ui:
        await ui.press("up up")
        log.append("new")
        await ui.settle()
        assert ui.text().split() == [str(n) for n in range(10, 18)]
        log.write("flood\n" * 100 + "last\n")
        await ui.settle()
        assert ui.text().split() == ["flood"] * 8
        await ui.press("ok")
        assert ui.text().endswith("last")
        assert len(log.lines) == 30


@pytest.mark.parametrize(
    ("writes", "lines"),
    [
        (["\x1b[1;31mred\x1b[0m\r\n"], ("red",)),
        (["\x1b[3", "2mgreen\n"], ("green",)),
        (["\x1b]0;title\x07a\x00\x07\x08b\n"], ("ab",)),
        (["10%\r", "50%\r100%"], ("100%",)),
        (["dos\r", "\n\n", "a\tb\n"], ("dos", "", "a   b")),
        (["x" * 100_000] * 3, ("x" * 1024,)),
    ],
)
async def test_what_was_meant_for_a_terminal_is_harmless(writes, lines):
    log = Log()
    async with showing(log) as ui:
        for text in writes:
            log.write(text)
            await ui.settle()
        assert log.lines == lines


def test_a_log_serves_as_a_stream_for_logging():
    log = Log()
    logging.StreamHandler(log).emit(logging.makeLogRecord({"msg": "hello"}))
    assert log.lines == ("hello",)


async def test_threads_that_print_keep_their_lines_whole():
    log = Log(history=2000)

    def chatter(name):
        for n in range(300):
            print(name, n, file=log)

    def crowd():
        threads = [threading.Thread(target=chatter, args=(name,)) for name in "abcd"]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()

    async with showing(log) as ui:
        await anyio.to_thread.run_sync(crowd)
        await ui.settle()
        assert sorted(log.lines) == sorted(f"{name} {n}" for name in "abcd" for n in range(300))
        assert ui.text().splitlines() == list(log.lines[-8:])


async def test_a_row_that_wraps_keeps_its_values_together_beneath_its_name():
    table = Table([("Pump", 12, 0.5), ("LED", 3.3, 0.1)], headers=["Part", "V", "A"])
    async with showing(table, panel="cfao4265a-ttl") as ui:
        assert ui.text().splitlines()[:4] == ["Part", "V A", "Pump", "12 0.5"]

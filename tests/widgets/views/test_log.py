import logging
import threading

import anyio.to_thread
import pytest

from monogfx.widgets import Log
from tests.widgets.looking import showing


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

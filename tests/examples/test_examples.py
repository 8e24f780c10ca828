import ast
import functools
import re
from datetime import datetime
from types import SimpleNamespace

import pytest

from monogfx.testing import drive
from tests.examples.walk import PANELS
from tests.shared import ROOT, shared
from tests.terminal import Terminal

EXAMPLES = ROOT / "examples"


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def test_the_docs_name_every_example():
    named = set(re.findall(r"\]\(\.\./examples/(.+?)\)", (ROOT / "docs/examples.md").read_text()))
    assert named >= {path.name for path in EXAMPLES.glob("*.py")}


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_an_example_is_under_100_lines(path):
    assert len(path.read_text().splitlines()) < 100


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.py")))
def test_an_example_runs_as_a_script_in_a_terminal_until_q(name):
    with Terminal(str(EXAMPLES / name)) as terminal:
        terminal.until(lambda: "q quit" in terminal.text and "▀" in terminal.text)
        terminal.type(b"q")
        assert terminal.finish() == 0
        assert terminal.restored


def test_the_first_menu_is_that_of_the_design():
    design = re.search(r"```python\n(.*?)```", shared("design.md").read_text(), re.DOTALL)[1]
    ours = ast.parse((EXAMPLES / "first_menu.py").read_text()).body[1:]
    assert list(map(ast.dump, ours)) == list(map(ast.dump, ast.parse(design).body))


async def test_the_first_menu_prints_the_volume_and_asks_before_a_reboot(example, capsys):
    async with drive(example("first_menu").app) as ui:
        await ui.press("down ok up ok")
        assert capsys.readouterr().out == "6\n"
        await ui.press("down down ok ok")
        assert "Reboot now?" in ui.text()


async def test_the_monitor_shows_what_the_kernel_says(example, home):
    monitor = example("system_monitor")
    monitor.ROOT = home
    files = {
        "proc/stat": "cpu  100 0 100 700 100 0 0 0 0 0\ncpu0 1 2 3",
        "proc/meminfo": "MemTotal: 1000 kB\nMemFree: 100 kB\nMemAvailable: 600 kB",
        "proc/uptime": "93784.5 1.0",
        "proc/loadavg": "0.42 0.30 0.20 1/99 1234",
        "sys/class/thermal/thermal_zone0/temp": "48300",
    }
    write(home, files)
    async with drive(monitor.app) as ui:
        assert ui.text().splitlines()[:2] == ["CPU 20%", "RAM 40%"]
        write(home, {"proc/stat": "cpu  175 0 100 725 100 0 0 0 0 0"})
        await ui.press("wait:1 right")
        assert "75%" in ui.text()
        await ui.press("right right")
        assert ui.text().splitlines()[2:] == ["Up 1d 2h", "Load 0.42", "Temp 48 °C"]


async def test_the_monitor_runs_where_there_is_no_proc(example, home):
    monitor = example("system_monitor")
    monitor.ROOT = home
    async with drive(monitor.app) as ui:
        await ui.press("wait:2 left")
        assert ui.text().splitlines()[2:] == ["Up --", "Load --", "Temp --"]
    assert ui.errors == []


async def test_the_tail_follows_a_file_that_appears_grows_and_is_rotated(example, home):
    path = home / "pump.log"
    async with drive(example("log_tail").app) as ui:
        assert "Set LOG" in " ".join(ui.text().split())

        async def last_line_after(data):
            with path.open("ab") as file:
                file.write(data)
            await ui.wait(1)
            return ui.text().splitlines()[-1]

        assert await last_line_after(b"2030-01-02T06:45:10.5+00:00 pump on\nhal") == "06:45 pump on"
        assert await last_line_after(b"f a line\n") == "half a line"
        path.rename(home / "pump.log.1")
        assert (
            await last_line_after(b"Jan  2 06:46:00 in the new file\n") == "06:46 in the new file"
        )
        path.write_text("")
        assert await last_line_after(b"cut\n") == "cut"
        assert await last_line_after(b"\xff flood\n" * 100_000 + b"end\n") == "end"
    assert ui.errors == []


async def test_trouble_in_the_log_leaves_a_sign_until_ok_is_held(example, home):
    write(home, {"pump.log": "no errors here\n"})
    tail = example("log_tail")
    async with drive(tail.app) as ui:
        assert tail.status.icons == []
        write(home, {"pump.log": "no errors here\npump FAILED\n"})
        await ui.wait(5)
        warned = ui.bitmap()
        await ui.press("hold:ok")
        assert tail.status.icons == []
        assert ui.bitmap() != warned


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("panel", PANELS)
async def test_the_status_display_shows_it_all_uncut(example, panel, rotation):
    status = example("status_display")
    status.datetime = SimpleNamespace(now=lambda: datetime(2030, 1, 23, 20, 48))
    status.os = SimpleNamespace(getloadavg=lambda: (3, 0, 0), cpu_count=lambda: 4)
    status.shutil = SimpleNamespace(disk_usage=lambda path: SimpleNamespace(used=95, free=5))
    async with drive(status.app, panel=panel, rotation=rotation, reinit_every=0) as ui:
        assert all(text in ui.text() for text in ("20:48", "Wed 23", "75"))
        assert status.disk_icon.icon == "warning"
        await ui.wait(20)
        assert ui.bytes_sent == 0


async def test_the_snake_eats_grows_pauses_and_bites_itself(example):
    game = example("snake")
    places = iter([(7, 2), (0, 0)])
    game.random = SimpleNamespace(choice=lambda free: next(places))
    async with drive(game.app) as ui:
        await ui.press("ok wait:1.1 ok")
        assert game.snake.body == [(7, 2), (6, 2), (5, 2), (4, 2), (3, 2)]
        paused = ui.bitmap()
        await ui.wait(3)
        assert ui.bitmap() == paused
        await ui.press("ok cw cw wait:0.25 up wait:1")
        assert "Score 2\nBest 2" in ui.text()
        await ui.press("ok")
        assert ui.text().splitlines() == ["Snake 0", "Play"]


async def test_up_and_down_alone_steer_the_snake_all_ways_and_round_the_edge(example):
    game = example("snake")
    async with drive(game.app) as ui:
        await ui.press("ok down up wait:0.6")
        assert game.snake.body[0] == (2, 3)
        await ui.wait(0.75)
        assert game.snake.body[0] == (31, 3)


def test_the_wall_clock_points_at_the_time_each_second(example, home):
    clock = example("wall_clock")
    clock.datetime = SimpleNamespace(now=lambda: datetime(2030, 1, 23, 3, 30))
    clock.open_display = functools.partial(
        clock.open_display, "emulator", screenshot=home / "s.txt"
    )
    naps = []

    def sleep(seconds):
        naps.append(seconds)
        if len(naps) == 2:
            raise SystemExit

    clock.time = SimpleNamespace(sleep=sleep, time=lambda: 100.25)
    with pytest.raises(SystemExit):
        clock.main()
    glass = (home / "s.txt").read_text().split()
    # From the middle: to three o'clock, six, nine and twelve.
    assert [glass[31 + y][32 + x] for x, y in ((10, 2), (0, 18), (-10, 0), (0, -10))] == [*"##.."]
    assert naps == [0.75, 0.75]

import os

import anyio
import numpy as np
import pytest
from PIL import Image, ImageSequence

from monogfx import App, MonogfxError, open_display
from monogfx.hal import Emulator, load_panel
from monogfx.testing import drive
from monogfx.viewers import recorder
from monogfx.viewers.picture import photograph
from monogfx.viewers.watched import EmulatedBacklight
from monogfx.widgets import Widget
from tests.viewers.web.rig import Hardware

PANEL = load_panel("st7567-128x64")


class Counter(Widget):
    count = 0

    def draw(self, canvas):
        canvas.text((2, 2), str(self.count))

    def on_key(self, event):
        self.count += event.change
        return True


@pytest.fixture
def path(tmp_path):
    return tmp_path / "film.gif"


def read(path):
    """Each frame's pixels, and each one's milliseconds."""
    with Image.open(path) as gif:
        assert gif.info["loop"] == 0
        frames = [
            (f.convert("RGB").tobytes(), f.info["duration"]) for f in ImageSequence.Iterator(gif)
        ]
    return [pixels for pixels, _ in frames], [duration for _, duration in frames]


def photo(glass, **options):
    return photograph(glass, PANEL, scale=recorder.SCALE, **options)


async def record(path, script):
    async with drive(App(Counter()), record=path) as ui:
        await ui.press(script)
    return read(path)[1]


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_each_frame_is_a_photograph_of_the_glass_for_its_true_time(path, backend):
    async def play():
        seen = []
        async with drive(App(Counter()), record=path) as ui:
            for seconds in [0.5, 12.34, 0.02, 2]:
                await ui.press("up")
                seen.append(photo(ui.bitmap()).tobytes())
                await ui.wait(seconds)
        return seen

    seen = anyio.run(play, backend=backend)
    assert read(path) == (seen, [500, 12340, 20, 2000])


async def test_the_same_script_gives_the_same_file(path):
    files = set()
    for _ in range(3):
        await record(path, "wait:0.125 up " * 8)
        files.add(path.read_bytes())
    assert len(files) == 1


async def test_rounding_to_hundredths_does_not_add_up(path):
    durations = await record(path, "wait:0.0333 up " * 90)
    assert np.abs(np.cumsum(durations[:-1]) - 33.3 * np.arange(1, 91)).max() <= 5.01


async def test_no_frame_is_so_short_that_a_browser_would_stretch_it(path):
    durations = await record(path, "wait:0.004 up " * 100 + "wait:3")
    assert (min(durations), sum(durations)) == (20, 3400)


async def test_equal_frames_are_one_and_the_last_is_held(path):
    assert await record(path, "wait:20 up down wait:1 ok wait:1 up") == [22000, 1000]
    assert await record(path, "") == [1000]


async def test_a_pause_too_long_for_one_delay_is_kept_whole(path):
    assert await record(path, "wait:700 up") == [350_000, 350_000, 1000]


async def test_a_turned_display_gets_room_for_both_shapes(path):
    app = App(Counter())
    async with drive(app, record=path) as ui:
        await ui.wait(1)
        wide = photo(ui.bitmap())
        app.display.rotation = 90
        await ui.wait(1)
        tall = photo(ui.bitmap())
    for pixels, shape in zip(read(path)[0], [wide, tall], strict=True):
        expected = Image.new("RGB", (544, 544), shape.getpixel((0, 0)))
        expected.paste(shape, (272 - shape.width // 2, 272 - shape.height // 2))
        assert pixels == expected.tobytes()


async def test_a_dimmed_backlight_is_recorded(path):
    app = App(Counter(), dim_after=3, dim_level=0.2)
    async with drive(app, record=path, backlight=EmulatedBacklight(), reinit_every=0) as ui:
        await ui.wait(5)
        glass = ui.bitmap()
    pictures, durations = read(path)
    assert pictures == [photo(glass).tobytes(), photo(glass, backlight=0.2).tobytes()]
    assert durations == [3000, 2000]


@pytest.mark.parametrize(("limit", "value"), [("MAX_FRAMES", 5), ("MAX_BYTES", 7000)])
async def test_at_a_limit_the_start_is_kept_and_the_app_goes_on(
    path, monkeypatch, caplog, limit, value
):
    monkeypatch.setattr(recorder, limit, value)
    durations = await record(path, "wait:2 up " * 40)
    assert 1 < len(durations) < 40
    assert set(durations) == {2000}
    (warning,) = caplog.messages
    assert f"ends after {2 * len(durations)}.0 s, at the limit" in warning


async def test_real_hardware_is_recorded_even_if_the_program_fails(path, monkeypatch):
    hardware, seen = Hardware(), []

    async def program():
        async with open_display(hardware, panel=PANEL, record=path.name) as display:
            async with display.frame() as canvas:
                canvas.text((0, 0), "Last words")
            seen.append(photo(hardware.glass.glass()).tobytes())
            await anyio.sleep(0.05)
            async with display.frame() as canvas:
                canvas.fill()
            seen.append(photo(hardware.glass.glass()).tobytes())
            os.chdir("..")
            raise KeyError

    monkeypatch.chdir(path.parent)
    with pytest.raises(KeyError):
        await program()
    assert read(path)[0] == seen


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("film.mp4", "must end in .gif"),
        ("nowhere/film.gif", "no folder"),
        ("folder.gif", "is a folder"),
        ("x" * 300 + ".gif", "cannot be written"),
    ],
)
async def test_a_bad_path_is_refused_before_the_hardware_is_touched(tmp_path, name, cause):
    (tmp_path / "folder.gif").mkdir()
    emulator = Emulator()
    with pytest.raises(MonogfxError, match=cause):
        async with open_display(emulator, record=tmp_path / name):
            pass
    assert emulator.bytes_written == 0

import pytest

from monogfx import Bitmap
from monogfx.testing.snapshots import describe

HEAD = """
import pytest
from monogfx import App
from monogfx.widgets import Action, Menu, Toggle

@pytest.fixture
def app():
    return App(Menu("Home", [Toggle("Wi-Fi", True), Action("Fail", lambda: 1 / 0)]))
"""
PLAIN = ("-p", "no:asyncio", "-p", "no:anyio")


def run(pytester, source, *options):
    pytester.makepyfile(test_ui=HEAD + source)
    return pytester.runpytest_subprocess(*options)


@pytest.mark.parametrize(
    ("options", "mark", "passed"),
    [
        (PLAIN, "[]", 1),
        (("-p", "no:anyio"), "pytest.mark.asyncio", 1),
        (("-p", "no:asyncio"), "pytest.mark.anyio", 2),
    ],
)
def test_the_fixture_runs_in_virtual_time_under_any_async_plugin(pytester, options, mark, passed):
    source = f"""
pytestmark = {mark}

class TestMenu:
    @pytest.mark.monogfx(panel="ea-dogm132", rotation=90)
    async def test_it(self, ui, tmp_path):
        await ui.wait(600)
        assert ui.bitmap().size == (32, 132)
"""
    run(pytester, source, *options).assert_outcomes(passed=passed)


def test_an_error_in_the_app_a_broken_budget_and_a_plain_test_each_fail(pytester):
    source = """
async def test_error(ui):
    await ui.press("down", "ok")

async def test_expected_error(ui):
    await ui.press("down", "ok")
    assert isinstance(ui.errors.pop(), ZeroDivisionError)

async def test_budget(ui):
    with ui.budget(0):
        await ui.press("back")
    with ui.budget(5):
        await ui.press("down")

def test_plain(ui):
    pass
"""
    result = run(pytester, source, *PLAIN)
    result.assert_outcomes(passed=1, failed=3)
    result.stdout.fnmatch_lines(["E*ZeroDivisionError*", "*and the budget is 5", "*async def*"])


def test_a_snapshot_fails_until_it_is_saved_and_again_when_the_glass_changes(pytester):
    source = """
async def test_home(ui, glass_snapshot):
    glass_snapshot(ui)
    await ui.press("{}")
    glass_snapshot(ui)
"""
    missing = run(pytester, source.format("down"), *PLAIN)
    missing.stdout.fnmatch_lines(["*there is no snapshot*--update-glass*"])
    run(pytester, source.format("down"), *PLAIN, "--update-glass").assert_outcomes(passed=1)
    files = sorted((pytester.path / "snapshots/test_ui").iterdir())
    assert [file.name for file in files] == ["test_home-2.glass", "test_home.glass"]
    files[1].write_text(files[1].read_text(), encoding="utf-16", newline="\r\n")
    changed = run(pytester, source.format("ok"), *PLAIN)
    changed.assert_outcomes(failed=1)
    changed.stdout.fnmatch_lines(["*is not as in*test_home-2.glass*", "*new (+) and*lost (-)*"])


def test_fixtures_can_build_on_ui_and_similar_tests_keep_their_own_snapshots(pytester):
    source = """
@pytest.fixture
def shows(ui, glass_snapshot):
    async def check(keys):
        await ui.press(keys)
        glass_snapshot(ui)
    return check

@pytest.mark.parametrize("number", [5, -5, "x" * 300])
async def test_sign(shows, number):
    await shows("down" if number == 5 else "")

@pytest.mark.monogfx("ea-dogm132")
async def test_marker(ui):
    pass
"""
    result = run(pytester, source, "--update-glass", *PLAIN)
    result.assert_outcomes(passed=3, errors=1)
    result.stdout.fnmatch_lines(["*the monogfx marker takes keywords*"])
    assert len(list((pytester.path / "snapshots/test_ui").iterdir())) == 3


def test_the_difference_marks_new_and_lost_pixels():
    difference = describe(Bitmap.from_text("##.. ##.."), Bitmap.from_text("##.. #.##"))
    assert difference.splitlines() == ["2 new (+) and 1 lost (-):", "   0 |##  |", ">  1 |#-++|"]
    assert describe(Bitmap(2, 3), Bitmap(3, 2)) == "it is 3 x 2, and was 2 x 3"

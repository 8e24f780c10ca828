"""Each recipe of the manual does what it says, with only the page's opening lines before it."""

import re
import threading

import pytest

from monogfx.testing import drive
from tests.examples.controls import words
from tests.shared import ROOT

OPENING, *SECTIONS = (ROOT / "docs/recipes.md").read_text().split("\n## ")
RECIPES = {section.splitlines()[0]: section for section in SECTIONS}
# Keys, and a pattern for all that the glass then says.
USES = {
    "A status screen with a menu": [("ok", "Setup Volume 50"), ("wait:31", "Ready 21.5 °C Menu")],
    "Rows that come and go": [("ok", "Job Stop Height 0.0"), ("ok", "Job Start Height 0.0")],
    "A jog": [("ok up up up back wait:2", "Move Z 0.3 mm")],
    "A global key with an overlay": [("f2 f2 f1", ".*Volume 55%.*"), ("wait:3", "Playing")],
    "A lock screen": [
        ("back hold:back ok 1 2 3 3 wait:4", "Locked"),
        ("ok 1 2 3 4", "Door Lock"),
    ],
    "Values from outside": [("", "Outside -- °C")],
    "An alarm": [("ok back hold:back wait:700", "(ALARM )?Too hot Reset"), ("ok", "Test")],
    "A screensaver": [("wait:61", r"\d\d:\d\d"), ("ok", "Home")],
    "Soft keys": [("f1", "21.5 °C Stop Info"), ("down ok", "21.5 °C Start Info")],
    "Two knobs": [("cw2 cw2 ccw2 ok ok cw ok ok ok", "Output Volts 6.00 Amps 1.01")],
    "A layout for each glass": [("", "(?=.*50).*Volume.*")],
}


def run(title):
    names = {}
    for text in (OPENING, RECIPES[title]):
        exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], names)
    return names


@pytest.mark.parametrize("title", RECIPES)
async def test_a_recipe_works_by_itself(title):
    async with drive(run(title)["app"], reinit_every=0) as ui:
        for keys, shown in USES[title]:
            await ui.press(keys)
            assert re.fullmatch(shown, words(ui))
    assert ui.errors == []


async def test_values_come_from_another_thread():
    names = run("Values from outside")
    async with drive(names["app"]) as ui:
        for payload, shown in [(b"4.5", "4.5"), (b"unknown", "--")]:
            thread = threading.Thread(target=names["on_message"], args=[payload])
            thread.start()
            thread.join()
            await ui.settle()
            assert words(ui) == f"Outside {shown} °C"

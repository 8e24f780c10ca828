"""Outside the families and their emulators, no module asks which chip it has."""

import ast
import re

import pytest

from monogfx.hal.families import MODULES as CONTROLLERS
from tests.shared import ROOT
from tests.test_structure import MODULES

INSIDE = ("monogfx.hal.families", "monogfx.hal.emulator.models")
FILES = {f"{package}.{module}" for package in INSIDE for module in CONTROLLERS.values()}
CHIP = re.compile(r"ST75|SSD13|SH110|UC17", re.IGNORECASE)
ALLOWED = {
    # The default panel, and the first answer that `setup` offers.
    "monogfx.hal.panel_files": {"st7567-128x64"},
    "monogfx.bringup.questions": {"ST7565R"},
    # The names of luma's classes, which drive their chips themselves.
    "monogfx.luma.transport": {"ssd1306", "uc1701x", "st7567"},
}


def chips_named(tree):
    """The strings that are a chip's name or its start, and the imports of one family's module."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            if CHIP.match(node.value) and " " not in node.value:
                yield node.value
        elif isinstance(node, ast.ImportFrom):
            yield from FILES & {node.module, *(f"{node.module}.{a.name}" for a in node.names)}
        elif isinstance(node, ast.Import):
            yield from FILES & {alias.name for alias in node.names}


@pytest.mark.parametrize(
    "code",
    [
        'panel.controller == "SH1106"',
        'panel.controller.lower().startswith("st75")',
        "from monogfx.hal.families.oled import Sh1106",
        "from monogfx.hal.emulator.models import st7571",
    ],
)
def test_each_way_of_asking_is_noticed(code):
    assert list(chips_named(ast.parse(code)))


def test_no_module_outside_the_families_names_a_chip():
    assert all(map(CHIP.match, CONTROLLERS))
    named = {
        name: chips
        for name, tree in MODULES.items()
        if name.startswith("monogfx") and not name.startswith(INSIDE)
        if (chips := set(chips_named(tree)))
    }
    assert named == ALLOWED


def test_the_web_page_knows_no_chip_and_no_size_of_ram():
    files = list((ROOT / "monogfx/viewers/web/static").iterdir())
    assert len(files) > 5
    for path in files:
        assert not re.search(rf"{CHIP.pattern}|\b132\b", path.read_text(), re.IGNORECASE), path.name

"""`visible` and `enabled` that follow a toggle."""

import tomllib

import pytest

from monogfx import ConfigError, load_menu
from tests.menufile.machine import Machine, running

MENU = """
settings = "saved.toml"

[[items]]
label = "Motor"
type = "toggle"
name = "motor"
save_as = "motor"
%s

[[items]]
label = "Home"
command = ["home"]
%s = "{Motor}"
"""


@pytest.mark.parametrize("key", ["visible", "enabled"])
async def test_a_row_runs_only_while_its_toggle_is_on(tmp_path, key):
    machine = Machine()
    async with running(tmp_path, MENU % ("", key), machine) as ui:
        assert ("Home" in ui.text()) == (key == "enabled")
        await ui.press("ok down ok wait:3")
        assert machine.calls == [["home"]]
        await ui.press("up ok down ok")
        assert machine.calls == [["home"]]


async def test_a_condition_waits_for_the_toggles_command_and_follows_its_saved_value(tmp_path):
    text, machine = MENU % ('command = ["power"]', "visible"), Machine(1, power=(1, "", "No"))
    async with running(tmp_path, text, machine) as ui:
        await ui.press("ok wait:0.7")
        assert "Home" not in ui.text()
        await ui.press("wait:1 ok")
        assert "Home" not in ui.text()
        machine.answers["power"] = ""
        await ui.press("ok wait:1.1")
        assert "Home" in ui.text()
        assert tomllib.loads((tmp_path / "saved.toml").read_text())["motor"] is True
    async with running(tmp_path, text, machine) as ui:
        assert "Home" in ui.text()


WRONG = """items = [
  {label = "Before", command = ["x"], visible = "{motor}"},
  # visible = %(value)s
  {label = "Motor", type = "toggle", name = "motor", visible = %(value)s},
  {label = "Speed", type = "number", name = "speed"},
]"""


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ('"{motr}"', "{motr} names no toggle; did you mean 'motor'?"),
        ('"{speed}"', "{speed} is not a toggle; "),
        ('"{motor}"', "could never be turned on; name another one"),
        ("'motor'", 'to follow a toggle, write "{motor}"'),
        ('"false"', "remove the quotes"),
        ('"not {motor}"', 'write true, false, or the "{name}" of one toggle'),
        ("1", 'write true, false, or the "{name}" of one toggle'),
    ],
)
def test_a_wrong_condition_names_its_line_and_the_cure(tmp_path, value, message):
    (path := tmp_path / "menu.toml").write_text(WRONG % {"value": value})
    with pytest.raises(ConfigError, match=r"menu\.toml: 'Motor': line 4: visible") as caught:
        load_menu(path)
    assert message in str(caught.value)

import tomllib

import pytest

from monogfx import load_menu
from monogfx.testing import drive
from tests.examples.walk import PANELS, walk
from tests.menufile.machine import Machine
from tests.shared import ROOT

EXAMPLE = ROOT / "examples/pi_menu.toml"


@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize("seed", range(3))
async def test_random_keys_do_no_harm_and_back_leads_home(panel, seed):
    machine = Machine(seconds=0.2, cat="48312", df="7%", ping=(1, "", "Unreachable"), sh="a\n" * 20)
    async with drive(load_menu(EXAMPLE, runner=machine), panel=panel) as ui:
        await walk(ui, seed, 160, rounds=4)
    assert machine.calls


def test_every_command_of_the_example_only_looks():
    def commands(menu):
        for item in menu.get("items", ()):
            yield from (" ".join(item[key]) for key in ("command", "read") if key in item)
            yield from commands(item)

    looking = ("cat ", "df ", "echo ", "hostname", "ping ", "sh -c ps ", "systemctl is-", "uname ")
    found = list(commands(tomllib.loads(EXAMPLE.read_text())))
    assert found
    assert [command for command in found if not command.startswith(looking)] == []

import subprocess
import sys

import pytest

from monogfx import ConfigError, load_menu
from monogfx.testing import drive
from tests.menufile.machine import Machine
from tests.shared import ROOT

HEAD = '[[items]]\nlabel = "Net"\n[[items.items]]\n'


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ('comand = ["x"]', "unknown key 'comand'; did you mean 'command'?"),
        ('type = "togle"', "unknown type 'togle'; did you mean 'toggle'?"),
        ("", "give it a command, items, or a type"),
        ('type = "action"', "an action needs a command"),
        ('type = "menu"', "start each with a line [[items.items.items]]"),
        ('command = "sudo reboot"', 'such as ["sudo", "reboot"], and not one string'),
        ("command = []", "command is a list of strings"),
        ('command = ["x", ["y"]]', "command is a list of strings"),
        ('command = ["x", "\\u0000"]', "no NUL"),
        ('command = ["x"]\ntimeout = 0', "timeout is a number of seconds above 0"),
        ('command = ["x"]\nconfirm = 1', "confirm is true, or a question"),
        ('command = ["x"]\nevery = 1', "'every' is not for type action, but for readout"),
        ('command = ["x"]\nicon = "wfi-0"', "did you mean 'wifi-0'?"),
        ('command = ["awk", "-f", "x", "{print}"]', "write {{print}}"),
        ('command = ["x"]\nconfirm = "{value}?"', "{value} names no value"),
        ('type = "readout"', "either a command or a value"),
        ('type = "readout"\ncommand = ["x"]\npattern = "("', "not a regular expression"),
        ('type = "readout"\ncommand = ["x"]\nformat = "%d"', 'such as ".1f"'),
        ('type = "readout"\nvalue = [1]', "value is a string or a number"),
        ('type = "readout"\nvalue = 1\nscale = 2', "scale does nothing without command"),
        ('type = "toggle"\ntimeout = "x"', "timeout does nothing without command or read"),
        ('type = "toggle"\nvalue = "off"', "is True or False"),
        ('type = "toggle"\nconfirm = true', "confirm does nothing without command"),
        ('type = "toggle"\nsave_as = "a"', "save_as needs a file"),
        ('type = "toggle"\nname = "a b"', "is taken or no word"),
        ('type = "number"\nvalue = 11\nmax = 10', "at most 10"),
        ('type = "number"\nmin = "0"', "the min of 'Row' is an int, float"),
        ('type = "number"\nvalue = nan', "NaN"),
        ('type = "choice"', "'options' is missing"),
        ('type = "choice"\noptions = []', "has no options"),
        ('type = "choice"\noptions = [[1]]', "options are strings or numbers"),
        ('type = "choice"\noptions = ["A"]\nvalue = "B"', "not an option of"),
        ('type = "ip"\nvalue = "1.2.3"', "an address such as"),
        ('type = "text"\nvalue = 5', "holds a str"),
    ],
)
def test_a_mistake_is_named_with_file_item_and_cause(tmp_path, item, cause):
    path = tmp_path / "menu.toml"
    path.write_text(f'{HEAD}label = "Row"\n{item}')
    with pytest.raises(ConfigError) as caught:
        load_menu(path)
    assert str(caught.value).startswith(f"{path}: 'Net' > 'Row': ")
    assert cause in str(caught.value)


ITEM = '[[items]]\nlabel = "A"\ntype = "toggle"\n'
NESTED = "".join(f'[[{".".join(["items"] * n)}]]\nlabel = "A"\n' for n in range(1, 30))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "a menu needs items"),
        ("title = ", "not valid TOML"),
        (f"format = 2\n{ITEM}", "format 2 is newer"),
        (f'titel = "A"\n{ITEM}', "did you mean 'title'?"),
        (f"timeout = 60\n{ITEM}", "timeout does nothing without on_start"),
        (f"dim_level = 2\n{ITEM}", "dim_level is from 0 to 1"),
        (f'settings = "menu.toml"\n{ITEM}', "settings is a file of its own"),
        (f'{HEAD}type = "toggle"', "'Net' > item 1: 'label' is missing"),
        (f'settings = "s"\n{ITEM}save_as = "a"\n{ITEM}save_as = "A"', "save_as 'A' is taken"),
        (f'{ITEM}name = "a"\n{ITEM}name = "a"', "name 'a' is taken"),
        (NESTED, "deeper than the limit of 16"),
    ],
)
def test_a_mistake_in_the_file_as_a_whole_is_named(tmp_path, text, cause):
    (path := tmp_path / "menu.toml").write_text(text)
    with pytest.raises(ConfigError, match=r"menu\.toml: ") as caught:
        load_menu(path)
    assert cause in str(caught.value)


def test_a_mistake_gives_one_line_before_the_display_is_touched(tmp_path):
    (tmp_path / "MENU.TOML").write_text(f'{HEAD}label = "\\u001b[2J"\ncomand = []')
    command = [sys.executable, "-m", "monogfx", "run", "MENU.TOML", "--trace", "t", "--keys", ""]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1
    assert r"MENU.TOML: 'Net' > '\x1b[2J': unknown key 'comand'" in done.stderr
    assert not (tmp_path / "t").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
async def test_a_windows_file_in_other_letter_case_reads_like_a_clean_one(tmp_path, encoding):
    clean = ROOT / "examples/pi_menu.toml"
    text = clean.read_text().replace("label =", "Label =").replace('"readout"', '"ReadOut"')
    (tmp_path / "menu.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    pictures = []
    for path in (clean, tmp_path / "menu.toml"):
        async with drive(load_menu(path, runner=Machine(cat="48312"))) as ui:
            await ui.press("ok")
            assert "CPU 48.3 °C" in ui.text()
            pictures.append(ui.glass())
    assert pictures[0] == pictures[1]

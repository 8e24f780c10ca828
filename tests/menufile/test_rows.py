import tomllib

import pytest

from tests.menufile.machine import Machine, running

REBOOT = '[[items]]\nlabel = "Reboot"\ncommand = ["reboot", "now"]\n'


def row(**keys):
    return '[[items]]\nlabel = "Row"\n' + "".join(f"{k} = {v}\n" for k, v in keys.items())


async def test_an_action_runs_only_after_yes(tmp_path):
    machine = Machine()
    async with running(tmp_path, REBOOT + "confirm = true", machine) as ui:
        await ui.press("ok")
        assert "Reboot?" in ui.text()
        await ui.press("ok ok back")
        assert machine.calls == []
        await ui.press("ok right ok")
        assert machine.calls == [["reboot", "now"]]
        assert "Done" in ui.text()


async def test_a_slow_action_starts_once_and_ends_at_its_timeout(tmp_path):
    machine = Machine(seconds=100)
    async with running(tmp_path, REBOOT + "timeout = 3", machine) as ui:
        await ui.press("ok ok wait:2.9")
        assert (len(machine.calls), ui.text()) == (1, "Reboot")
        await ui.wait(0.2)
        assert "timed out after 3 s" in " ".join(ui.text().split())


@pytest.mark.parametrize(
    ("answer", "shown"),
    [
        ((1, "", "noise\nNot allowed\n"), "Not allowed"),
        ((1, "", "\x1b[31mNot allowed\n\x1b[0m"), "Not allowed"),
        ((7, "", ""), "reboot failed with status 7"),
        ((-9, "", ""), "reboot was ended by signal 9"),
        (FileNotFoundError(2, "No such file"), "reboot: no such command"),
        (PermissionError(13, "Permission denied"), "reboot: Permission denied"),
    ],
)
async def test_a_failure_is_shown_and_logged(tmp_path, caplog, answer, shown):
    async with running(tmp_path, REBOOT, Machine(reboot=answer)) as ui:
        await ui.press("ok")
        assert shown in " ".join(ui.text().split())
        assert f"menu.toml: 'Reboot': {shown}" in caplog.text
        await ui.press("ok")
        assert ui.text() == "Reboot"


async def test_output_gets_a_screen_without_terminal_codes(tmp_path):
    machine = Machine(reboot="\x1b[31mone\x1b[0m\ntwo\n")
    async with running(tmp_path, REBOOT + "output = true", machine) as ui:
        await ui.press("ok")
        assert ui.text() == "Reboot\none\ntwo"


@pytest.mark.parametrize(
    ("keys", "answer", "shown"),
    [
        ({}, "\n first \nsecond\n", "first"),
        ({}, "", "-"),
        ({}, (3, "inactive\n", ""), "inactive"),
        ({}, (1, "", "broken"), "?"),
        ({"scale": 0.001, "format": '".1f"', "unit": '"°C"'}, "48312\n", "48.3 °C"),
        ({"format": '".0f"'}, "temp=-4.6'C", "-5"),
        ({"scale": 2}, "none", "?"),
        ({"pattern": r"'^b: (\d+)'"}, "a: 1\nb: 2\n", "2"),
        ({"pattern": "'x+'"}, "abc", "?"),
    ],
)
async def test_a_readout_shows_its_part_of_the_output(tmp_path, keys, answer, shown):
    text = row(type='"readout"', command='["probe"]', **keys)
    async with running(tmp_path, text, Machine(probe=answer)) as ui:
        assert ui.text() == f"Row {shown}"


async def test_a_readout_runs_only_while_on_show_and_logs_a_lasting_fault_once(tmp_path, caplog):
    machine = Machine(probe=(1, "", "broken"))
    inner = row(type='"readout"', command='["probe"]', every=2).replace("items", "items.items")
    async with running(tmp_path, row() + inner, machine) as ui:
        await ui.wait(60)
        assert machine.calls == []
        await ui.press("ok wait:5 back wait:60")
        assert len(machine.calls) == 3
        assert caplog.text.count("broken") == 1


@pytest.mark.parametrize(
    ("keys", "script", "argument"),
    [
        ({"type": '"toggle"'}, "ok", "on"),
        ({"type": '"toggle"', "value": "true", "off": '"0"'}, "ok", "0"),
        ({"type": '"number"', "step": 0.1}, "ok down down down ok", "-0.3"),
        ({"type": '"number"', "min": 5}, "ok up ok", "6"),
        ({"type": '"slider"', "value": 50, "step": 10}, "ok up ok", "60"),
        ({"type": '"choice"', "options": '["A b", "C d"]'}, "ok up ok", "C d"),
        ({"type": '"choice"', "options": "{ Slow = 9600, Fast = 115200 }"}, "ok up ok", "115200"),
        ({"type": '"radio"', "options": '["A", "B"]'}, "down ok", "B"),
        ({"type": '"ip"', "value": '"10.0.0.1"'}, "ok ok ok ok up ok", "10.0.0.2"),
        ({"type": '"time"', "value": "07:30:00"}, "ok up ok ok", "08:30"),
        ({"type": '"date"', "value": "2024-01-31"}, "ok ok up ok ok", "2024-02-29"),
    ],
)
async def test_a_commit_runs_the_command_once_with_the_value(tmp_path, keys, script, argument):
    machine = Machine()
    async with running(tmp_path, row(command='["set", "x={value}"]', **keys), machine) as ui:
        await ui.press(script)
    assert machine.calls == [["set", f"x={argument}"]]


async def test_a_value_that_is_refused_or_declined_goes_back_and_is_not_saved(tmp_path):
    machine = Machine()
    keys = {"type": '"number"', "save_as": '"n"', "confirm": '"Set {value}?"'}
    text = 'settings = "saved.toml"\n' + row(command='["set", "{value}"]', **keys)
    async with running(tmp_path, text, machine) as ui:
        await ui.press("ok up ok right ok ok up ok")
        assert "Set 2?" in ui.text()
        await ui.press("back")
        assert ui.text() == "Row 1"
        machine.answers["set"] = (1, "", "No")
        await ui.press("ok up up ok right ok ok")
        assert ui.text() == "Row 1"
        assert tomllib.loads((tmp_path / "saved.toml").read_text()) == {"format": 1, "n": 1}
    assert machine.calls == [["set", "1"], ["set", "3"]]


async def test_on_start_gets_the_saved_values_of_rows_in_closed_menus(tmp_path):
    (tmp_path / "saved.toml").write_text("n = 7")
    inner = row(type='"number"', name='"Level"', save_as='"n"').replace("items", "items.items")
    text = 'settings = "saved.toml"\non_start = ["set", "{level}"]\n' + row() + inner
    async with running(tmp_path, text, machine := Machine()):
        assert machine.calls == [["set", "7"]]


@pytest.mark.parametrize(
    ("keys", "answer", "shown"),
    [
        ({"type": '"number"', "max": 100, "pattern": r"'\[(\d+)%'"}, "3 [40%]", "Row 40"),
        ({"type": '"number"', "max": 100}, "140.4", "Row 100"),
        ({"type": '"number"', "step": 0.5, "scale": 0.001}, "21500", "Row 21.5"),
        ({"type": '"choice"', "options": "{ Slow = 96, Fast = 115 }"}, "115\n", "Row Fast"),
        ({"type": '"choice"', "options": '["A", "B"]'}, "other", "Row A"),
        ({"type": '"text"'}, "pi\n", "Row pi"),
        ({"type": '"ip"'}, "no address", "Row 0.0.0.0"),
    ],
)
async def test_a_row_reads_its_value_when_its_menu_opens(tmp_path, keys, answer, shown):
    async with running(tmp_path, row(read='["get"]', **keys), Machine(get=answer)) as ui:
        assert ui.text() == shown


async def test_a_toggle_understands_the_words_that_tools_print(tmp_path):
    machine = Machine(get="active\n")
    text = row(type='"toggle"', read='["get"]', command='["set", "{value}"]', every=10)
    async with running(tmp_path, text, machine) as ui:
        await ui.press("ok")
        assert machine.calls[-1] == ["set", "off"]
        await ui.press("wait:11 ok")
        assert machine.calls[-1] == ["set", "off"]


async def test_a_reading_from_before_a_commit_does_not_undo_it(tmp_path):
    text = row(type='"number"', read='["get"]', command='["set"]')
    async with running(tmp_path, text, Machine(seconds=2, get="40")) as ui:
        await ui.press("ok up ok wait:5")
        assert ui.text() == "Row 1"


@pytest.mark.parametrize("keys", ["ok", "ok right ok"], ids=["asking", "running"])
async def test_a_value_is_not_saved_before_its_command_has_taken_it(tmp_path, keys):
    text = 'settings = "saved.toml"\n'
    text += row(type='"toggle"', save_as='"a"', command='["set"]', confirm="true")
    async with running(tmp_path, text, Machine(seconds=5)) as ui:
        await ui.press(keys)
        assert not (tmp_path / "saved.toml").exists()
    assert not (tmp_path / "saved.toml").exists()
    async with running(tmp_path, text, Machine()) as ui:
        await ui.press("ok right ok")
        assert tomllib.loads((tmp_path / "saved.toml").read_text())["a"] is True


@pytest.mark.parametrize(
    ("output", "shown"), [("5e-02", "0.05"), ("1.5E+3 rpm", "1500.00"), ("3eggs", "3.00")]
)
async def test_a_number_is_read_with_its_exponent(tmp_path, output, shown):
    text = row(type='"readout"', command='["get"]', format='".2f"')
    async with running(tmp_path, text, Machine(get=output)) as ui:
        assert ui.text() == f"Row {shown}"

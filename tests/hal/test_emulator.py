"""The emulated chip against what the datasheets say, in literal bytes."""

import ast
from pathlib import Path

import pytest

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal import Command, Emulator, emulator
from tests.hal.wire import CLEAR, RESET, ST7565_FAMILY, broken, lit, panel, running, send


def test_ram_starts_as_noise_that_the_seed_decides():
    ram = [Emulator(seed=seed).chips[0].ram for seed in (1, 1, 2)]
    assert (ram[0] == ram[1]).all()
    assert (ram[0] != ram[2]).mean() > 0.8
    assert len(set(ram[0].flat)) > 200


def test_d0_is_on_top_and_the_column_advances_but_the_page_does_not():
    module = running()
    send(module, "cmd b2 11 03; data 01 80; data 02")
    assert lit(module) == {(19, 16), (20, 23), (21, 17)}


def test_each_half_of_the_column_address_is_set_alone():
    module = running()
    send(module, "cmd 12 05; cmd 07; data 01; cmd 13; data 01")
    assert lit(module) == {(0x27, 0), (0x38, 0)}


def test_a_higher_start_line_moves_the_picture_up_and_wraps_at_64():
    module = running()
    send(module, "data 01 08; cmd 42")
    assert lit(module) == {(0, 62), (1, 1)}


@pytest.mark.parametrize("duty", [65, 55, 53, 49, 33])
def test_com_direction_reverses_the_scan_within_the_duty(duty):
    module = running("ST7565R", height=duty - 1, duty=duty)
    send(module, "data 02; cmd cf")
    assert lit(module) == {(0, duty - 3)}
    send(module, "cmd c7")
    assert lit(module) == {(0, 1)}


def test_a_short_scan_still_scrolls_through_all_64_lines():
    module = running(height=32)
    send(module, "cmd b7; data 80; cmd 7e")
    assert lit(module) == {(0, 1)}


def test_seg_direction_sends_column_c_to_seg_131_minus_c():
    module = running(width=128)
    send(module, "cmd a1 10 04; data 01")
    assert lit(module) == {(127, 0)}


def test_the_glass_follows_its_wiring():
    module = running(width=100, first_seg=10, seg_reversed=True, first_com=32, com_reversed=True)
    send(module, "cmd 10 0a; data 01; cmd b4; data 01")
    assert lit(module) == {(99, 31), (98, 63)}


def test_the_icon_row_shows_d0_and_neither_scrolls_nor_flips():
    module = running(height=65, icon_row=True)
    send(module, "cmd b8; data ff fe 01; cmd 55 c8")
    assert lit(module) == {(0, 64), (2, 64)}


def test_inverse_leaves_ram_alone_and_all_points_on_wins_over_it():
    module = running(width=2, height=2)
    send(module, "data 01; cmd a7")
    assert module.glass().to_text() == ".#\n##"
    send(module, "cmd a5")
    assert module.glass().to_text() == "##\n##"
    send(module, "cmd a4 a6")
    assert module.glass().to_text() == "#.\n.."


@pytest.mark.parametrize("script", ["cmd ae", "cmd ae a5", "cmd 28", "cmd 2b", "cmd 2e", "cmd ff"])
def test_the_glass_is_blank_when_off_unpowered_or_in_test_mode(script):
    module = running()
    send(module, f"cmd a7; {script}")
    assert lit(module) == set()
    send(module, "cmd e3 2f a4 af")
    assert len(lit(module)) == 132 * 64


def test_ram_can_be_written_during_power_save():
    module = running()
    send(module, "cmd ae a5; data 01")
    assert module.chips[0].power_save
    send(module, "cmd a4 af")
    assert lit(module) == {(0, 0)}


@pytest.mark.parametrize("controller", ["ST7565P", "ST7565S", "ST7567"])
@pytest.mark.parametrize("data", ["data 01 02 04", "data 01 02; data 04"])
def test_the_column_stops_at_131(controller, data):
    module = running(controller)
    send(module, f"cmd 18 02; {data}")
    assert lit(module) == {(130, 0), (131, 2)}
    assert broken(module) == ["column-overflow"]


@pytest.mark.parametrize("data", ["data 01 02 04", "data 01 02; data 04"])
def test_the_st7565r_wraps_to_column_0_of_the_same_page(data):
    module = running("ST7565R")
    send(module, f"cmd 18 02; {data}; data 08")
    assert lit(module) == {(130, 0), (131, 1), (0, 2), (1, 3)}
    assert broken(module) == []


CHANGE_ALL = "cmd a1 c8 a7 a5 a3 f8 01 22 81 05 45 b3 12 01 e0 fe"
AFTER_ANY_RESET = {
    "start_line": 0,
    "page": 0,
    "column": 0,
    "com_reversed": False,
    "ratio": 5.0,
    "contrast": 32,
    "modify_from": None,
    "test_mode": False,
}


@pytest.mark.parametrize(
    ("reset", "on", "bias", "booster", "power"),
    [("cmd e2", True, 7, 1, 7), (RESET, False, 9, 0, 0)],
)
def test_a_soft_reset_keeps_what_only_a_hard_reset_clears(reset, on, bias, booster, power):
    module = running()
    send(module, f"data 5a; {CHANGE_ALL}; {reset}")
    chip = module.chips[0]
    assert {name: getattr(chip, name) for name in AFTER_ANY_RESET} == AFTER_ANY_RESET
    assert [chip.display_on, chip.seg_reversed, chip.inverse, chip.all_on] == [on] * 4
    assert (chip.bias, chip.booster, chip.power) == (bias, booster, power)
    assert chip.ram[0, 0] == 0x5A


def test_end_restores_the_column_but_not_the_page():
    module = running()
    send(module, "cmd 05 e0; data 01 01; cmd b1 ee; data 01; cmd ee; data 01")
    assert lit(module) == {(5, 0), (6, 0), (5, 8), (6, 8)}


@pytest.mark.parametrize("argument", ["ae", "e2", "81", "b5", "07"])
@pytest.mark.parametrize("first", ["81", "f8"])
def test_the_byte_after_a_two_byte_command_is_its_argument_whatever_it_is(first, argument):
    module = running()
    send(module, f"cmd 43 {first}; wait 9; cmd {argument}; cmd a7")
    chip = module.chips[0]
    assert (chip.display_on, chip.start_line, chip.page, chip.column) == (True, 3, 0, 0)
    assert chip.inverse
    assert chip.contrast == (int(argument, 16) % 64 if first == "81" else 32)


@pytest.mark.parametrize(
    ("controller", "after_ac", "after_ad"),
    [("ST7565R", 0, 0), ("ST7565S", 1, 0), ("ST7565P", 1, 0), ("UC1701", 1, 0), ("ST7567", 1, 1)],
)
def test_ac_and_ad_take_an_argument_only_on_some_chips(controller, after_ac, after_ad):
    for command, column in ("ac", after_ac), ("ad", after_ad):
        module = running(controller)
        send(module, f"cmd {command} 01")
        assert module.chips[0].column == column


def test_power_save_is_standby_while_the_static_indicator_is_on():
    module = running("ST7565S")
    send(module, "cmd ad 02 ae a5")
    assert (module.chips[0].standby, module.chips[0].indicator_mode) == (True, 2)
    send(module, "cmd ac")
    assert (module.chips[0].standby, module.chips[0].power_save) == (False, True)


def test_the_first_read_after_an_address_or_a_write_is_a_dummy():
    module = running(bus="8080")
    send(module, "data 11 22 33 44 55 66; cmd 00")
    assert module.read_ram(3) == bytes.fromhex("66 11 22")
    assert module.read_ram(1) == b"\x33"
    send(module, "data 77")
    assert module.read_ram(2) == b"\x77\x66"


def test_reads_do_not_advance_the_column_in_read_modify_write():
    module = running(bus="6800")
    send(module, "data 10 20; cmd 00 e0")
    for _ in range(2):
        send(module, f"data {module.read_ram(2)[1] + 1:02x}")
    send(module, "cmd ee")
    assert module.read_ram(3)[1:] == b"\x11\x21"


@pytest.mark.parametrize(
    ("controller", "statuses"),
    [("ST7565P", "40 00 20 f0"), ("ST7565R", "80 c0 e0 30"), ("ST7567", "00 40 60 30")],
)
def test_status_follows_each_chips_own_sheet(controller, statuses):
    module = running(controller, bus="8080")
    seen = []
    for script in ("cmd a0", "cmd a1", "cmd ae", "reset 0"):
        send(module, script)
        seen.append(module.read_status())
    assert bytes(seen).hex(" ") == statuses


def test_spi_cannot_be_read():
    assert not running().traits.readable
    with pytest.raises(DeviceError, match="SPI cannot be read"):
        running().read_status()
    with pytest.raises(ArgumentError, match="unknown bus 'i3c'"):
        Emulator(bus="i3c")


def test_a_slave_shows_its_half_on_the_masters_power():
    module = Emulator(panel("ST7565P", width=200, chips=2, split=120, second_seg=2))
    send(module, f"{RESET}; {CLEAR}; cmd 2f af b0 10 01; data 01")
    send(module, f"chip 1; {CLEAR}; cmd af b0 10 02; data 02")
    assert lit(module) == {(1, 0), (120, 1)}
    send(module, "cmd 2f; chip 0; cmd 28")
    assert lit(module) == set()
    assert broken(module) == []


def test_an_outside_supply_has_to_be_on():
    module = Emulator(panel(supply="v0"))
    send(module, f"{RESET}; {CLEAR}; cmd 29 af a5")
    assert not lit(module)
    send(module, "supply 1")
    assert lit(module)


def test_observers_see_each_write_once_it_has_taken_effect():
    module, seen = running(), []
    module.observers.append(lambda operations: seen.append((operations, len(lit(module)))))
    before = module.bytes_written
    module.write([Command(b"\xa5")])
    assert seen == [([Command(b"\xa5")], 132 * 64)]
    assert module.bytes_written == before + 1


@pytest.mark.parametrize("controller", ST7565_FAMILY)
def test_no_pair_of_bytes_makes_it_raise(controller):
    module = running(controller, bus="8080")
    for byte in range(256):
        send(module, f"cmd {byte:02x} {byte * 37 % 256:02x}; data" + " a5" * 300)
        assert len(module.read_ram(2)) == 2
        assert module.glass().size == (132, 64)


def test_it_imports_none_of_the_drivers_encoding():
    imported = set()
    for path in Path(emulator.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                imported |= {*node.module.split("."), *(alias.name for alias in node.names)}
    assert "bus" in imported
    assert not imported & {"family", "ram", "script", "display"}

import itertools
from dataclasses import replace

import pytest

from monogfx.display.driver import PanelDriver
from monogfx.display.settings import DisplaySettings
from monogfx.errors import ArgumentError
from monogfx.hal import Command, Emulator, Traits, load_panel, presets
from monogfx.hal.families import family_of
from monogfx.hal.family import Modes
from tests.hal.wire import CLEAR, ST7565_FAMILY, broken, panel, send, spelled

PULSE = "wait 1000; reset 0; wait 10; reset 1; wait 10"
PANELS = {
    **{name: glass for name, glass in presets().items() if glass.controller in ST7565_FAMILY},
    "two chips": panel("ST7565P", width=240, chips=2),
    "stepped": panel(power_step_ms=50),
    "standby": panel("ST7565S", static_indicator="slow"),
    "near the limit": panel("ST7565R", ratio=6.0, contrast=55, booster=6),
    "own resistors": panel("ST7565P", fixed_ratio=5.8),
    **{supply: panel("ST7565P", supply=supply) for supply in ("vout", "v0", "all")},
    **{
        f"{name} 1/{duty}": panel(name, height=duty - 1)
        for name in ST7565_FAMILY
        for duty in family_of(panel(name)).duties
    },
}
every_panel = pytest.mark.parametrize("glass", PANELS.values(), ids=PANELS)
SETTLED = "display_on inverse all_on seg_reversed com_reversed test_mode start_line bias ratio"
SETTLED += " contrast booster power pending modify_from indicator_on"


def started(glass, modes, *, has_reset=True):
    module = Emulator(glass, traits=Traits(has_reset=has_reset))
    module.write(family_of(glass).power_on(modes, has_reset=has_reset))
    for chip in range(glass.chips):
        send(module, f"chip {chip}; {CLEAR}; cmd b0 14 00; data 5a")
    module.write(family_of(glass).display_on(modes))
    return module


def settled(module):
    chips = [{name: getattr(chip, name) for name in SETTLED.split()} for chip in module.chips]
    return chips, module.supply_on


def one_by_one(operations):
    for operation in operations:
        if isinstance(operation, Command):
            yield from (Command(bytes([byte])) for byte in operation.payload)
        else:
            yield operation


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("st7567-128x64", "a2 a0 c8 a6 40 f8 00 24 81 11 2f"),
        ("cfao4265a-ttl", "a2 a0 c8 a6 40 f8 00 26 81 11 2f"),
        ("pcog12864p-o", "a2 a0 c8 a6 40 ac 00 f8 00 26 81 11 2f"),
        ("ea-dogm132", "a2 a0 c8 a6 40 ac 00 f8 00 23 81 11 2f"),
        ("lw12832", "a3 a0 c8 a6 40 f8 00 23 81 11 2f"),
    ],
)
def test_power_on_is_a_reset_pulse_and_then_the_registers(name, expected):
    operations = family_of(load_panel(name)).power_on(Modes(17, com_reversed=True), has_reset=True)
    assert spelled(operations) == f"{PULSE}; cmd {expected}"


def test_power_can_come_up_in_steps():
    operations = family_of(panel(power_step_ms=50, booster=5)).power_on(Modes(32), has_reset=True)
    assert spelled(operations).endswith(
        "f8 01 24 81 20; cmd 2c; wait 50000; cmd 2e; wait 50000; cmd 2f; wait 50000"
    )


@pytest.mark.parametrize(("supply", "control"), [("vout", "2b"), ("v0", "29"), ("all", "28")])
def test_an_outside_supply_is_on_only_between_the_resets(supply, control):
    glass = panel("ST7565P", supply=supply, booster=6)
    assert spelled(family_of(glass).power_on(Modes(32), has_reset=True)) == (
        f"supply 0; {PULSE}; cmd a2 a0 c0 a6 40 f8 03 24 81 20 {control}; supply 1"
    )
    assert spelled(family_of(glass).power_off(has_reset=True)) == (
        "supply 0; cmd ae a5; reset 0; wait 250000"
    )


def test_sleep_wake_and_power_off_are_the_sheets_compound_commands():
    assert spelled(family_of(panel()).sleep()) == "cmd ae a5"
    assert spelled(family_of(panel()).wake(Modes(0))) == "cmd a4 af"
    assert spelled(family_of(panel()).display_on(Modes(0))) == "cmd af"
    assert spelled(family_of(panel()).power_off(has_reset=True)) == "cmd ae a5; wait 250000"
    assert (
        spelled(family_of(panel("ST7565P")).power_off(has_reset=False)) == "cmd ae a5; wait 250000"
    )


def test_a_lit_indicator_makes_sleep_standby_and_is_put_out_for_power_off():
    glass = panel("ST7565S", static_indicator="on")
    assert " ad 03 " in spelled(family_of(glass).power_on(Modes(32), has_reset=True))
    assert started(glass, Modes(32, asleep=True)).chips[0].standby
    assert spelled(family_of(glass).power_off(has_reset=False)) == "cmd ac 00 ae a5; wait 250000"


def test_the_slave_stops_before_its_master():
    assert spelled(family_of(PANELS["two chips"]).sleep()) == "chip 1; cmd ae a5; chip 0; cmd ae a5"


def test_reinitialization_resynchronizes_and_then_sets_every_register():
    modes = Modes(17, seg_reversed=True, inverse=True, start_line=5)
    assert spelled(family_of(panel(power_step_ms=50)).reinitialize(modes)) == (
        "cmd 00 e3 ee 81 11 f8 00 24 a2 a1 c0 a7 45 2f a4 af"
    )
    assert spelled(family_of(panel()).reinitialize(replace(modes, asleep=True))).endswith(
        "2f ae a5"
    )


@every_panel
@pytest.mark.parametrize("has_reset", [True, False])
def test_a_whole_life_breaks_no_rule(glass, has_reset):
    modes = Modes(glass.contrast, inverse=True)
    module = started(glass, modes, has_reset=has_reset)
    picture = module.glass()
    assert picture.to_array().any()
    module.write(family_of(glass).reinitialize(modes) + family_of(glass).sleep())
    module.write(family_of(glass).reinitialize(replace(modes, asleep=True)))
    assert not module.glass().to_array().any()
    module.write(family_of(glass).wake(Modes(0)))
    assert module.glass() == picture
    module.write(family_of(glass).power_off(has_reset=has_reset))
    module.close(hold=False)
    assert broken(module) == []


@every_panel
@pytest.mark.parametrize("state", [{}, {"asleep": True}, {"all_on": True}], ids=str)
def test_reinitialization_cannot_be_seen_after_any_of_its_bytes(glass, state):
    modes = Modes(glass.contrast, True, True, True, start_line=9, **state)
    module = started(glass, modes)
    picture, volts = module.glass(), glass.voltage()
    for operation in one_by_one(family_of(glass).reinitialize(modes)):
        module.write([operation])
        assert module.glass() == picture
        assert module.chips[0].voltage == volts or glass is PANELS["near the limit"]
    assert broken(module) == []


@every_panel
def test_reinitialization_works_from_any_state(glass):
    for state in ({}, {"asleep": True}, {"all_on": True}):
        modes = Modes(glass.contrast, com_reversed=True, start_line=3, **state)
        module = started(glass, modes)
        wanted = settled(module)
        for _ in range(20):
            module.faults.scramble_registers()
            module.write(family_of(glass).reinitialize(modes))
            assert settled(module) == wanted


def test_a_board_without_reset_starts_from_any_state():
    glass, modes = panel("ST7565R"), Modes(20)
    module = started(glass, modes, has_reset=False)
    wanted = settled(module)
    for _ in range(100):
        module.faults.scramble_registers()
        module.write(
            family_of(glass).power_on(modes, has_reset=False)
            + family_of(glass).display_on(Modes(0))
        )
        assert settled(module) == wanted


def test_reinitialization_never_passes_through_a_voltage_above_12():
    family = family_of(panel())
    settings = itertools.product(family.ratios, (0, 43, 44, 55, 63))
    safe = [setting for setting in settings if family.volts(*setting) <= 12]
    for ratio, contrast in safe:
        glass = panel("ST7565R", ratio=ratio, contrast=contrast)
        module = started(glass, Modes(contrast))
        chip = module.chips[0]
        for chip.ratio, chip.contrast in safe:
            for operation in one_by_one(family_of(glass).reinitialize(Modes(contrast))):
                module.write([operation])
                assert chip.voltage <= 12


def test_changing_modes_ends_where_a_fresh_start_would():
    glass = PANELS["two chips"]
    every = [
        Modes(10 + 9 * a, com_reversed=a, inverse=a, start_line=5 * a, all_on=b, asleep=c)
        for a, b, c in itertools.product((False, True), repeat=3)
    ]
    for old, new in itertools.product(every, repeat=2):
        module = started(glass, old)
        module.write(family_of(glass).change_modes(old, new))
        assert settled(module) == settled(started(glass, new))
        assert broken(module) == []


def test_only_the_modes_that_differ_are_sent():
    assert family_of(panel()).change_modes(Modes(5), Modes(5)) == []
    assert spelled(family_of(panel()).change_modes(Modes(5), Modes(17))) == "cmd 81 11"
    assert (
        spelled(family_of(panel()).change_modes(Modes(5), Modes(5, seg_reversed=True))) == "cmd a1"
    )


@pytest.mark.parametrize("contrast", [44, 64, -1])
def test_no_sequence_carries_a_contrast_past_the_limit(contrast):
    glass, modes = load_panel("ea-dogm128"), Modes(contrast)
    with pytest.raises(ArgumentError, match="contrast"):
        PanelDriver(glass).start(DisplaySettings(contrast), Traits())
    with pytest.raises(ArgumentError, match="contrast"):
        family_of(glass).change_modes(Modes(0), modes)


def test_an_address_is_the_sheets_bytes():
    assert spelled(family_of(panel()).seek(8, 131)) == "cmd b8 18 03"

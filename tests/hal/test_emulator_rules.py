import pytest

from monogfx.hal import Emulator, Rule, Traits
from tests.hal.wire import CLEAR, RESET, broken, panel, running, send
from tests.shared import ROOT

FROM_COLD = [
    (f"{CLEAR}; cmd 2f af", "no-reset"),
    ("reset 0; wait 4; reset 1", "reset-pulse"),
    ("reset 0; wait 5; reset 1; wait 4; cmd e3; cmd e3", "reset-recovery"),
    ("reset 0; wait 5; cmd e3", "write-in-reset"),
    (f"{RESET}; cmd 2f af", "ram-not-written"),
    (f"{RESET}; {CLEAR[:-3]}; cmd 2f af", "ram-not-written"),
    (f"{RESET}; {CLEAR}; cmd 2e af", "power-circuits"),
]
WHILE_RUNNING = [
    ("cmd 90", "unknown-command"),
    ("cmd ac", "unknown-command"),
    ("cmd f0", "unknown-command"),
    ("cmd fe", "test-mode"),
    ("cmd 81 40", "bad-argument"),
    ("cmd f8 03", "bad-argument"),
    ("cmd 81; data 00; cmd 00", "missing-argument"),
    ("cmd 81", "missing-argument"),
    ("cmd b9; data 00", "bad-address"),
    ("cmd 18 04; data 00", "bad-address"),
    ("cmd 18 03; data 00 00", "column-overflow"),
    ("cmd a1", "ram-not-rewritten"),
    ("cmd ae a5 af", "power-save-exit"),
    ("cmd 27 81 2c", "over-voltage"),
    ("cmd 81 3f 27 21", "over-voltage"),
    ("cmd 26 81 33 a3", "over-voltage"),
    ("cmd 28 27 81 3f; cmd 2f", "over-voltage"),
    ("chip 1", "not-wired"),
    ("supply 1", "not-wired"),
]


@pytest.mark.parametrize(("script", "rule"), FROM_COLD, ids=[rule for _, rule in FROM_COLD])
def test_a_bad_start_is_reported(script, rule):
    module = Emulator(panel())
    send(module, script)
    assert broken(module) == [rule]


@pytest.mark.parametrize(("script", "rule"), WHILE_RUNNING)
def test_bad_traffic_is_reported(script, rule):
    module = running()
    send(module, script)
    module.close(hold=True)
    assert broken(module) == [rule]


@pytest.mark.parametrize(
    "script",
    [
        "cmd 27 81 2b",
        "cmd 0f 18 03; data 00",
        "cmd ee e0 00 e3 ee",
        "cmd 28 27 81 3f",
        "cmd 18 03; data 00; cmd 03; data 00",
        f"cmd a1; {CLEAR}",
    ],
    ids=range(6),
)
def test_traffic_at_the_edge_of_a_rule_is_let_through(script):
    module = running()
    send(module, script)
    module.close(hold=True)
    assert broken(module) == []


def test_setting_every_register_stands_in_for_a_reset():
    module = Emulator(panel(), traits=Traits(has_reset=False))
    send(module, f"cmd a2 a0 c0 a4 a6 40 24 81 20 2f; {CLEAR}; cmd af")
    assert broken(module) == []
    send(module, "reset 0")
    assert broken(module) == ["not-wired"]
    assert module.chips[0].display_on


@pytest.mark.parametrize("script", ["supply 1; reset 0", "reset 0; supply 1"])
def test_reset_shorts_an_outside_supply(script):
    module = Emulator(panel(supply="all"))
    send(module, script)
    assert broken(module) == ["supply-shorted"]


@pytest.mark.parametrize(
    ("script", "rules"),
    [
        ("cmd ae a5; wait 250000", []),
        ("cmd ae a5; reset 0; wait 250000", []),
        ("wait 900000; cmd ae a5; wait 249999", ["power-off"]),
        ("cmd ae; wait 250000", ["power-off"]),
    ],
)
def test_power_may_go_only_after_250_ms_of_power_save(script, rules):
    module = running()
    send(module, script)
    module.close(hold=False)
    assert broken(module) == rules


def test_the_list_of_violations_is_bounded():
    module = running()
    send(module, "cmd" + " 90" * 5000)
    assert len(module.violations) == 1000
    assert str(module.violations[0]) == "the ST7567 has no command 90 [unknown-command]"


def test_every_rule_is_in_the_manual():
    manual = (ROOT / "docs" / "emulator.md").read_text("utf-8")
    assert [rule for rule in Rule if f"`{rule}`" not in manual] == []

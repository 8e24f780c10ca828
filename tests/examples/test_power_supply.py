from monogfx.testing import drive
from tests.examples.controls import on_any_glass, with_any_controls, words


def shows(ui, *texts):
    return all(f" {text} " in f" {words(ui)} " for text in texts)


@on_any_glass
async def test_readings_settings_and_soft_keys_are_all_in_sight(example, panel):
    async with drive(example("power_supply").app, panel=panel) as ui:
        assert shows(ui, "OFF", "0.00 V", "0.000 A", "5.00 V", "1.000 A", "On")
        await ui.press("f2 down down down down ok f1")
        assert shows(ui, "CC", "12.30 V", "1.500 A", "24.00 V", "Off", "Mem", "Load")


@on_any_glass
@with_any_controls
async def test_a_digit_is_edited_in_place_beside_live_readings(example, panel, keys):
    module = example("power_supply")
    async with drive(module.app, panel=panel) as ui:
        await ui.press(keys("next next ok"))
        assert "0.610" in words(ui)
        await ui.press(keys("previous previous ok ok more"))
        assert "0.610" in words(ui)
        assert "6.00" in words(ui)
        assert module.supply.set_volts == 5
        await ui.press("ok ok ok")
        assert "0.732" in words(ui)


async def test_the_output_key_works_during_an_edit_and_back_cancels_the_edit(example):
    module = example("power_supply")
    async with drive(module.app) as ui:
        await ui.press("f1 ok up f1")
        assert not module.supply.on
        await ui.press("back")
        assert module.supply.set_volts == 5


async def test_the_second_knob_trims_the_limit_into_constant_current(example):
    async with drive(example("power_supply").app) as ui:
        await ui.press("f1", *["ccw2"] * 51, "cw2")
        assert shows(ui, "CC 2.0 W", "4.10 V", "5.00 V", "0.500 A 0.500 A")
        await ui.press(*["ccw2"] * 60)
        assert "0.000 A 0.000 A" in words(ui)
    assert ui.errors == []


async def test_a_preset_switches_the_output_off(example):
    async with drive(example("power_supply").app) as ui:
        await ui.press("f1 f2 down down down ok")
        assert shows(ui, "OFF", "0.00 V", "12.00 V", "2.000 A")


async def test_the_settings_last_but_the_output_ends_and_starts_off(example):
    first = example("power_supply")
    async with drive(first.app) as ui:
        await ui.press("f2 down down ok cw2 f1")
        assert first.supply.on
    assert not first.supply.on
    async with drive(example("power_supply").app) as ui:
        assert shows(ui, "OFF", "0.00 V", "9.00 V", "1.010 A")

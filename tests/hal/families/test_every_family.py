"""What holds for all the larger LCD controllers and the OLEDs, seen through the emulated glass."""

import json
from dataclasses import replace
from random import Random

import pytest

from benchmarks.faults import expected_glass, next_picture
from monogfx import App, Ink
from monogfx.display.driver import RARE_ROUNDS
from monogfx.errors import ArgumentError
from monogfx.hal import Command, Data, Emulator, Rule, Traits, load_panel, presets
from monogfx.hal.families import family_of
from monogfx.hal.family import Modes
from monogfx.hal.script import script
from monogfx.testing import drive
from monogfx.testing.clock import virtual_time
from monogfx.widgets import Log, Menu, Readout
from tests.display.rig import Module, noise
from tests.hal.wire import ST7565_FAMILY, broken, panel
from tests.shared import shared

NEW = {name: glass for name, glass in presets().items() if glass.controller not in ST7565_FAMILY}
every_preset = pytest.mark.parametrize("name", NEW)
every_chip = pytest.mark.parametrize("name", {p.controller: n for n, p in NEW.items()}.values())
WORDS = ["Contrast", "Backlight", "Network", "Volume", "Language", "Timeout", "Display"]


def reference():
    return json.loads(shared("more-panels.json").read_text())


def flat(operations):
    """Each byte with its A0."""
    sent = [operation for operation in operations if isinstance(operation, Command | Data)]
    return [(type(operation), byte) for operation in sent for byte in operation.payload]


def test_the_presets_have_the_values_of_the_reference():
    assert list(NEW) == [entry["name"] for entry in reference()]
    for entry in reference():
        preset = NEW[entry["name"]]
        assert preset.source
        assert bool(preset.doubt) == ("doubt" in entry)
        assert preset.voltage() == pytest.approx(entry.get("volts", 0), abs=0.006)
        assert preset.min_contrast < preset.contrast <= preset.max_contrast
        words = {"source", "doubt", "product"}
        for key in entry.keys() - words - {"greys", "upright", "flipped", "volts", "offset"}:
            assert key == "external_supply" or getattr(preset, key) == entry[key], key


@pytest.mark.parametrize(("way", "flip"), [("upright", False), ("flipped", True)])
def test_directions_and_first_addresses_are_those_of_other_drivers(way, flip):
    for entry in reference():
        family, wanted = family_of(NEW[entry["name"]]), entry[way]
        place = family.place(flip, flip)
        assert (place.strips[0].column, place.top) == (wanted["column"], 8 * wanted["page"])
        sent = flat(script(*family.registers(Modes(100, place.seg_reversed, place.com_reversed))))
        offset = f"d3 {entry['offset']:02x}" if "offset" in entry else ""
        commands = flat(script(wanted["commands"], offset))
        assert any(sent[at : at + len(commands)] == commands for at in range(4)), entry["name"]


@every_preset
async def test_random_pictures_show_in_every_orientation_and_no_rule_is_broken(name):
    for rotation in (0, 90, 180, 270):
        module = Module(name, traits=Traits(blocking=False, has_reset=rotation != 90))
        async with module.display(rotation=rotation) as display:
            picture = noise(rotation, display.size)
            await display.show(picture)
            assert module.glass() == picture.rotated(rotation)
            display.mirror = display.invert = display.asleep = True
            await display.flush()
            assert not module.glass().to_array().any()
            display.asleep = False
            await display.flush()
            assert module.glass() == picture.mirrored().inverted().rotated(rotation)
        assert module.violations == []


@every_preset
async def test_a_menu_scrolls_for_25_steps_and_no_rule_is_broken(name):
    menu = Menu("Title", [Readout(WORDS[n % 7], str(n * 7919 % 1000)) for n in range(60)])
    menu.index = 20
    async with drive(App(menu), panel=name) as ui:
        for step in range(25):
            await ui.press("down")
            assert ui.bitmap() == ui.redrawn(), step
    assert (menu.index, ui.emulator.violations) == (45, [])


@every_chip
@pytest.mark.parametrize("flipped", [0, 180])
async def test_the_start_line_moves_a_picture_for_a_fraction_of_its_bytes(name, flipped):
    sent = {}
    for wanted in (True, False):
        module = Module(replace(NEW[name], hardware_scroll=wanted))
        rotation = flipped + 90 * module.panel.transposed
        async with module.display(rotation=rotation) as display:
            width, height = display.size
            tall = noise(1, (width, height + 400))
            # Far enough to go round the largest ring.
            for top in range(0, 400, 12):
                before, picture = module.bytes_written, tall.cropped((0, top, width, height))
                await display.show(picture)
                assert module.glass() == picture.rotated(rotation), top
        sent[wanted] = module.bytes_written - before
        assert module.violations == []
    assert sent[True] < 0.55 * sent[False]


async def test_a_log_on_the_largest_glass_scrolls_in_hardware():
    log = Log()
    async with drive(App(log), panel="st75320-jlx320240", reinit_every=0) as ui:
        for n in range(40):
            before = ui.emulator.bytes_written
            log.append(f"{n * 37:03} {WORDS[n % 7]} {n}")
            await ui.wait(0.1)
        assert ui.emulator.bytes_written - before < 1000
        assert ui.bitmap() == ui.redrawn()


@pytest.mark.parametrize("name", ["st7571-128x128", "st75320-jlx320240"])
async def test_sparse_text_under_a_title_and_a_selection_is_seen_to_scroll(name):
    module, start_lines = Module(name), set()
    async with module.display() as display:
        for top in range(12):
            async with display.frame() as canvas:
                canvas.text((2, 2), "Title")
                for y in range(20, canvas.height, 16):
                    row = top + y // 16
                    canvas.text((4, y), f"{WORDS[row % 7]} {WORDS[row // 3 % 7]}")
                canvas.rect((0, canvas.height - 32, canvas.width - 6, 16), fill=True, ink=Ink.XOR)
            start_lines.add(module.chips[0].start_line)
    assert len(start_lines) >= 8


@every_chip
async def test_one_changed_pixel_sends_one_byte_and_its_address(name):
    module = Module(name)
    async with module.display() as display:
        for count in (1, 2, 3):
            before = module.bytes_written
            async with display.frame() as canvas:
                canvas.points([(3, 9), (20, 9), (55, 9)][:count])
        assert module.bytes_written - before <= 5


@every_chip
@pytest.mark.parametrize("state", [{}, {"asleep": True}, {"all_on": True}], ids=str)
def test_repair_cannot_be_seen_after_any_of_its_bytes_and_works_from_any_state(name, state):
    module, family = Emulator(name), family_of(NEW[name])
    modes = Modes(module.panel.contrast, True, True, True, start_line=8, **state)
    module.write(family.power_on(modes, has_reset=True))
    for page in range(family.ram.pages):
        module.write([*family.seek(page, 0), Data((bytes(range(20)) * 16)[: family.ram.columns])])
    module.write(family.display_on(modes))
    chip, picture = module.chips[0], module.glass()
    # The addresses, and what the manual lists as needing more than a round of repair.
    free = {"page", "column", "writing", "columns_set", "pages_set", "scroll_area"}
    free |= {"partial_first", "partial_last", *["charge_pump"] * name.startswith("sh")}
    free |= {"partial", "all_off"} if modes.all_on else set()
    wanted = {key: getattr(chip, key) for key in chip.register_values().keys() - free}
    for kind, byte in flat(family.reinitialize(modes)):
        module.write([kind(bytes([byte]))])
        assert module.glass() == picture
        assert chip.voltage == pytest.approx(module.panel.voltage())
    assert broken(module) == []
    for _ in range(30):
        module.faults.scramble_registers()
        module.violations.clear()
        module.write(family.reinitialize(modes))
        assert {key: getattr(chip, key) for key in wanted} == wanted
        assert Rule.TRIM not in broken(module)


@pytest.mark.parametrize(
    ("keys", "register", "values", "limit"),
    [
        ({"controller": "ST7525", "bias": 6, "contrast": 255}, "bias", [9], 11.5),
        ({"controller": "ST7525", "bias": 9, "contrast": 10}, "contrast", [200], 11.5),
        ({"controller": "ST7571", "ratio": 3.0, "contrast": 63}, "ratio", [7.2], 15),
    ],
)
def test_repair_never_passes_through_a_voltage_above_the_limit(keys, register, values, limit):
    module = Emulator(panel(width=128, **keys))
    chip, family = module.chips[0], family_of(module.panel)
    for value in values:
        chip.contrast = 0
        setattr(chip, register, value)
        for kind, byte in flat(family.reinitialize(Modes(keys["contrast"]))):
            module.write([kind(bytes([byte]))])
            assert chip.voltage <= limit


async def test_the_scroll_area_of_a_scrolled_st75256_is_mended_by_the_rare_repair():
    module, tall = Module("st75256-jlx25664"), noise(1, (256, 80))
    async with virtual_time() as clock, module.display(reinit_every=1) as display:
        for top in (0, 16):
            await display.show(picture := tall.cropped((0, top, 256, 64)))
        module.chips[0].scroll_area = 8, 40
        await clock.advance(5)
        assert module.glass() != picture
        await clock.advance(RARE_ROUNDS)
        assert module.glass() == picture


@pytest.mark.parametrize("name", ["sh1106-128x64", "sh1107-128x128"])
async def test_a_stopped_converter_is_started_by_sleeping_and_waking(name):
    module = Module(name)
    async with module.display() as display:
        await display.show(picture := noise(1, display.size))
        module.faults.flip_register("charge_pump")
        assert module.glass() != picture
        for display.asleep in (True, False):
            await display.flush()
        assert module.glass() == picture
    assert module.violations == []


def test_an_oled_has_no_drive_voltage_and_its_whole_range_of_contrast():
    oled = load_panel("ssd1306-128x64")
    assert (oled.is_oled, oled.voltage(), oled.min_contrast, oled.max_contrast) == (True, 0, 0, 255)
    assert not load_panel("st7571-128x128").is_oled


@every_preset
async def test_a_contrast_past_a_limit_is_refused_at_the_start_and_later(name):
    module = Module(name)
    family = family_of(module.panel)
    allowed = family.contrasts_up_to(module.panel.voltage_limit)
    beyond = allowed[0] - 1, allowed[-1] + 1
    for contrast in beyond:
        with pytest.raises(ArgumentError, match="contrast"):
            module.display(contrast=contrast)
    assert module.bytes_written == 0
    async with module.display() as display:
        await display.show(noise(1, display.size))
        for last, contrast in zip((allowed[0], allowed[-1]), beyond, strict=True):
            display.contrast = last
            with pytest.raises(ArgumentError, match="contrast"):
                display.contrast = contrast
            await display.flush()
            assert module.chips[0].contrast == last
    assert module.violations == []


@every_chip
@pytest.mark.parametrize("has_reset", [True, False])
def test_no_lost_command_byte_turns_the_rest_into_a_trim_command(name, has_reset):
    family, modes = family_of(NEW[name]), Modes(NEW[name].contrast, start_line=8)
    life = [family.power_on(modes, has_reset=has_reset), family.display_on(modes), family.probe()]
    life += [family.reinitialize(modes), family.rare_repair(modes), family.sleep()]
    life += [family.wake(modes), family.power_off(has_reset=has_reset)]
    operations = [operation for step in life for operation in step]
    for lost in range(len(flat(operations))):
        module = Emulator(name)
        module.faults.lose_byte(lost)
        module.write(operations)
        assert Rule.TRIM not in broken(module), lost


@every_chip
@pytest.mark.parametrize("seed", range(3))
async def test_settings_in_any_order_and_a_restart_over_a_kept_picture_break_no_rule(name, seed):
    random = Random(seed)
    module = Module(name, traits=Traits(blocking=False, has_reset=seed == 0))
    choices = dict.fromkeys(("mirror", "invert", "asleep", "all_on"), (False, True))
    choices["rotation"] = 0, 90, 180, 270
    choices["contrast"] = range(module.panel.min_contrast, module.panel.max_contrast + 1)
    for on_exit in ("keep", "off"):
        async with virtual_time() as clock, module.display(on_exit=on_exit) as display:
            picture = None
            for _ in range(12):
                for key in random.sample(list(choices), random.choice([0, 1, 2])):
                    setattr(display, key, random.choice(choices[key]))
                await display.show(picture := next_picture(random, picture, display.size))
                await clock.advance(random.choice([0, 0, 6]))
                if display.all_on and not display.asleep:
                    assert module.glass().to_array().all()
                else:
                    assert module.glass() == expected_glass(picture, display)
    assert module.violations == []

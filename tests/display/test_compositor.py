from random import Random

import pytest

from benchmarks.faults import COSTS, expected_glass, next_picture, random_panel
from monogfx.bitmap import Bitmap
from monogfx.hal import Panel, Traits, presets
from tests.display.rig import Module, noise

ROTATIONS = (0, 90, 180, 270)


@pytest.mark.parametrize(
    ("rotation", "mirror", "glass"),
    [
        (0, False, "##.. #... .... ...."),
        (90, False, "..## ...# .... ...."),
        (180, False, ".... .... ...# ..##"),
        (270, False, ".... .... #... ##.."),
        (0, True, "..## ...# .... ...."),
        (90, True, ".... .... ...# ..##"),
    ],
)
async def test_the_picture_is_mirrored_and_then_turned_clockwise(rotation, mirror, glass):
    module = Module(Panel(controller="ST7567", width=4, height=4))
    async with module.display(rotation=rotation, mirror=mirror) as display:
        await display.show(Bitmap.from_text("##.. #... .... ...."))
        assert module.glass() == Bitmap.from_text(glass)


@pytest.mark.parametrize("name", presets())
async def test_every_preset_shows_four_edges_and_a_corner_mark_and_no_rule_is_broken(name):
    for rotation in ROTATIONS:
        module = Module(name, seed=rotation, bus="8080" if rotation == 180 else "spi")
        async with module.display(rotation=rotation) as display:
            async with display.frame() as canvas:
                canvas.rect(canvas.bounds)
                canvas.rect((2, 2, 5, 3), fill=True)
            glass = module.glass().rotated(-rotation).to_array()
            assert all(edge.all() for edge in (glass[0], glass[-1], glass[:, 0], glass[:, -1]))
            assert glass[2:5, 2:7].all()
            assert glass[1:-1, 1:-1].sum() == 15
        assert module.violations == []


@pytest.mark.parametrize("batch", range(6))
async def test_the_glass_equals_the_canvas_on_random_panels_whatever_changes(batch):
    scrolls = 0
    for seed in range(batch * 40, batch * 40 + 40):
        random = Random(seed)
        byte_us, switch_us = random.choice(COSTS)
        traits = Traits(
            byte_us=byte_us, switch_us=switch_us, blocking=False, has_reset=seed % 3 > 0
        )
        module = Module(random_panel(random), seed=seed, traits=traits)
        picture = None
        async with module.display(rotation=random.choice(ROTATIONS)) as display:
            for step in range(16):
                for setting in ("mirror", "invert", "asleep"):
                    if random.random() < 0.06:
                        setattr(display, setting, not getattr(display, setting))
                if random.random() < 0.06:
                    display.rotation = random.choice(ROTATIONS)
                picture = next_picture(random, picture, display.size)
                before = module.chips[0].start_line
                await display.show(picture)
                assert module.glass() == expected_glass(picture, display), (seed, step)
                scrolls += module.chips[0].start_line != before
        assert module.violations == [], seed
    assert scrolls > 30


async def test_the_icon_row_stays_at_the_bottom_of_the_glass_when_the_picture_is_upside_down():
    module = Module("cfao4265a-ttl")
    async with module.display(rotation=180) as display:
        async with display.frame() as canvas:
            canvas.line((0, 0), (9, 0))
        assert module.glass().to_text().splitlines()[-1] == "." * 32 + "#" * 10
        assert module.chips[0].ram[8].sum() == 10
        assert not module.chips[0].ram[:8].any()


@pytest.mark.parametrize("rotation", ROTATIONS)
async def test_two_chips_are_one_canvas(rotation):
    module = Module(Panel(controller="ST7565P", width=240, height=64, chips=2, first_seg=5))
    async with module.display(rotation=rotation) as display:
        assert sorted(display.size) == [64, 240]
        picture = noise(1, display.size)
        await display.show(picture)
        assert module.glass() == picture.rotated(rotation)
    assert module.violations == []

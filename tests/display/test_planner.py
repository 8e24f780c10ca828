import itertools
import math
from random import Random

import numpy as np
import pytest

from monogfx.bitmap import Bitmap
from monogfx.graphics import Canvas
from monogfx.hal import Chip, Command, Data, Panel, Traits
from tests.display.rig import I2C, Module, noise, on_both_loops

SPI = Traits(blocking=False)
FTDI = Traits(byte_us=2, switch_us=1, blocking=False)


def dots(*points, size=(128, 64)):
    canvas = Canvas(*size)
    canvas.points(points)
    return canvas.to_bitmap()


async def traffic(module, pictures, **options):
    """The operations of each picture after the first, once the glass is seen to show it."""
    frames = []
    async with module.display(**options) as display:
        for picture in pictures:
            module.writes.clear()
            await display.show(picture)
            assert module.glass() == picture.rotated(display.rotation)
            frames.append([operation for write in module.writes for operation in write])
    assert module.violations == []
    return frames[1:]


def size(operations):
    return sum(len(o.payload) for o in operations if isinstance(o, Command | Data))


async def test_one_changed_pixel_sends_one_data_byte_and_an_equal_frame_none():
    one, equal = await traffic(Module(), [Bitmap(128, 64), dots((37, 19)), dots((37, 19))])
    assert one == [Command(b"\xb2\x12\x05"), Data(b"\x08")]
    assert equal == []


async def test_a_full_frame_is_at_most_1048_bytes():
    picture = noise(0)
    frames = await traffic(Module(), [picture, picture.inverted(), noise(1), noise(2)])
    assert all(1000 < size(frame) <= 1048 for frame in frames)


async def test_address_bytes_that_the_chip_holds_are_left_out():
    points = [(37, 19), (38, 19), (44, 19), (61, 19), (62, 0)]
    frames = await traffic(Module(), [dots(*points[:count]) for count in range(6)])
    assert [frame[:-1] for frame in frames[1:]] == [
        [],
        [Command(b"\x0c")],
        [Command(b"\x13")],
        [Command(b"\xb0")],
    ]


@pytest.mark.parametrize("controller", ["ST7565P", "ST7565R", "ST7567"])
@pytest.mark.parametrize("column", [0, 131])
async def test_the_column_is_sent_again_after_the_last_one(controller, column):
    module = Module(Panel(controller=controller, width=132, height=64))
    pictures = [Bitmap(132, 64), dots((131, 0), size=(132, 64))]
    *_, frame = await traffic(module, [*pictures, dots((131, 0), (column, 1), size=(132, 64))])
    assert frame[0] == Command(bytes([0x10 | column >> 4, column & 15]))


@pytest.mark.parametrize(("traits", "spans"), [(SPI, [11]), (FTDI, [1, 1])])
async def test_spans_are_joined_only_where_that_is_cheaper(traits, spans):
    (frame,) = await traffic(Module(traits=traits), [Bitmap(128, 64), dots((3, 0), (13, 0))])
    assert [len(o.payload) for o in frame if isinstance(o, Data)] == spans


async def test_only_the_chip_with_a_change_is_spoken_to():
    module = Module(Panel(controller="ST7565P", width=200, height=64, chips=2))
    points = [(150, 0), (10, 0), (11, 0), (151, 0)]
    pictures = [Bitmap(200, 64)] + [dots(*points[:n], size=(200, 64)) for n in range(1, 5)]
    *_, same_chip, other_chip = await traffic(module, pictures)
    assert same_chip == [Data(b"\x01")]
    assert other_chip == [Chip(1), Data(b"\x01")]


def optimum(cells, traits):
    """The least time for any spans, in any order, that cover the cells `(page, column)`."""
    spans = [
        (a, b, sum(1 << n for n, cell in enumerate(cells) if a <= cell <= b))
        for a, b in itertools.combinations_with_replacement(cells, 2)
        if a[0] == b[0]
    ]
    best = [{} for _ in range(1 << len(cells))]
    best[0][None] = 0
    for covered, ends in enumerate(best):
        for (held, time), (a, b, covers) in itertools.product(ends.items(), spans):
            if not covered & covers:
                address = 3
                if held:
                    address = (held[0] != a[0]) + (held[1] // 16 != a[1] // 16)
                    address += held[1] % 16 != a[1] % 16
                total = time + (address + b[1] - a[1] + 1) * traits.byte_us
                total += 2 * traits.switch_us * (address > 0)
                after, end = best[covered | covers], (b[0], b[1] + 1)
                after[end] = min(after.get(end, math.inf), total)
    return min(best[-1].values())


def optimum_in_order(cells, traits):
    """The least time over every way to join or split neighbouring cells."""
    best = math.inf
    for joins in itertools.product([False, True], repeat=len(cells) - 1):
        time = 4 * traits.byte_us + 2 * traits.switch_us
        for join, (a, b) in zip(joins, itertools.pairwise(cells), strict=True):
            if join:
                time += (b[1] - a[1]) * traits.byte_us if a[0] == b[0] else math.inf
            else:
                held = a[1] + 1
                address = (a[0] != b[0]) + (held // 16 != b[1] // 16) + (held % 16 != b[1] % 16)
                time += (address + 1) * traits.byte_us + 2 * traits.switch_us * (address > 0)
        best = min(best, time)
    return best


async def timed_plans(traits, count):
    """Random changes of `count` cells or fewer, each with the time of the plan that is sent."""
    random, plans = Random(7), []
    for _ in range(60):
        pages, reach = random.sample(range(8), random.randint(1, 3)), random.choice([12, 50, 128])
        cells = sorted({(random.choice(pages), random.randrange(reach)) for _ in range(count)})
        picture = dots(*[(column, 8 * page) for page, column in cells])
        (frame,) = await traffic(Module(traits=traits), [Bitmap(128, 64), picture])
        switches = len(list(itertools.groupby(frame, type)))
        plans.append((cells, size(frame) * traits.byte_us + switches * traits.switch_us))
    return plans


@pytest.mark.parametrize("traits", [SPI, FTDI, I2C], ids=["spi", "ftdi", "i2c"])
async def test_every_plan_is_within_five_percent_of_the_best_choice_of_joins(traits):
    for cells, time in await timed_plans(traits, 10):
        best = optimum_in_order(cells, traits)
        assert best <= time <= 1.05 * best, cells


@pytest.mark.parametrize(
    ("traits", "worst"), [(SPI, 1.05), (FTDI, 1.15), (I2C, 1.08)], ids=["spi", "ftdi", "i2c"]
)
async def test_plans_are_within_five_percent_overall_of_spans_in_any_order(traits, worst):
    # Another order can save an address byte here and there, which counts where A0 is cheap.
    times = [(time, optimum(cells, traits)) for cells, time in await timed_plans(traits, 8)]
    assert all(best <= time <= worst * best for time, best in times)
    ours, best = map(sum, zip(*times, strict=True))
    assert ours <= 1.05 * best


def log(first, size=(128, 64), pitch=8, title=0):
    words = ["Contrast", "Backlight", "Network", "Volume", "Language", "Timeout", "Display"]
    canvas = Canvas(*size)
    for n, y in enumerate(range(title, size[1], pitch), first):
        canvas.text((0, y), f"{n:05} {words[n % 7]:<10}{n * 37 % 1000:3}ms", font="mono")
    canvas.rect((0, 0, size[0], title), fill=True)
    return canvas.to_bitmap()


async def test_a_log_scrolls_in_at_most_140_bytes_a_line():
    frames = await traffic(Module(), [log(n) for n in range(30)])
    assert max(map(size, frames)) <= 140


@pytest.mark.parametrize("rotation", [0, 180])
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    "wiring",
    [
        {"height": 64, "first_com": 32, "com_reversed": True},
        {"height": 65, "icon_row": True},
        {"height": 54, "duty": 55},
        {"height": 52, "duty": 53, "com_reversed": True},
        {"height": 48, "duty": 49, "first_com": 0},
        {"height": 32, "duty": 33},
        {"height": 64, "chips": 2},
    ],
    ids=str,
)
async def test_a_list_scrolls_in_hardware_on_every_duty(wiring, direction, rotation):
    module = Module(Panel(controller="ST7565P", width=128, **wiring))
    pictures = [log(50 + direction * n, module.panel.size) for n in range(12)]
    frames = await traffic(module, pictures, rotation=rotation)
    # The new line may lie across two pages, and the icon row is a third.
    assert max(map(size, frames)) <= (3 if module.panel.icon_row else 2) * 135


async def test_a_list_scrolls_under_a_fixed_title():
    frames = await traffic(Module(), [log(n, title=8) for n in range(12)])
    assert max(map(size, frames)) <= 3 * 131 + 1


@pytest.mark.parametrize(("still", "start_line"), [(1, 60), (64, 0)])
async def test_scrolling_is_used_only_where_it_is_cheaper(still, start_line):
    # Eight columns move. Other columns between them stay, and scrolling would redraw those.
    moving = [3, 14, 25, 38, 53, 70, 89, 110]
    others = [x for x in range(128) if x not in moving][:still]

    def picture(step):
        pixels = np.zeros((64, 128), bool)
        pixels[:, moving] = np.roll(noise(0).to_array()[:, moving], step, axis=0)
        pixels[:, others] = noise(1).to_array()[:, others]
        return Bitmap.from_array(pixels)

    module = Module(traits=FTDI)
    await traffic(module, [picture(0), picture(4)], on_exit="keep")
    assert module.chips[0].start_line == start_line


@on_both_loops
async def test_a_scrolled_picture_outlasts_reinitialization_and_changes_of_setting(clock):
    module = Module()
    async with module.display() as display:
        for n in range(4):
            await display.show(log(n))
        assert module.chips[0].start_line == 24
        module.faults.scramble_registers()
        await clock.advance(5)
        assert module.glass() == log(3)
        display.contrast = 20
        await display.show(log(4))
        assert (module.glass(), module.chips[0].start_line) == (log(4), 32)
        display.rotation = 180
        await display.flush()
        assert module.glass() == log(4).rotated(180)

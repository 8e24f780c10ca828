"""The fault campaign: upset an emulated module at random, and see whether the display mends it.

python -m benchmarks.faults --runs 10000
"""

import argparse
import logging
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from random import Random
from typing import Any

import anyio
import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.display import Display
from monogfx.geometry import Size
from monogfx.hal import Emulator, Operation, Panel, Reset, Traits, presets
from monogfx.hal.controllers import CONTROLLERS
from monogfx.hal.emulator.faults import Faults
from monogfx.testing.clock import Clock, virtual_time

PERIOD = 5.0
# Microseconds for a byte and for a change of A0: SPI, FTDI, and I2C at 400 and 100 kHz.
COSTS = [(2, 20), (2, 1), (22.5, 50), (90, 200)]
FAULTS: dict[str, Callable[[Faults, Random], object]] = {
    "flipped register": lambda faults, random: faults.flip_register(),
    "scrambled registers": lambda faults, random: faults.scramble_registers(),
    "scrambled RAM": lambda faults, random: faults.scramble_ram(random.choice([None, 1, 30])),
    "stray reset": lambda faults, random: faults.stray_reset(hard=random.random() < 0.5),
    "lost byte": lambda faults, random: faults.lose_byte(soon(random)),
    "extra byte": lambda faults, random: faults.extra_byte(soon(random)),
    "wrong A0": lambda faults, random: faults.wrong_a0(soon(random)),
    "failed write": lambda faults, random: faults.fail_write(soon(random)),
    "disconnect": lambda faults, random: faults.disconnect(power_lost=random.random() < 0.5),
}
REGISTERS = (
    "display_on inverse all_on seg_reversed com_reversed test_mode pending modify_from "
    "bias ratio contrast booster power"
)


def soon(random: Random) -> int:
    """A count of bytes that falls among the commands about as often as among the data."""
    return random.randrange(random.choice([4, 30, 1200]))


def random_panel(random: Random) -> Panel:
    """Any valid panel: every chip, duty, wiring and supply."""
    chips = random.choice([1, 1, 1, 2])
    chip = random.choice([c for c in CONTROLLERS.values() if c.max_chips >= chips])
    duty, icon_row = random.choice(chip.duties), random.random() < 0.4
    rows = random.choice([duty - 1, random.randint(1, duty - 1)])
    widths = [random.choice([132, random.randint(1, 132)]) for _ in range(chips)]
    offsets = [random.randint(0, 132 - width) for width in widths]
    second: dict[str, Any] = {"chips": 2, "split": widths[0], "second_seg": offsets[-1]}
    return Panel(
        controller=chip.name,
        width=sum(widths),
        height=rows + icon_row,
        duty=duty,
        first_seg=offsets[0],
        seg_reversed=random.random() < 0.5,
        first_com=random.choice([0, random.randrange(duty - 1)]),
        com_reversed=random.random() < 0.5,
        icon_row=icon_row,
        supply=random.choice(["internal", "internal", "vout", "v0", "all"]),
        **(second if chips == 2 else {}),
    )


def next_picture(random: Random, last: Bitmap | None, size: Size) -> Bitmap:
    """Noise, or the last picture with a patch changed, or moved under a title that stays."""
    noise = np.random.default_rng(random.getrandbits(32)).random((size.height, size.width)) < 0.5
    kind = random.choice(["new", "patch", "move", "move"])
    if last is None or last.size != size or kind == "new":
        return Bitmap.from_array(noise)
    pixels = last.to_array().copy()
    if kind == "patch":
        x, y = random.randrange(size.width), random.randrange(size.height)
        patch = np.s_[y : y + random.randint(1, 20), x : x + random.randint(1, 40)]
        pixels[patch] = noise[patch]
    else:
        # Sideways too, which is up or down on glass that is turned.
        view, fresh = (pixels, noise) if random.random() < 0.6 else (pixels.T, noise.T)
        title, step = random.choice([0, 0, 9]), random.choice([-16, -9, -1, 1, 8, 9, 13])
        view[title:] = np.roll(view[title:], step, axis=0)
        entering = np.s_[title : title + step] if step > 0 else np.s_[step:]
        view[entering] = fresh[entering]
    return Bitmap.from_array(pixels)


def expected_glass(picture: Bitmap, display: Display) -> Bitmap:
    """What the glass must show, worked out without the compositor."""
    if display.asleep:
        return Bitmap(*display.panel.size)
    picture = picture.mirrored() if display.mirror else picture
    return (picture.inverted() if display.invert else picture).rotated(display.rotation)


def registers(emulator: Emulator) -> list[dict[str, object]]:
    return [{name: getattr(chip, name) for name in REGISTERS.split()} for chip in emulator.chips]


async def one_run(
    seed: int, clock: Clock, reinit_every: float, injected: Counter[str]
) -> str | None:
    """Why the run failed, or None."""
    random = Random(seed)
    panel = random.choice([random_panel(random), random.choice(list(presets().values()))])
    byte_us, switch_us = random.choice(COSTS)
    traits = Traits(
        byte_us=byte_us, switch_us=switch_us, blocking=False, has_reset=random.random() < 0.7
    )
    emulator = Emulator(panel, seed=seed, bus=random.choice(["spi", "8080"]), traits=traits)
    display = Display(
        emulator,
        panel,
        rotation=random.choice([0, 90, 180, 270]),
        mirror=random.random() < 0.3,
        invert=random.random() < 0.3,
        contrast=random.randint(0, panel.max_contrast),
        reinit_every=reinit_every,
        max_fps=None,
    )
    async with display:
        picture = next_picture(random, None, display.size)
        await display.show(picture)
        display.asleep = random.random() < 0.15
        await display.flush()
        healthy = registers(emulator)
        sent: list[Operation] = []
        emulator.observers.append(sent.extend)
        names = random.choices(list(FAULTS), k=random.randint(1, 4))
        for name in names:
            injected[name] += 1
            FAULTS[name](emulator.faults, random)
            for _ in range(random.randint(0, 3)):
                picture = next_picture(random, picture, display.size)
                await display.show(picture)
            await clock.advance(random.choice([0, random.uniform(0, PERIOD)]))
        emulator.faults.disarm()
        emulator.faults.reconnect()
        await clock.advance(2 * PERIOD)

        if emulator.glass() != expected_glass(picture, display):
            return "wrong glass"
        if registers(emulator) != healthy:
            return "wrong registers"
        if Reset(0) in sent and not {"failed write", "disconnect"} & set(names):
            return "a reset"
        display.asleep = False
        await display.flush()
        if emulator.glass() != expected_glass(picture, display):
            return "wrong glass on waking"
    return None


async def campaign(
    seeds: Iterable[int], *, reinit_every: float = PERIOD
) -> tuple[dict[int, str], Counter[str]]:
    """The runs that failed, by seed, and how often each fault was injected."""
    failures = {}
    injected: Counter[str] = Counter()
    async with virtual_time() as clock:
        for seed in seeds:
            if failure := await one_run(seed, clock, reinit_every, injected):
                failures[seed] = failure
    return failures, injected


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0, help="the first run's seed")
    parser.add_argument("--no-reinit", action="store_true", help="turn re-initialization off")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    logging.getLogger("monogfx.display").setLevel(logging.ERROR)
    seeds = range(arguments.seed, arguments.seed + arguments.runs)
    period = 0 if arguments.no_reinit else PERIOD
    failures, injected = anyio.run(lambda: campaign(seeds, reinit_every=period))
    for name in FAULTS:
        print(f"{injected[name]:7} x {name}")
    for seed, failure in list(failures.items())[:10]:
        print(f"seed {seed}: {failure}")
    print(f"{len(seeds) - len(failures)} of {len(seeds)} runs ended right")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

"""The fault campaign: upset an emulated module at random, and see whether the display mends it.

python -m benchmarks.faults --runs 100000
"""

import argparse
import logging
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from random import Random
from typing import Any

import anyio
import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.display import Display
from monogfx.display.driver import RARE_ROUNDS
from monogfx.geometry import Size
from monogfx.hal import Emulator, Operation, Panel, Reset, Traits, presets
from monogfx.hal.emulator.faults import Faults
from monogfx.hal.families import MODULES, family_of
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
# The registers that follow the picture, or that have no effect while another is off.
UNCHECKED = {"page", "column", "start_line", "writing", "columns_set", "pages_set"}
UNCHECKED |= {"partial_first", "partial_last"}
# States that a round of self-repair cannot mend without being seen. See docs/reliability.md.
BY_RARE_REPAIR = f"mended only within {RARE_ROUNDS} periods"
BY_WAKING = "mended only by sleeping and waking"
PRESETS = cache(lambda controller: [p for p in presets().values() if p.controller == controller])


def soon(random: Random) -> int:
    """A count of bytes that falls among the commands about as often as among the data."""
    return random.randrange(random.choice([4, 30, 1200]))


def random_panel(random: Random, controller: str | None = None) -> Panel:
    """Any valid panel: every chip, size, duty, wiring and supply."""
    controller = controller or random.choice(list(MODULES))
    family = family_of(Panel(controller=controller, width=8, height=8))
    keys: dict[str, Any] = {"controller": controller}
    for key in ("seg_reversed", "com_reversed", "com_interleaved", "icon_row"):
        keys[key] = key in family.keys and random.random() < 0.5
    if "supply" in family.keys:
        outside = ["all"] if family.is_oled else ["vout", "v0", "all"]
        keys["supply"] = random.choice(["internal", "internal", *outside])

    def run_of_pins(pins: int, step: int = 1) -> tuple[int, int]:
        used = random.choice([pins, random.randrange(step, pins + 1, step)])
        return used, random.randrange(0, pins - used + 1, step)

    width, keys["first_seg"] = run_of_pins(family.ram.columns)
    if family.duty_is_strapped:
        keys["duty"] = duty = random.choice(family.duties)
        rows, keys["first_com"] = run_of_pins(duty - 1)
        # Such glass may also wrap round from the last COM to the first.
        keys["first_com"] = random.choice([keys["first_com"], random.randrange(duty - 1)])
    else:
        rows, keys["first_com"] = run_of_pins(family.com_count, family.ram.scroll_step)
    if controller == "ST7565P" and random.random() < 0.6:
        second, keys["second_seg"] = run_of_pins(family.ram.columns)
        keys |= {"chips": 2, "split": width}
        width += second
    if family.panel.transposed:
        width, rows = rows, width
    return Panel(width=width, height=rows + keys["icon_row"], **keys)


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
    names = emulator.chips[0].register_values().keys() - UNCHECKED
    return [{name: getattr(chip, name) for name in names} for chip in emulator.chips]


async def blink(display: Display) -> None:
    """Sleep and wake, and then go back to what was before."""
    for asleep in (True, False, display.asleep):
        display.asleep = asleep
        await display.flush()


async def one_run(seed: int, clock: Clock, reinit_every: float, counts: Counter[str]) -> str | None:
    """Why the run failed, or None."""
    random = Random(seed)
    controller = list(MODULES)[seed % len(MODULES)]
    counts[controller] += 1
    known = PRESETS(controller)
    use_preset = known and random.random() < 0.5
    panel = random.choice(known) if use_preset else random_panel(random, controller)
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
        contrast=random.randint(panel.min_contrast, panel.max_contrast),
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
            counts[name] += 1
            FAULTS[name](emulator.faults, random)
            for _ in range(random.randint(0, 3)):
                picture = next_picture(random, picture, display.size)
                await display.show(picture)
            await clock.advance(random.choice([0, random.uniform(0, PERIOD)]))
        emulator.faults.disarm()
        emulator.faults.reconnect()
        await clock.advance(2 * PERIOD)
        if emulator.chips[0].needs_waking and reinit_every:
            await clock.advance(RARE_ROUNDS * PERIOD)
            if emulator.chips[0].needs_waking:
                counts[BY_WAKING] += 1
                await blink(display)
            else:
                counts[BY_RARE_REPAIR] += 1

        if emulator.glass() != expected_glass(picture, display):
            return "wrong glass"
        pairs = zip(registers(emulator), healthy, strict=True)
        if wrong := {name for now, was in pairs for name in was if now[name] != was[name]}:
            return f"wrong registers: {', '.join(sorted(wrong))}"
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
    """The runs that failed, by seed, and how often each chip, fault and slow repair came up."""
    failures = {}
    counts: Counter[str] = Counter()
    async with virtual_time() as clock:
        for seed in seeds:
            if failure := await one_run(seed, clock, reinit_every, counts):
                failures[seed] = failure
    return failures, counts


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
    failures, counts = anyio.run(lambda: campaign(seeds, reinit_every=period))
    for name in (*MODULES, *FAULTS, BY_RARE_REPAIR, BY_WAKING):
        print(f"{counts[name]:7} x {name}")
    for seed, failure in list(failures.items())[:10]:
        print(f"seed {seed}: {failure}")
    print(f"{len(seeds) - len(failures)} of {len(seeds)} runs ended right")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

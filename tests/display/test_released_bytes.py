"""The ST7565 family gets the very bytes that the first release sent it.

Each digest is that of `life`, run against the driver of commit 5a1d2da.
"""

import hashlib
import json
from pathlib import Path
from random import Random

import numpy as np
import pytest

from monogfx.bitmap import Bitmap, words_of
from monogfx.display.driver import PanelDriver
from monogfx.display.settings import DisplaySettings
from monogfx.hal import Panel, Traits, load_panel
from monogfx.hal.trace import format_trace

DIGESTS = json.loads(Path(__file__).with_name("released_bytes.json").read_text())
OWN = {
    "two chips": {"controller": "ST7565P", "width": 240, "chips": 2, "first_seg": 5},
    "outside V0": {"controller": "ST7565P", "supply": "v0", "static_indicator": "off"},
    "power steps": {"controller": "UC1701", "power_step_ms": 50, "booster": 5},
    "near the limit": {"controller": "ST7565R", "ratio": 6.0, "contrast": 55, "max_voltage": 12},
    "standby": {"controller": "ST7565S", "static_indicator": "slow", "fixed_ratio": 5.2},
    "wrapped rows": {"controller": "ST7567", "height": 41, "duty": 49, "first_com": 30},
    "icons": {"controller": "ST7567", "height": 33, "icon_row": True, "com_reversed": True},
}


def life(panel, seed):
    """Start, 40 frames with changes of settings and rounds of upkeep, and power off."""
    random, driver = Random(seed), PanelDriver(panel)
    byte_us, switch_us = [(2, 40), (2, 1), (22.5, 110)][seed % 3]
    traits = Traits(byte_us=byte_us, switch_us=switch_us, has_reset=seed > 0, readable=seed == 2)
    settings, top = DisplaySettings(panel.contrast, rotation=90 * seed), 0
    scene = np.unpackbits(np.frombuffer(random.randbytes(2**15), np.uint8)).reshape(1024, 256)
    yield from driver.start(settings, traits)
    for _ in range(40):
        if random.random() < 0.25:
            key = random.choice(["mirror", "invert", "all_on", "asleep", "contrast", "rotation"])
            values = {"contrast": range(panel.max_contrast + 1), "rotation": (0, 90, 180, 270)}
            settings = settings._replace(**{key: random.choice(values.get(key, (False, True)))})
        width, height = panel.size[:: -1 if settings.rotation % 180 else 1]
        top = (top + random.choice([0, 0, 1, 9, 16, -8, -13, 300])) % 700
        scene[top + random.randrange(height), random.randrange(width) :][:20] ^= 1
        yield from driver.frame(words_of(Bitmap.from_array(scene[top:][:height, :width])), settings)
        if random.random() < 0.15:
            for step in driver.upkeep(range(random.choice([0, 3]), driver.pages)):
                yield from getattr(step, "setup", step)
    yield from driver.power_off()


def digest(name):
    own = name in OWN and Panel(**{"width": 128, "height": 64, **OWN[name]})
    trace = "".join(format_trace(life(own or load_panel(name), seed)) for seed in range(3))
    return hashlib.sha256(trace.encode()).hexdigest()[:16]


@pytest.mark.parametrize("name", DIGESTS)
def test_a_whole_life_sends_the_released_bytes(name):
    assert digest(name) == DIGESTS[name]

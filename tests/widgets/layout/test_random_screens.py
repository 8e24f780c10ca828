"""Random layouts of every widget, under random keys and assignments."""

import math
import random
from decimal import Decimal

import pytest
from PIL import Image

from monogfx import App, KeyEvent, Stroke, icon
from monogfx import widgets as w
from monogfx.keys import Key
from monogfx.testing import drive
from monogfx.widgets.core.node import Node
from tests.widgets.looking import PANELS, glass_of

TEXTS = ["", "7", "42", "Ok", "Ångström gy", "two\nlines", "word " * 30, "x" * 70, "\x1b[1m世é́́\t"]
NUMBERS = [
    None,
    0,
    1,
    -3,
    0.25,
    64,
    99.99,
    1e308,
    -1e308,
    1e-320,
    math.nan,
    Decimal("2.5"),
    10**400,
]
FONTS = ["body", "title", "small", "mono", "large"]
SIDES = ["left", "center", "right"]
ALIGNS = ["stretch", "start", "center", "end"]
ICONS = [None, "bell", "battery-2"]
FLAGS = [False, True]
SERIES = [[], [None], [5], [1, 1], NUMBERS, range(128), [math.sin(n) for n in range(300)]]
ROWS = [
    [],
    [()],
    [(1,)],
    [("a", 1.5, None), ("b",)],
    [(TEXTS[n % 9], n**3, "x") for n in range(50)],
]
PICTURES = [None, icon("bell"), icon("bell").scaled(20), Image.radial_gradient("L").resize((30, 9))]
KEYS = [*Key, "hold:ok", KeyEvent(Key.DOWN, Stroke.REPEAT, 5), KeyEvent(Key.CCW, speed=3)]

EVERY = {"visible": [True, True, False], "enabled": [True, True, False]}
EVERY |= {"size": [None, None, None, 0, 1, 9, 30, 200], "flex": [0, 0, 1, 3]}
LINE = {"gap": [None, 0, 3, 99], "padding": [None, 0, 2, (90, 1)], "align": ALIGNS}
LINE |= {"justify": ["start", "center", "end", "between"]}
CHART = {"values": SERIES, "history": [None, 1, 5, 128], "min": [None, 0, 70], "max": [None, 1, 63]}
METER = {"value": NUMBERS, "label": TEXTS, "min": [0, -5, 100], "max": [1, 100]}
CHOICES = {
    w.Label: {"text": TEXTS, "font": FONTS, "align": SIDES, "valign": ["top", "middle", "bottom"]}
    | {"wrap": FLAGS, "ellipsis": FLAGS, "invert": FLAGS},
    w.Marquee: {"text": TEXTS, "font": FONTS, "align": SIDES},
    w.Icon: {"icon": ICONS, "scale": [1, 3]},
    w.Picture: {"source": PICTURES, "fit": ["contain", "cover", "stretch", "none"]},
    w.Button: {"label": TEXTS, "icon": ICONS},
    w.Checkbox: {"label": TEXTS, "value": FLAGS},
    w.ProgressBar: METER | {"percent": FLAGS},
    w.Spinner: {"label": TEXTS},
    w.Gauge: METER | {"unit": TEXTS},
    w.BigNumber: {"value": NUMBERS + TEXTS, "unit": TEXTS, "label": TEXTS, "decimals": [None, 2]}
    | {"align": SIDES},
    w.Sparkline: CHART | {"fill": FLAGS},
    w.LineChart: CHART | {"fill": FLAGS, "axes": FLAGS},
    w.BarChart: CHART | {"labels": [(), TEXTS, "ab"], "axes": FLAGS},
    w.Table: {"rows": ROWS, "headers": [(), ["A", "Bee"], TEXTS], "on_select": [None, len]}
    | {"font": FONTS, "index": [0, 20, 999]},
    w.TextView: {"text": TEXTS, "font": FONTS, "align": SIDES, "top": [0, 999]},
    w.Log: {"font": [None, *FONTS], "wrap": FLAGS},
    w.QRCode: {"data": TEXTS, "quiet": [0, 2]},
    w.StatusBar: {"title": TEXTS, "text": TEXTS, "icons": [[], ICONS], "invert": FLAGS},
    w.KeyHints: dict.fromkeys(["back", "left", "up", "ok", "down", "right"], ("", "", *TEXTS)),
    w.Row: LINE,
    w.Column: LINE,
    w.Stack: {"align": ALIGNS, "valign": ALIGNS, "padding": [None, 3]},
    w.Tabs: {"value": [0, 1, 9], "style": ["tabs", "dots", "none"]},
    w.Grid: {"columns": [None, 1, 3], "gap": [None, 0, 9], "padding": [None, 3]},
    w.Frame: {"title": TEXTS},
    w.Blink: {"active": FLAGS},
    w.SoftKeys: {"keys": [{}, *({"f1": (text, tuple), "f2": None} for text in TEXTS)]},
    w.Number: {"value": [1, 2]},
    w.Menu: {"title": TEXTS},
}
WRAPPERS = [w.Frame, w.Blink]
CONTAINERS = [w.Row, w.Column, w.Column, w.Stack, w.Tabs, w.Grid, *WRAPPERS]
LEAVES = [kind for kind in CHOICES if kind not in CONTAINERS]
FIRST = {w.Icon: [None], w.Picture: [None], w.Button: [""], w.Checkbox: [""], w.Number: ["N", 1]}
FIRST |= {w.SoftKeys: [{}]}
GLASSES = [*PANELS, *(glass_of(*size) for size in [(1, 1), (2, 9), (9, 2), (20, 14), (64, 48)])]
GLASSES += ["ssd1306-96x16", "st75256-jlx256128"]


def build(rng, made, kind=None, depth=0):
    kind = kind or rng.choice(CONTAINERS if rng.random() > depth / 2.5 else LEAVES)
    if kind in WRAPPERS:
        widget = kind(build(rng, made, depth=depth + 1))
    elif kind in CONTAINERS:
        widget = kind([build(rng, made, depth=depth + 2) for _ in range(rng.randrange(7))])
    elif kind is w.Menu:
        widget = kind("", [w.Toggle(str(n), False) for n in range(4)])
    else:
        widget = kind(*FIRST.get(kind, []))
    for name, values in CHOICES[kind].items():
        if rng.random() < 0.5:
            setattr(widget, name, rng.choice(values))
    made.append(widget)
    return widget


def meddle(rng, made):
    widget, luck = rng.choice(made), rng.random()
    if isinstance(widget, w.Log) and luck < 0.85:
        (widget.append if luck < 0.75 else widget.write)(rng.choice(TEXTS))
    elif hasattr(widget, "append") and luck < 0.4:
        widget.append(rng.choice(NUMBERS))
    elif hasattr(widget, "children") and luck < 0.3:
        kept = rng.sample(widget.children, max(len(widget.children) - 1, 0))
        widget.children = [*kept, build(rng, made, depth=3)]
    else:
        name, values = rng.choice(list((EVERY if luck > 0.9 else CHOICES[type(widget)]).items()))
        setattr(widget, name, rng.choice(values))


async def shake(seed, kind, steps):
    rng, made = random.Random(seed), []
    root = w.Screen(build(rng, made, kind), title=rng.choice(["", "", "Title"]))
    app = App(root, theme=rng.choice([None, None, "roomy", "compact"]))
    async with drive(app, panel=GLASSES[seed % len(GLASSES)]) as ui:
        for step in range(steps):
            luck = rng.random()
            if luck < 0.35:
                await ui.press(rng.choice(KEYS))
            elif luck < 0.4:
                await ui.wait(0.4)
            elif luck < 0.43:
                app.display.rotation = rng.choice([0, 90])
            else:
                meddle(rng, made)
            await ui.settle()
            assert ui.errors == [], (seed, step)
            assert ui.glass() == ui.redrawn().to_text(), (seed, step)


@pytest.mark.parametrize("kind", LEAVES, ids=lambda kind: kind.__name__)
async def test_each_widget_alone_always_equals_a_full_redraw(kind):
    for n in range(len(GLASSES)):
        await shake(LEAVES.index(kind) * 100 + n, kind, 60 if kind is w.Log else 12)


@pytest.mark.parametrize("seed", range(32))
async def test_any_layout_always_equals_a_full_redraw(seed):
    await shake(seed, None, 40)


async def go_round(seed, key):
    rng, made = random.Random(seed), []
    root = w.Screen(build(rng, made))
    async with drive(App(root), panel=PANELS[seed % len(PANELS)]) as ui:
        # What is in tabs comes and goes with the page.
        paged = {
            n.widget for tabs in made if isinstance(tabs, w.Tabs) for n in Node.of(tabs).walk()
        }
        kinds = w.Button | w.Checkbox | w.Number | w.Menu | w.Log
        waiting = {n.widget for n in Node.of(root).nodes if isinstance(n.widget, kinds)} - paged
        for _ in range(400):
            if not (waiting := {widget for widget in waiting if not widget.focused}):
                break
            await ui.press(key)
        assert not waiting, seed


@pytest.mark.parametrize("key", ["down", "up", "cw", "ccw"])
async def test_no_layout_traps_the_focus(key):
    for seed in range(15):
        await go_round(seed, key)

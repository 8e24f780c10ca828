"""Random keys and changes on every kind of row and dialog. The glass must always be right."""

import random
from decimal import Decimal

import anyio
import pytest

from monogfx import App, Bitmap, Key, KeyEvent, Stroke
from monogfx import widgets as w
from tests.widgets.menu_bench import GLASSES, glass_id, numbered, shown

LONG = "Ünïcödé text that is much too long\nfor one line of any glass, with a tab\tin it"
EXTREMES = [{"panel": "ssd1306-96x16"}, {"panel": "st75256-jlx256128"}]
KEYS = [*Key, Key.OK, Key.OK, Key.DOWN, Key.DOWN, Key.CW, Key.CW]


def every_row(get_app, root):
    async def slow(*_):
        await anyio.sleep(1)
        return numbered(4)

    async def work():
        async with get_app().progress(LONG, title="Work") as progress:
            await slow()
            progress.total, progress.value = 3, 1
            await slow()

    count = iter(range(95, 10**6))
    return [
        w.Action(LONG, slow, icon="play"),
        w.Toggle("Toggle", on_change=slow, icon="battery-2"),
        w.Choice("Choice", ["A", LONG, ""], on_preview=slow),
        w.Heading("Heading"),
        w.Number("Number", Decimal("0.5"), unit="km/h"),
        w.Number("Digits", 10**20, digits=True),
        w.Number("Inline", 12.5, min=-99, max=99, digits="inline"),
        w.Slider("Slider", 5, max=10),
        w.Readout("Polled", lambda: next(count), every=0.7),
        w.Readout("Plain", "12"),
        w.RadioGroup("Radio", ["One", LONG], on_change=slow),
        w.TextField("Text", LONG, max_length=80),
        w.Password("Secret", characters="".join(map(chr, range(0x410, 0x450)))),
        w.IPAddress("Address", "192.168.100.200"),
        w.Time("Time", seconds=True),
        w.Date("Date", "2024-02-29"),
        w.Menu("Filled", slow),
        w.Menu("", []),
        w.Submenu("Column", lambda: w.Column(every_row(get_app, root)[:10])),
        w.FilePicker("Files", root, slow),
        w.DisplayMenu(),
        w.Action("Alert", lambda: get_app().alert(LONG, title=LONG)),
        w.Action("Confirm", lambda: get_app().confirm("", yes=LONG)),
        w.Action("Choose", lambda: get_app().choose("Choose", range(1000))),
        w.Action("Ask", lambda: get_app().ask_number("", 1.5, unit=LONG)),
        w.Action("Work", work),
        w.Action("Toast", lambda: get_app().toast(LONG)),
    ]


def meddle(dice, menu, rows):
    row, change = dice.choice([menu.current or rows[0], *dice.sample(rows, 2)]), dice.randrange(8)
    if change == 0:
        row.visible = not row.visible
    elif change == 1:
        row.enabled = not row.enabled
    elif change == 2:
        menu.items = dice.sample(rows, dice.choice([0, 3, len(rows), len(rows)]))
    elif change == 3:
        menu.title = dice.choice(["", "Home", LONG])
    elif change == 4:
        setattr(row, "title" if isinstance(row, w.Menu) else "label", dice.choice(["", "x", LONG]))
    elif change == 5:
        menu.style = dice.choice(["list", "carousel"])
    elif change == 6:
        menu.back_row, menu.wrap = dice.random() < 0.7, dice.random() < 0.5
        row.icon = dice.choice([None, "home", Bitmap(30, 40).inverted()])
    elif menu.items:
        menu.index = dice.randrange(len(menu.items))


async def walk(seed, glass, theme, root, steps=250):
    dice = random.Random(seed)
    (root / "folder").mkdir(exist_ok=True)
    (root / "folder" / "file").touch()
    rows = every_row(lambda: app, root)
    menu = w.Menu("Home", dice.sample(rows, len(rows)))
    app = App(menu, theme=theme)
    async with shown(app, glass=glass) as ui:
        for step in range(steps):
            luck = dice.random()
            if luck < 0.12:
                meddle(dice, menu, rows)
                await ui.settle()
            elif luck < 0.2:
                await ui.wait(dice.choice([0.3, 1.5]))
            elif luck < 0.25:
                await ui.press("hold:back")
            elif luck < 0.3:
                await ui.press(KeyEvent(dice.choice([Key.UP, Key.DOWN]), Stroke.REPEAT, 10))
            else:
                # Keys can also come faster than frames.
                if luck < 0.4:
                    app.press(dice.choice(KEYS))
                await ui.press(dice.choice(KEYS))
            assert not ui.errors, f"step {step}"
            assert ui.glass() == ui.redrawn().to_text(), f"step {step}"
        await ui.press("back " * 6)
        assert app.top is menu.screen


@pytest.mark.parametrize("theme", ["roomy", "compact"])
@pytest.mark.parametrize("glass", [*GLASSES, *EXTREMES], ids=glass_id)
async def test_the_glass_equals_a_redraw_after_every_step(glass, theme, tmp_path):
    await walk(f"{glass}{theme}", glass, theme, tmp_path)

import pytest
from hypothesis import given
from hypothesis import strategies as st

from monogfx import App, Size, load_font
from monogfx.testing import drive
from monogfx.widgets import (
    Action,
    Button,
    Checkbox,
    Column,
    Icon,
    Label,
    Log,
    Menu,
    Number,
    Row,
    Screen,
    Stack,
    Table,
    Tabs,
    TextView,
    Widget,
)
from monogfx.widgets.layout.flex import Share, divide
from monogfx.widgets.style.marks import mark
from tests.widgets.looking import PANELS, glass_of, holds, ink_box, showing


class Block(Widget):
    def __init__(self, wants=None, **options):
        super().__init__(**options)
        self.wants = wants

    def measure(self, room):
        return Size(*self.wants) if self.wants else room

    def draw(self, canvas):
        self.got = canvas.size
        canvas.fill()


async def test_a_column_serves_fixed_and_fitted_children_and_shares_the_rest():
    blocks = [Block(size=10), Block((5, 6)), Block(flex=1), Block(flex=2)]
    async with showing(Column(blocks, gap=2, padding=3)) as ui:
        assert [block.got for block in blocks] == [(122, 10), (122, 6), (122, 12), (122, 24)]
        assert ink_box(ui) == (3, 3, 122, 58)


async def test_children_that_want_everything_share_it():
    blocks = [Block(), Block(size=28), Block()]
    async with showing(Row(blocks, gap=0, padding=0)):
        assert [block.got.width for block in blocks] == [50, 28, 50]


@pytest.mark.parametrize(
    ("place", "x", "y"), [("start", 0, 0), ("center", 59, 29), ("end", 118, 58)]
)
async def test_a_child_goes_where_it_is_aligned(place, x, y):
    for layout in (
        Row([Block((10, 6))], padding=0, align=place, justify=place),
        Column([Block((10, 6))], align=place, justify=place),
        Stack([Block((10, 6))], align=place, valign=place),
    ):
        async with showing(layout) as ui:
            assert ink_box(ui) == (x, y, 10, 6)


@given(
    st.lists(st.builds(Share, st.integers(0, 80), st.integers(0, 3), st.booleans()), max_size=6),
    st.integers(0, 200),
)
def test_shares_fill_the_room_and_never_pass_it(claims, room):
    lengths = divide(claims, room)
    needed = sum(claim.length for claim in claims)
    assert sum(lengths) == (room if any(c.flex for c in claims) else min(needed, room))
    assert needed > room or all(n >= c.length for n, c in zip(lengths, claims, strict=True))


async def test_in_a_tight_row_the_long_label_gives_way():
    row = Row([Icon("bell"), Label("A label that is far too long for it"), Label("21.5")])
    async with showing(row) as ui:
        assert ui.text().endswith("… 21.5")


async def test_children_come_and_go_while_running():
    one, two = Label("one"), Label("two", visible=False)
    column = Column([one, two])
    async with showing(column) as ui:
        one.visible, two.visible = False, True
        await ui.settle()
        assert ui.text() == "two"
        column.children = [Label("three"), two]
        await ui.settle()
        assert ui.text() == "three\ntwo"
        column.children.pop()
        column.refresh()
        await ui.settle()
        assert ui.text() == "three"


async def test_a_label_that_grows_deep_in_a_layout_moves_what_is_below():
    label = Label("short", wrap=True)
    async with showing(Column([Row([Icon("bell"), label]), Label("below")])) as ui:
        for words in (8, 14, 1):
            label.text = "word " * words
            await ui.settle()
            assert ui.bitmap() == ui.redrawn()
            assert ui.text().count("word") == words


async def test_a_child_that_cannot_be_measured_spares_its_neighbours():
    async with drive(App(Column([Label("alive"), Block("nonsense")]))) as ui:
        assert "alive" in ui.text()
        assert len(ui.errors) == 1


@pytest.mark.parametrize("mixed", [False, True])
async def test_every_child_of_a_long_column_can_be_scrolled_to(mixed):
    children = [Button(f"<{n}>") if mixed and n in (5, 12) else Label(f"<{n}>") for n in range(20)]
    async with showing(Column([Label("top"), Column(children)]), panel="ea-dogm132") as ui:
        seen = set()
        for key in ["up"] * 6 + ["down"] * 50:
            await ui.press(key)
            seen.update(ui.text().split())
        assert seen == {"top", *(f"<{n}>" for n in range(20))}


async def test_a_button_that_has_scrolled_away_is_shown_and_not_pressed():
    pressed = []
    children = [Button("Go", lambda: pressed.append(1)), *(Label(str(n)) for n in range(9))]
    async with showing(Column(children)) as ui:
        await ui.press("down down")
        assert "Go" not in ui.text()
        await ui.press("ok")
        assert "Go" in ui.text()
        assert not pressed
        await ui.press("ok")
        assert pressed


@pytest.mark.parametrize(
    "panel", [*PANELS, glass_of(24, 20)], ids=["wide", "low", "narrow", "tiny"]
)
@pytest.mark.parametrize("key", ["down", "up", "cw", "ccw"])
async def test_one_key_takes_the_focus_round_everything(panel, key):
    log = Log(history=12)
    log.write("line\n" * 12)
    stops = [
        Button("A"),
        TextView("word " * 40),
        Number("N", 1),
        Menu("", [Action("x", print), Action("y", print)]),
        Table([(n,) for n in range(9)], on_select=print),
        log,
        Checkbox("B"),
        Button("C"),
    ]
    column = Column([*stops[:4], TextView("a"), *stops[4:6], Row(stops[6:])])
    async with showing(column, panel=panel) as ui:
        reached = set()
        for _ in range(150):
            await ui.press(key)
            reached.update(stop for stop in stops if stop.focused)
            if len(reached) == len(stops):
                break
        assert reached == set(stops)


async def test_hiding_the_focused_button_focuses_its_neighbour():
    buttons = [Button(name) for name in "abc"]
    async with showing(Row(buttons)) as ui:
        await ui.press("right")
        buttons[1].visible = False
        await ui.settle()
        assert buttons[2].focused


def three_tabs(**options):
    box = Checkbox("Eco")
    return Tabs(
        {"One": Label("first"), "Two": Column([box]), "Three": Label("third")}, **options
    ), box


@pytest.mark.parametrize(
    "keys",
    ["right down ok right", "ok down ok hold:ok ok", "cw cw ok cw"],
    ids=["six", "3", "knob"],
)
async def test_tabs_work_with_any_input(keys):
    turns = []
    tabs, box = three_tabs(on_change=turns.append)
    async with showing(tabs) as ui:
        await ui.press(keys)
        assert box.value
        assert turns == [1, 2]
        assert ui.text() == "One Two Three\nthird"


@pytest.mark.parametrize("key", ["down", "up", "cw", "ccw"])
async def test_the_focus_gets_out_of_tabs_and_back(key):
    tabs, button = three_tabs()[0], Button("Done")
    async with showing(Column([tabs, button])) as ui:
        trail = []
        for _ in range(8):
            await ui.press(key)
            trail.append("b" if button.focused else "t")
        assert "bt" in "".join(trail)


async def test_back_goes_from_a_page_to_the_strip_and_then_closes():
    app = App(Label("home"))
    async with drive(app) as ui:
        app.push(Screen(three_tabs(value=1)[0]))
        await ui.press("down back")
        assert "Eco" in ui.text()
        await ui.press("back")
        assert ui.text() == "home"


async def test_pages_skip_hidden_ones_and_assigning_calls_nothing():
    turns = []
    pages = [Label("a"), Label("b", visible=False), Label("c")]
    tabs = Tabs(pages, on_change=turns.append)
    async with showing(tabs) as ui:
        await ui.press("down")
        assert ui.text() == "c"
        tabs.value = 0
        await ui.settle()
        assert (ui.text(), turns) == ("a", [2])


async def test_the_open_tab_is_always_in_the_strip():
    names = ["System", "Network", "Storage", "Sensors", "About"]
    async with showing(Tabs({name: Label() for name in names}), panel="cfao4265a-tfk") as ui:
        for name in names:
            assert name in ui.text()
            await ui.press("right")


async def test_a_low_column_has_an_arrow_towards_its_hidden_children():
    up, down = (mark(name, load_font()) for name in ("up", "down"))
    async with showing(Column([Label("-") for _ in range(5)]), panel="ea-dogm132") as ui:
        assert (holds(ui, up), holds(ui, down)) == (False, True)
        await ui.press("down down")
        assert (holds(ui, up), holds(ui, down)) == (True, False)

"""Mistakes are named where they are made, and a subclass's own names are none."""

import copy

import pytest

from monogfx import App, ArgumentError
from monogfx import widgets as w
from tests.widgets.menu_bench import shown

ORDINARY = "host update screen parent rect value label text list items calls lines run stage"


@pytest.mark.parametrize(
    ("make", "wrong", "right"),
    [
        (lambda: w.Number("N"), "vaule", "value"),
        (lambda: w.Label("a"), "txet", "text"),
        (lambda: w.Button("a"), "text", "label"),
        (lambda: w.Menu("a"), "Items", "items"),
        (lambda: w.Action("a"), "visable", "visible"),
        (w.Screen, "modl", "modal"),
    ],
)
def test_a_misspelt_attribute_gets_a_warning_at_its_line(make, wrong, right):
    widget = make()
    with pytest.warns(UserWarning, match=f"no attribute '{wrong}'; did you mean '{right}'") as seen:
        setattr(widget, wrong, 5)
    assert seen[0].filename == __file__


@pytest.mark.parametrize(
    ("kind", "name"),
    [(w.Date, "max"), (w.Password, "max_length"), (w.Number, "live"), (w.Readout, "unit")],
)
def test_assigning_what_only_the_constructor_takes_gets_a_warning(kind, name):
    widget = kind("a")
    with pytest.warns(UserWarning, match=f"'{name}' does not change a {kind.__name__};") as seen:
        setattr(widget, name, 5)
    assert [warning.filename for warning in seen] == [__file__]


@pytest.mark.filterwarnings("error")
def test_a_programs_own_attributes_get_no_warning():
    class Mine(w.Number):
        pass

    row = w.Action("Lamp")
    row.device_id, row.data, Mine("N").values = 7, {}, [1]
    assert row.device_id == 7


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: w.Number("N", maxx=3), r"Number\(\) has no keyword 'maxx'; did you mean 'max'"),
        (lambda: w.Toggle("T", onchange=print), r"Toggle\(\).*'on_change'"),
        (lambda: w.Slider("S", visble=True), r"Slider\(\).*'visible'"),
        (lambda: w.Label("a", colour=1), r"Label\(\) has no keyword 'colour'"),
        (lambda: w.Column([], spacing=1), r"Column\(\) has no keyword 'spacing'"),
        (lambda: w.DisplayMenu(icons="sun"), r"DisplayMenu\(\).*'icon'"),
    ],
)
def test_a_wrong_keyword_blames_the_class_that_was_called(mistake, message):
    with pytest.raises(TypeError, match=message):
        mistake()


@pytest.mark.parametrize(
    "holder",
    [lambda c: w.Column([c]), lambda c: w.Tabs([c]), lambda c: w.Menu("", [c]), w.Screen, App],
)
def test_a_class_in_place_of_a_widget_is_told_to_be_called(holder):
    with pytest.raises(ArgumentError, match=r"Spinner\(\)"):
        holder(w.Spinner)


async def test_save_as_without_a_settings_file_warns_once(caplog):
    async with shown([w.DisplayMenu()]):
        assert caplog.text == ""
    async with shown([w.Toggle("A", save_as="a"), w.Toggle("B", save_as="b")]):
        (record,) = caplog.records
    assert "save_as='a'" in record.message
    assert "settings=" in record.message


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        (w.Widget, ()),
        (w.Label, ("text",)),
        (w.Number, ("Row", 5)),
        (w.Menu, ("Title", [w.Action("Row")])),
        (w.Column, ([w.Label("text")],)),
        (w.Screen, (w.Label("text"),)),
        (w.Log, ()),
    ],
)
async def test_a_subclass_may_use_any_ordinary_private_name(kind, arguments):
    names = [f"_{name}" for name in ORDINARY.split()]
    widget = type("Mine", (kind,), dict.fromkeys(names, "mine"))(*arguments)
    app = type("MyApp", (App,), dict.fromkeys(names, "mine"))(widget)
    async with shown(app) as ui:
        await ui.press("ok up ok down")
    assert {getattr(thing, name) for thing in (widget, app) for name in names} == {"mine"}


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_of_a_widget_is_a_widget_of_its_own(duplicate):
    first = w.Number("First", 1)
    second = duplicate(first)
    second.label, second.value = "Second", 2
    assert (first.label, first.value, second.label, second.value) == ("First", 1, "Second", 2)

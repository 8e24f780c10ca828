import re
from itertools import pairwise

import pytest

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.fonts.icons import icon, icon_names

# Programs and menu files name these, so none may go.
PROMISED = """
    battery-charging wifi-off ethernet bluetooth usb globe play pause stop next previous record
    shuffle repeat volume mute music file folder folder-up save trash download upload warning error
    info question check cross settings sliders home power refresh lock unlock key clock calendar
    bell sun moon contrast display thermometer drop fan flame bolt chip chart list edit search user
    heart star plus minus arrow-up arrow-down arrow-left arrow-right backspace shift enter space
"""


def test_the_promised_icons_exist():
    assert set(PROMISED.split()) <= set(icon_names())


def test_names_are_sorted_and_in_kebab_case():
    assert list(icon_names()) == sorted(icon_names())
    assert [n for n in icon_names() if not re.fullmatch(r"[a-z]+(-[a-z0-9]+)*", n)] == []


@pytest.mark.parametrize("size", [7, 14])
def test_every_icon_is_as_high_as_a_capital_and_unlike_the_others(size):
    icons = [icon(name, size=size) for name in icon_names()]
    assert {picture.height for picture in icons} == {size}
    assert all(picture.to_array().any() for picture in icons)
    assert len(set(icons)) == len(icons)


@pytest.mark.parametrize(
    ("meter", "levels", "others"),
    [("battery", 5, ["battery-charging"]), ("signal", 5, []), ("wifi", 4, ["wifi-off"])],
)
@pytest.mark.parametrize("size", [7, 14])
def test_a_meter_gains_ink_with_its_level_and_keeps_its_width(meter, levels, others, size):
    steps = [icon(f"{meter}-{level}", size) for level in range(levels)]
    assert len({picture.width for picture in [*steps, *(icon(n, size) for n in others)]}) == 1
    assert all(a.to_array().sum() < b.to_array().sum() for a, b in pairwise(steps))


def test_large_icons_are_not_doubled():
    doubled = [name for name in icon_names() if icon(name, size=14) == icon(name).scaled(2)]
    assert doubled == []


@pytest.mark.parametrize("size", [0, 8, 28, "14", None, [14]])
def test_another_size_is_refused(size):
    with pytest.raises(ArgumentError, match="sizes 7 and 14"):
        icon("home", size=size)


def test_an_icon_is_its_text_art():
    assert icon("arrow-up") == Bitmap.from_text(
        "...#... ..###.. .#####. ####### ..###.. ..###.. ..###.."
    )


def test_opposite_icons_are_turned_copies():
    assert icon("arrow-up").rotated(90) == icon("arrow-right")
    assert icon("arrow-up").rotated(180) == icon("arrow-down")
    assert icon("arrow-up").rotated(270) == icon("arrow-left")
    assert icon("next").mirrored() == icon("previous")


@pytest.mark.parametrize(
    ("wrong", "nearest"), [("setings", "settings"), ("WIFI_3", "wifi-3"), ("home\n", "home")]
)
def test_an_unknown_name_gives_the_nearest_on_one_line(wrong, nearest):
    with pytest.raises(ArgumentError, match=f"^no icon .*; did you mean '{nearest}'\\?$"):
        icon(wrong)


@pytest.mark.parametrize("wrong", [None, 3, ["home"]])
def test_a_name_must_be_a_string(wrong):
    with pytest.raises(ArgumentError, match="is a string"):
        icon(wrong)

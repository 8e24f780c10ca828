import pytest

from monogfx.errors import ArgumentError
from monogfx.hal.panel_keys import chip_shares
from tests.hal.wire import panel


def test_voltage_matches_the_sheets_example():
    assert panel(ratio=4.0).voltage(37) == pytest.approx(7.0, abs=0.06)
    assert [round(panel(ratio=4.0).voltage(n), 1) for n in (0, 63)] == [5.1, 8.4]
    assert panel(fixed_ratio=4.2).voltage(63) == pytest.approx(8.82)


@pytest.mark.parametrize(("volts", "setting"), [(9.5, (5.5, 34)), (10.3, (6.0, 33))])
def test_a_wanted_voltage_leaves_room_to_adjust(volts, setting):
    tuned = panel().with_voltage(volts)
    assert (tuned.ratio, tuned.contrast) == setting


def test_every_voltage_in_range_is_met_within_a_step_and_never_passes_the_limit():
    for hundredths in range(385, 1201, 5):
        volts = panel().with_voltage(hundredths / 100).voltage()
        assert abs(volts - hundredths / 100) < 0.085
        assert volts <= 12


@pytest.mark.parametrize("volts", [12.1, 3.0, -9, float("nan")])
def test_a_voltage_out_of_reach_is_refused(volts):
    with pytest.raises(ArgumentError, match="voltage"):
        panel().with_voltage(volts)


@pytest.mark.parametrize(
    ("keys", "highest", "limit"),
    [
        ({"controller": "ST7565R", "ratio": 6.5}, 43, "12 V"),
        ({"controller": "ST7565R", "ratio": 6.5, "bias": 7}, 43, "12 V"),
        ({"ratio": 5.5, "bias": 7}, 62, "11.55 V"),
        ({"ratio": 5.0, "height": 32, "bias": 6}, 53, "9.9 V"),
        ({"ratio": 4.5, "height": 32, "bias": 5}, 42, "8.25 V"),
        ({"controller": "ST7565P", "booster": 3}, 53, "9.9 V"),
    ],
)
def test_the_first_contrast_past_the_limit_is_refused_with_the_cure(keys, highest, limit):
    assert panel(**keys, contrast=highest).max_contrast <= highest
    with pytest.raises(ArgumentError, match=f"{limit} limit.*use contrast {highest} or less"):
        panel(**keys, contrast=highest + 1)


def test_the_editor_stops_at_max_voltage_and_never_above_the_limit():
    assert panel(ratio=6.5).max_contrast == 31
    assert panel(ratio=6.5, max_voltage=12).max_contrast == 43
    assert panel(height=32, bias=5).max_voltage < 8.25


@pytest.mark.parametrize(
    ("keys", "duty", "bias"),
    [
        ({}, 65, 9),
        ({"height": 32}, 33, 6),
        ({"height": 33, "icon_row": True}, 33, 6),
        ({"height": 32, "bias": 9}, 65, 9),
        ({"height": 32, "first_com": 32}, 65, 9),
        ({"height": 40}, 65, 9),
        ({"height": 52}, 65, 9),
        ({"height": 52, "controller": "ST7565R"}, 53, 8),
    ],
)
def test_duty_and_bias_follow_from_the_rest(keys, duty, bias):
    assert (panel(**keys).duty, panel(**keys).bias) == (duty, bias)


def test_two_chips_share_the_width():
    assert chip_shares(panel("ST7565P", width=241, chips=2, first_seg=3)) == (
        (0, 121, 3),
        (121, 120, 3),
    )


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"controller": "HD44780"}, "controller"),
        ({"width": 0}, "width"),
        ({"width": 133}, "width"),
        ({"width": True}, "width"),
        ({"height": 0}, "height"),
        ({"height": 65}, "height"),
        ({"height": 66, "icon_row": True}, "height"),
        ({"duty": 33}, "height"),
        ({"duty": 53, "height": 52}, "duty"),
        ({"duty": 64}, "duty"),
        ({"width": 128, "first_seg": 5}, "first_seg"),
        ({"first_seg": -1}, "first_seg"),
        ({"first_com": 64}, "first_com"),
        ({"bias": 8}, "bias"),
        ({"ratio": 5.2}, "ratio"),
        ({"contrast": 64}, "contrast"),
        ({"booster": 6}, "booster"),
        ({"max_voltage": 12.5}, "max_voltage"),
        ({"max_voltage": float("nan")}, "max_voltage"),
        ({"fixed_ratio": -2}, "fixed_ratio"),
        ({"chips": 2}, "chips"),
        ({"split": 60}, "split"),
        ({"controller": "ST7565P", "chips": 2, "width": 240, "split": 100}, "split"),
        ({"controller": "ST7565P", "chips": 2, "width": 240, "second_seg": 13}, "second_seg"),
        ({"supply": "mains"}, "supply"),
        ({"supply": "v0", "power_step_ms": 5}, "power_step_ms"),
        ({"static_indicator": "on"}, "static_indicator"),
        ({"background": "blue"}, "background"),
    ],
)
def test_an_impossible_panel_is_refused_with_the_field_named(keys, field):
    with pytest.raises(ArgumentError, match=f"^(unknown )?{field} "):
        panel(**keys)

import threading

import pytest

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.linux.backlights import GpioBacklight, LedBacklight, PwmBacklight

CHANNEL = {"period": 0, "duty_cycle": 0, "enable": 0, "polarity": "normal"}


def number(path):
    return int(path.read_text())


@pytest.mark.parametrize("active_low", [False, True])
@pytest.mark.parametrize("hold", [False, True])
def test_a_gpio_light_works_in_both_polarities_and_touches_only_its_pin(board, active_low, hold):
    light = GpioBacklight(18, active_low=active_low)
    light.open()
    lit = [board.bench.pins[18] != active_low]
    for level in (1, 0, 0.01):
        light.set_level(level)
        lit.append(board.bench.pins[18] != active_low)
    light.close(hold=hold)
    assert lit == [False, True, False, True]
    assert board.bench.pins[18] == (hold != active_low)
    assert board.bench.moved_lines() == {18}


@pytest.mark.parametrize(
    ("active_low", "polarity", "duty", "dark", "running"),
    [
        (False, "normal", 250_000, 0, 0),
        (True, "normal", 750_000, 1_000_000, 1),
        (False, "inversed", 750_000, 1_000_000, 1),
        (True, "inversed", 250_000, 0, 1),
    ],
)
def test_a_pwm_light_works_in_both_polarities(board, active_low, polarity, duty, dark, running):
    board.sysfs("class/pwm/pwmchip0", npwm=2, export="", unexport="")
    channel = board.sysfs("class/pwm/pwmchip0/pwm1", **{**CHANNEL, "polarity": polarity})
    light = PwmBacklight(0, 1, hz=1000, active_low=active_low)
    light.open()
    light.set_level(0.25)
    assert [number(channel / name) for name in ("period", "duty_cycle", "enable")] == [
        *(1_000_000, duty, 1)
    ]
    light.close(hold=False)
    assert (number(channel / "duty_cycle"), number(channel / "enable")) == (dark, running)


def test_a_pwm_light_waits_for_its_files_and_keeps_running_when_held(board):
    chip = board.sysfs("class/pwm/pwmchip0", npwm=1, export="", unexport="")
    staged = board.sysfs("staged", **CHANNEL)
    udev = threading.Timer(0.1, staged.rename, [chip / "pwm0"])
    udev.start()
    light = PwmBacklight()
    light.open()
    light.set_level(1)
    light.close(hold=True)
    udev.join()
    assert number(chip / "pwm0/duty_cycle") == number(chip / "pwm0/period") > 0
    assert number(chip / "pwm0/enable") == 1


@pytest.mark.parametrize("kind", ["leds", "backlight"])
@pytest.mark.parametrize(("active_low", "steps"), [(False, [50, 1, 0]), (True, [150, 199, 200])])
def test_an_led_is_scaled_to_its_range_and_only_level_0_is_dark(board, kind, active_low, steps):
    led = board.sysfs(f"class/{kind}/lcd", max_brightness=200, brightness=7, trigger="none [cpu]")
    light, seen = LedBacklight("lcd", active_low=active_low), []
    light.open()
    for level in (0.25, 0.0001):
        light.set_level(level)
        seen.append(number(led / "brightness"))
    with pytest.raises(ArgumentError, match="give 0 to 1"):
        light.set_level(50)
    light.close(hold=False)
    assert [*seen, number(led / "brightness")] == steps
    assert (led / "trigger").read_text() == "none"


@pytest.mark.parametrize(
    ("light", "message"),
    [
        (PwmBacklight(2), r"pwmchip2 does not exist; enable PWM.*one that exists \(pwmchip0\)"),
        (PwmBacklight(0, 2), "has no channel 2; give 0 to 1"),
        (LedBacklight("lcd"), r"lcd does not exist; .*one that exists \(ACT\)"),
    ],
)
def test_a_missing_light_lists_what_there_is(board, light, message):
    board.sysfs("class/pwm/pwmchip0", npwm=2)
    board.sysfs("class/leds/ACT")
    with pytest.raises(DeviceError, match=message):
        light.open()

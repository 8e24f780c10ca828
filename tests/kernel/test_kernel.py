"""monogfx on a real Linux kernel. One file, so that the guest boots once."""

import contextlib
import functools
import importlib.util
import json
import shlex
import sys

import pytest

from monogfx.bitmap import Bitmap
from monogfx.hal.panel_files import load_panel
from tests.rigs.kernel import image
from tests.rigs.kernel.guest import Guest
from tests.rigs.kernel.pictures import noise
from tests.rigs.kernel.wiring import I2cPanel, ParallelPanel, SpiPanel
from tests.shared import missing

pytestmark = [pytest.mark.kernel, pytest.mark.xdist_group("kernel")]

NAME = "st7567-128x64"
PANEL = load_panel(NAME)
SPI = "spidev:0.0?a0=24&reset=25"
DATA = [4, 5, 6, 12, 13, 16, 19, 20]
GPIO = "gpio?data=4,5,6,12,13,16,19,20&a0=24&reset=25&cs=21&wr=22&rd=23&bus="
PROGRAMS = "tests.rigs.kernel.programs"
KEEP = ("--on-exit", "keep")
PI = 1000  # a user in no group


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    image.require_rig()
    with Guest(tmp_path_factory.mktemp("kernel")) as guest:
        yield guest


@pytest.fixture
def guest(booted):
    booted.start_afresh()
    return booted


@pytest.fixture(scope="module")
def emulated(booted):
    """The glass of the demo's own run on the emulator, after a key script."""

    @functools.cache
    def run(keys, panel=NAME):
        options = ["--device", "emulator", "--panel", panel, "--keys", keys]
        booted.on_host("monogfx", "demo", *options, "--screenshot", "glass.txt")
        return Bitmap.from_text((booted.folder / "glass.txt").read_text())

    assert len({run(""), run("down"), run("down down"), run("down ok")}) == 4
    return run


def wire(guest, panel):
    with guest.lock:
        return guest.bench.wire(panel)


def wire_parallel(guest, bus):
    guest.tell(f"ask {sum(1 << line for line in DATA):x}")
    lines = {"data": DATA, "a0": 24, "reset": 25, "wr": 22, "rd": 23, "selects": [21]}
    return wire(guest, ParallelPanel(PANEL, bus=bus, **lines))


def demo(guest, device, *options, tables="", panel=NAME, user=0):
    (guest.folder / "board.toml").write_text(f'device = "{device}"\npanel = "{panel}"\n{tables}')
    return guest.start("monogfx", "demo", "--config", "board.toml", *options, user=user)


def succeeds(job):
    result = job.wait()
    assert result.status == 0, result.stderr
    return result


def shows(job, wired, picture):
    job.until(lambda: wired.glass() == picture, f"this picture:\n{picture.to_text()}")


def assert_sound(wired):
    assert (wired.faults, wired.emulator.violations) == ([], [])


@contextlib.contextmanager
def checkpoint(guest, job, name):
    job.until((guest.folder / name).exists, name)
    guest.sync()
    yield
    (guest.folder / name).unlink()
    (guest.folder / f"{name}.seen").touch()


def test_the_demo_on_spidev_shows_what_the_emulator_does(guest, emulated):
    wired = wire(guest, SpiPanel(PANEL, a0=24, reset=25))
    command = [sys.executable, "-m", "monogfx", "demo", "--device", SPI, "--panel", NAME]
    result = guest.shell(shlex.join([*command, "--keys", "down ok", *KEEP]))
    assert (result.status, result.stderr) == (0, "")
    assert wired.glass() == emulated("down ok")
    assert wired.clocks == {(0, 4_000_000)}
    assert guest.bench.moved_lines() == {24, 25}
    assert guest.bench.pins[24] is None
    assert (guest.bench.pins[25], guest.bench.pins.is_output(25)) == (1, False)
    assert_sound(wired)


@pytest.mark.parametrize("pull_up", [False, True])
def test_without_built_in_resistors_a_kept_picture_needs_a_pull_up(guest, emulated, pull_up):
    guest.tell("bias 0", f"drive {pull_up << 25:x} {1 << 25:x}")
    wired = wire(guest, SpiPanel(PANEL, a0=24, reset=25))
    succeeds(demo(guest, SPI, "--keys", "", *KEEP))
    assert wired.glass() == (emulated("") if pull_up else Bitmap(128, 64))


def test_the_demo_on_i2c_with_an_led_backlight(guest, emulated):
    wired = wire(guest, I2cPanel(PANEL))
    light = '[backlight]\nkind = "led"\nname = "lcd:backlight"'
    succeeds(demo(guest, "i2c:1?address=0x3f", "--keys", "down ok", *KEEP, tables=light))
    assert wired.glass() == emulated("down ok")
    assert (guest.bench.led[-1], guest.bench.moved) == (200, 0)
    assert_sound(wired)


def test_the_demo_on_an_ssd1306_over_i2c(guest, emulated):
    name = "ssd1306-128x64"
    wired = wire(guest, I2cPanel(load_panel(name), 0x3C))
    assert succeeds(demo(guest, "i2c:1", "--keys", "down ok", *KEEP, panel=name)).stderr == ""
    assert wired.glass() == emulated("down ok", name)
    assert wired.glass().to_array().any()
    assert_sound(wired)


def test_the_demo_on_an_st75256_over_spidev(guest, emulated):
    name = "st75256-jlx256128"
    wired = wire(guest, SpiPanel(load_panel(name), a0=24, reset=25))
    job = demo(guest, f"{SPI}&hz=12.5M", "--keys", "down ok", *KEEP, panel=name)
    assert succeeds(job).stderr == ""
    assert wired.glass() == emulated("down ok", name)
    assert wired.glass().to_array().any()
    assert wired.clocks == {(0, 12_500_000)}
    assert_sound(wired)


def test_doctor_says_which_i2c_addresses_answer_and_writes_to_none_of_them(guest):
    job = guest.start("monogfx", "doctor", "--device", "i2c:1?address=0x3e", "--panel", NAME)
    assert "these I2C addresses answer: 0x2C, 0x3C, 0x3D, 0x3F, 0x54" in job.wait().stdout
    assert {message for _, message in guest.bench.i2c} == {b""}


@pytest.mark.parametrize("bus", ["8080", "6800"])
def test_the_demo_on_a_parallel_bus(guest, emulated, bus):
    wired = wire_parallel(guest, bus)
    succeeds(demo(guest, GPIO + bus, "--keys", "down ok", "--reinit-every", 0, *KEEP))
    assert wired.glass() == emulated("down ok")
    assert_sound(wired)


def test_read_back_counts_an_upset_and_only_that(guest):
    wired = wire_parallel(guest, "8080")
    job = guest.start(PROGRAMS, "read_back", NAME, GPIO + "8080")
    with checkpoint(guest, job, "sound"):
        job.until(lambda: wired.reads > 300, "two pages to be read")
    with checkpoint(guest, job, "scrambled"):
        with guest.lock:
            wired.emulator.faults.scramble_ram()
        shows(job, wired, noise(0))
    before, after = map(int, succeeds(job).stdout.split())
    assert before == 0 < after
    assert_sound(wired)


def test_edges_in_the_kernel_move_the_selection_and_sigterm_puts_all_out(guest, emulated):
    wired = wire(guest, SpiPanel(PANEL, a0=24, reset=25))
    tables = """
        inputs = [
            { kind = "gpio", down = "GPIO17", repeat_interval = 0 },
            { kind = "encoder", a = 5, b = 6 },
        ]
        backlight = { kind = "pwm", pin = 18, hz = 1000 }
    """
    job = demo(guest, SPI, tables=tables)
    shows(job, wired, emulated(""))
    job.until(lambda: guest.bench.pins[17] == guest.bench.pins[6] == 1, "the pull-ups")
    guest.tell("sleep 200", "drive 20000 0", "drive 0 0", "drive 20000 0")
    shows(job, wired, emulated("down"))
    for low in (0, 1 << 5, 1 << 5 | 1 << 6, 1 << 6, 0):
        guest.tell(f"drive {low:x} 0", "sleep 80")
    shows(job, wired, emulated("down down"))
    assert guest.bench.pwm[-1] == (2, 1_000_000, 1_000_000, 1)
    assert "Traceback" not in job.stop().stderr
    assert guest.bench.pwm[-1] == (2, 1_000_000, 0, 0)
    assert wired.glass() == Bitmap(128, 64)
    assert_sound(wired)


def test_a_pwm_light_that_was_kept_is_taken_over_at_another_speed(guest):
    for hz, period in ((100, 10_000_000), (5000, 200_000)):
        light = f'[backlight]\nkind = "pwm"\nhz = {hz}\nactive_low = true'
        assert succeeds(demo(guest, SPI, "--keys", "", *KEEP, tables=light)).stderr == ""
        assert guest.bench.pwm[-1] == (0, period, 0, 1)


def test_fifty_bouncing_detents_wait_in_the_kernel_for_a_busy_program(guest):
    assert succeeds(guest.start(PROGRAMS, "stalled_encoder", 50)).stdout.split() == ["cw"] * 50


def test_an_input_device_moves_the_selection_before_and_after_a_replug(guest, emulated):
    if importlib.util.find_spec("evdev") is None:
        missing("the evdev extra is not installed")
    wired = wire(guest, SpiPanel(PANEL, a0=24, reset=25))
    tables = """
        inputs = [{ kind = "evdev", name = "rig keypad", grab = true, repeat_interval = 0 }]
        backlight = { kind = "gpio", pin = 18, active_low = true }
    """
    job = None
    for way, keys in (("key", "down"), ("dial", "down down")):
        keypad = guest.start(PROGRAMS, "keypad", way)
        with checkpoint(guest, keypad, f"{way}-plugged"):
            job = job or demo(guest, SPI, tables=tables)
        with checkpoint(guest, keypad, f"{way}-used"):
            shows(job, wired, emulated(keys))
        succeeds(keypad)
    assert guest.bench.pins[18] == 0
    assert "Traceback" not in job.stop().stderr
    assert guest.bench.pins[18] == 1


def test_the_gfx_hat_needs_only_its_name(guest, emulated):
    wired = wire(guest, SpiPanel(load_panel("gfx-hat"), a0=6, reset=5))
    job = guest.start("monogfx", "demo", "--device", "gfx-hat")
    shows(job, wired, emulated("", "gfx-hat"))
    guest.tell("sleep 800", "touch 2", "touch 0")
    shows(job, wired, emulated("down", "gfx-hat"))
    assert (0x54, b"\x01" + bytes([249] * 18)) in guest.bench.i2c
    job.stop("INT")
    assert guest.bench.i2c[-2] == (0x54, b"\x01" + bytes(18))
    assert_sound(wired)


def test_two_panels_that_share_rst_and_a0_keep_their_pictures(guest):
    name = "pcog12864p-o"  # its chip wants RST low at power-off
    first, second = (
        wire(guest, SpiPanel(load_panel(name), a0=24, reset=25, selects=[n])) for n in (0, 1)
    )
    job = guest.start(PROGRAMS, "two_panels", name)
    with checkpoint(guest, job, "drawn"):
        assert (first.glass(), second.glass()) == (noise(0), noise(1))
    with checkpoint(guest, job, "reconnected"):
        assert (first.glass(), second.glass()) == (noise(0), noise(2))
    succeeds(job)
    assert (first.glass(), second.glass()) == (noise(0), Bitmap(128, 64))
    assert first.resets == 1
    assert_sound(first)


def test_a_hundred_bus_failures_in_mid_frame_end_with_the_newest_frame_and_no_leak(guest):
    wired = wire(guest, SpiPanel(PANEL, a0=24, reset=25))
    report = json.loads(succeeds(guest.start(PROGRAMS, "failing_bus", NAME, 100)).stdout)
    assert report["outages"] == 100
    assert report["after"] == report["before"]
    assert wired.glass() == noise(200)


def refusal(job):
    result = job.wait()
    assert result.status != 0
    [line] = result.stderr.splitlines()
    return line


@pytest.mark.parametrize(
    ("device", "cause", "cure"),
    [
        ("spidev:1.0?a0=24", "/dev/spidev1.0 does not exist", "dtparam=spi=on"),
        ("spidev:0.0?a0=24&reset=8", "(GPIO8) of gpiochip1 is busy, held by 'spi0 CS0'", "choose"),
        ("spidev:0.0?a0=24&reset=GPIO24", "a0 and reset are both on line 24", "of its own"),
        ("spidev:0.0?a0=24&reset=10", "(GPIO10) of gpiochip1 belongs to SPI bus 0", "choose"),
        ("i2c:1?reset=3", "(GPIO3) of gpiochip1 belongs to I2C bus 1", "choose"),
        ("spidev:10.0?a0=24", "boot flash", "dtparam=spi=on"),
        ("spidev:0.0?a0=40", "gpiochip1 has no line 40", "give 0 to 27"),
        ("i2c:1?address=0x3e", "nothing answers at address 0x3E", "i2cdetect -y 1"),
        ("i2c:1?address=0x3d", "held by the kernel driver 'dummy'", "overlay"),
    ],
)
def test_what_the_kernel_refuses_is_one_line_with_cause_and_cure(guest, device, cause, cure):
    line = refusal(demo(guest, device, "--keys", ""))
    assert cause in line
    assert cure in line
    assert guest.bench.moved == 0


def test_a_user_without_permission_is_told_the_way_in(guest):
    def attempt(change):
        assert guest.shell(change).status == 0
        return demo(guest, SPI, "--keys", "", user=PI)

    assert "udev rule for the spi subsystem" in refusal(attempt("true"))
    line = refusal(attempt("chgrp spi /dev/spidev0.0; chmod 660 /dev/spidev0.0"))
    assert "no permission to use /dev/spidev0.0; run `sudo usermod -aG spi $USER`" in line
    line = refusal(attempt("chown :pi /dev/spi*; chgrp gpio /dev/gpio*; chmod 660 /dev/gpio*"))
    assert "log in again, since you joined group gpio" in line
    succeeds(attempt("chgrp pi /dev/gpiochip1"))


def test_a_second_program_and_doctor_name_the_first_and_disturb_nothing(guest, emulated):
    wired = wire(guest, SpiPanel(PANEL, a0=24, reset=25))
    first = demo(guest, SPI)
    shows(first, wired, emulated(""))
    line = refusal(demo(guest, "spidev:0.0?a0=23&hz=8000000", "--keys", ""))
    assert f"(process {first.pid})" in line
    line = refusal(demo(guest, "spidev:0.1?a0=24", "--keys", ""))
    assert f"held by 'monogfx[{first.pid}] a0'" in line
    report = guest.start("monogfx", "doctor", "--device", SPI, "--panel", NAME).wait()
    assert f"monogfx[{first.pid}] reset" in report.stdout
    assert f"(process {first.pid})" in report.stdout
    assert (wired.glass(), wired.clocks, wired.resets) == (emulated(""), {(0, 4_000_000)}, 1)

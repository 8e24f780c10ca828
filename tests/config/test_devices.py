import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from monogfx.config.devices import make_transport, parse_device
from monogfx.config.parameters import PARAMETERS
from monogfx.errors import ConfigError
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import load_panel
from tests.shared import ROOT

PANEL = load_panel("st7567-128x64")
GPIO = "gpio?data=4,5,6,12,13,16,19,20&a0=24&wr=22"


@pytest.mark.parametrize(
    ("text", "kind", "parameters", "transport"),
    [
        ("emulator", "emulator", {}, "Emulator"),
        (" Emulator?BUS=8080 ", "emulator", {"bus": "8080"}, "Emulator"),
        ("terminal", "terminal", {}, "Emulator"),
        ("web?host=localhost&port=0", "web", {"host": "localhost", "port": 0}, "Emulator"),
        ("spidev:0.0?a0=24&reset=25", "spidev", {"a0": 24, "reset": 25}, "SpidevTransport"),
        ("spidev:1.2?a0=PA7&hz=2.5M", "spidev", {"a0": "PA7", "hz": 2500000}, "SpidevTransport"),
        ("i2c:1?address=0x3f", "i2c", {"address": 0x3F}, "I2cTransport"),
        ("ftdi://ftdi:232h/1?a0=4&reset=C1", "ftdi", {"a0": 4, "reset": 9}, "FtdiSpi"),
        ("ftdi:///1?bus=I2C", "ftdi", {"bus": "i2c"}, "FtdiI2c"),
        ("ftdi:///1?a0=4&bus=6800", "ftdi", {"a0": 4, "bus": "6800"}, "FtdiParallel"),
        (
            GPIO,
            "gpio",
            {"data": (4, 5, 6, 12, 13, 16, 19, 20), "a0": 24, "wr": 22},
            "GpioTransport",
        ),
        ("GFX-HAT?hz=500k", "spidev", {"a0": 6, "reset": 5, "hz": 500000}, "SpidevTransport"),
    ],
)
def test_each_kind_of_spec_gives_its_transport(text, kind, parameters, transport):
    spec = parse_device(text)
    assert (spec.kind, spec.parameters) == (kind, parameters)
    assert spec.emulated == (transport == "Emulator")
    assert type(make_transport(spec, PANEL)).__name__ == transport


def test_the_emulator_is_write_only_unless_its_bus_is_parallel():
    assert not make_transport("emulator", PANEL).traits.readable
    assert make_transport("emulator?bus=8080", PANEL).traits.readable


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("emulater", "unknown kind 'emulater'; did you mean 'emulator'?"),
        ("/dev/spidev0.0", "write it as spidev:0.0"),
        ("spidev:0?a0=24", "write it like spidev:0.0?a0=24&reset=25"),
        ("spidev:0.0", "a0 is missing"),
        ("spidev:0.0?dc=24", "no parameter 'dc'; did you mean 'a0'?"),
        ("spidev:0.0?a0=24&rest=25", "no parameter 'rest'; did you mean 'reset'?"),
        ("spidev:0.0?a0=24&cs=8", "the kernel drives cs"),
        ("spidev:0.0?a0=24?reset=25", "put & between parameters"),
        ("spidev:0.0?a0=24&a0=23", "a0 is given twice"),
        ("spidev:0.0?a0=", "a0 has no value"),
        ("spidev:0.0?a0=-1", "a0 cannot be '-1'"),
        ("spidev:0.0?a0=24&reset=24", "a0 and reset are both on"),
        ("spidev:0.0?a0=24&hz=125000000", "hz cannot be '125000000'; give 1000 to 20000000"),
        ("i2c:1?address=0x7E", "8-bit form of an address, so use 0x3F"),
        ("ftdi://ftdi:232h/1?a0=16", "a0 cannot be '16'; give a pin from 0 to 15"),
        ("ftdi://ftdi:232h/1?a0=3", "pin 3 (D3) is wanted for both a0 and cs"),
        ("ftdi://ftdi:232h/1?a0=4&wr=6", "wr has no use with bus=spi"),
        ("ftdi://ftdi:232h/1?a0=4&bus=8080&hz=1M", "hz has no use with bus=8080"),
        ("ftdi:///1?address=0x3c", "address is for I2C; add bus=i2c"),
        ("ftdi:///1?bus=i2c&a0=4", "a0 has no use with bus=i2c"),
        ("ftdi:///1?bus=i2c&reset=D2", "both I2C's SDA and reset"),
        ("ftdi:///1?bus=i2c&hz=1M", "from 10000 to 400000"),
        ("ftdi:///1?a0=5&supply=D4", "supply cannot be on pin 4 (D4)"),
        ("ftdi:///?", "write it like ftdi://ftdi:232h/1"),
        ("gpio?data=1,2&a0=3", "give the eight lines"),
        ("emulator?bus=i2c", "bus cannot be 'i2c'; choose from spi, 8080, 6800"),
        ("web?port=70000", "port cannot be '70000'"),
        ("emulator\x1b[2J", "control character"),
        ("emulator?" + "&" * 5000, "at most 1000 characters"),
    ],
)
def test_a_wrong_spec_is_refused_with_the_name_of_what_is_wrong(text, words):
    with pytest.raises(ConfigError, match=re.escape(words)) as caught:
        parse_device(text)
    assert str(caught.value).isprintable()


def test_a_panel_with_two_controllers_needs_a_second_chip_select():
    wide = Panel(controller="ST7565P", width=200, height=64, chips=2)
    with pytest.raises(ConfigError, match="two controllers; add second_cs"):
        make_transport("spidev:0.0?a0=24", wide)
    assert make_transport("spidev:0.0?a0=24&second_cs=1", wide).traits.blocking


@pytest.mark.parametrize("device", ["spidev:0.0?a0=24", "ftdi:///1?a0=4"])
@pytest.mark.parametrize(
    ("name", "limit"),
    [
        ("st7567-128x64", 20_000_000),
        ("st7539-192x64", 14_000_000),
        ("st7571-128x128", 5_000_000),
        ("st75256-jlx256128", 12_500_000),
        ("st75320-jlx320240", 7_000_000),
        ("ssd1306-128x64", 10_000_000),
        ("ssd1309-128x64", 10_000_000),
        ("sh1106-128x64", 4_000_000),
        ("sh1107-128x128", 4_000_000),
    ],
)
def test_spi_goes_up_to_the_clock_in_each_chips_datasheet(device, name, limit):
    panel = load_panel(name)
    assert make_transport(f"{device}&hz={limit}", panel).traits.byte_us >= 8e6 / limit
    with pytest.raises(ConfigError, match=f"1000 to {limit}"):
        make_transport(f"{device}&hz={limit + 1}", panel)


@pytest.mark.parametrize("device", ["i2c:1?", "ftdi:///1?bus=i2c&"])
def test_an_address_that_the_chip_does_not_have_is_refused(device):
    with pytest.raises(ConfigError, match=r"SSD1306: .* 0x50; give 0x3C or 0x3D"):
        make_transport(f"{device}address=0x50", load_panel("ssd1306-128x64"))
    with pytest.raises(ConfigError, match="no commands at address 0x3F"):
        make_transport(f"{device}address=0x3f", load_panel("st7539-192x64"))
    assert make_transport(f"{device}address=0x27", PANEL).traits.blocking


@pytest.mark.parametrize("device", [f"{GPIO}&rd=23", "ftdi:///1?a0=4&bus=8080"])
def test_a_parallel_bus_is_read_only_where_the_chip_can_be(device):
    assert make_transport(device, PANEL).traits.readable
    assert not make_transport(device, load_panel("st75256-jlx256128")).traits.readable


@given(
    st.sampled_from(["emulator", "web", "spidev:0.0", "i2c:1", "ftdi:///1", "gpio", "gfx-hat"]),
    st.dictionaries(
        st.sampled_from(sorted({key for keys in PARAMETERS.values() for key in keys})),
        st.integers(-1, 20).map(str) | st.text("a0.-x,:&=?M \0é٣", max_size=6),
        max_size=3,
    ),
)
def test_any_spec_gives_a_transport_or_one_line(head, query):
    text = f"{head}?{'&'.join(f'{key}={value}' for key, value in query.items())}"
    try:
        outcome = repr(make_transport(text, PANEL))
    except ConfigError as error:
        outcome = str(error)
    assert outcome.isprintable()


def test_every_parameter_is_in_the_manual():
    manual = (ROOT / "docs" / "configuration.md").read_text()
    keys = {key for keys in PARAMETERS.values() for key in keys}
    assert {key for key in keys if f"`{key}`" not in manual} == set()

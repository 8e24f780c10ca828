import sys
from types import SimpleNamespace

import pytest

from monogfx.errors import ArgumentError, DeviceError, MissingExtraError
from monogfx.hal.bus import Command, Data, Reset, Supply, Wait
from monogfx.hal.ftdi import advice, link
from monogfx.hal.ftdi.mpsse import Batch
from monogfx.hal.ftdi.transports import FtdiParallel, FtdiSpi
from tests.rigs.ftdi_panel import URL, WiredPanel
from tests.rigs.ftdi_usb import SERIAL_OUTPUTS, FakeUsb

PULSE = [Reset(0), Wait(10), Reset(1), Wait(10)]
ROW = bytes(range(1, 133))
FRAME = [op for page in range(8) for op in (Command(bytes([0xB0 + page, 0x10, 0])), Data(ROW))]


def transport_for(bus, url=URL, **pins):
    pins = {"a0": 4, "reset": 5} | pins
    return FtdiSpi(url, **pins) if bus == "spi" else FtdiParallel(url, bus=bus, **pins)


def refusal(transport):
    with pytest.raises(DeviceError) as caught:
        transport.open()
    assert "\n" not in str(caught.value)
    return str(caught.value)


def test_spi_commands_are_those_of_the_application_note():
    batch = Batch(levels=0x08, outputs=0x1B)
    batch.set_clock(4_000_000, 30_000_000)
    batch.drive(0x18, 0x10)
    batch.shift(b"\xae\xa2")
    batch.drive(0x100, 0x100)
    batch.sample()
    assert batch.encoded().hex(" ") == "8a 86 07 00 80 10 1b 11 01 00 ae a2 82 01 01 81 87"


@pytest.mark.parametrize("bus", ["spi", "8080", "6800"])
def test_a_frame_is_one_usb_write_and_no_read(adapter, bus):
    module, transport = WiredPanel(adapter, bus=bus), transport_for(bus)
    transport.open()
    transport.write(PULSE)
    before = adapter.port.writes, adapter.port.reads
    transport.write(FRAME)
    assert (adapter.port.writes - before[0], adapter.port.reads - before[1]) == (1, 0)
    transport.close(hold=True)
    assert [bytes(page) for page in module.emulator.chips[0].ram[:8]] == [ROW] * 8
    assert module.violations() == []


@pytest.mark.parametrize("pins", [(2, 6, 7), (15, 8, 12), (7, 14, 2), (9, 3, 10)])
def test_a0_reset_and_chip_select_work_on_any_free_pin(adapter, pins):
    wiring = dict(zip(("a0", "reset", "cs"), pins, strict=True))
    module, transport = WiredPanel(adapter, **wiring), FtdiSpi(URL, **wiring)
    transport.open()
    transport.write([*PULSE, *FRAME])
    transport.close(hold=True)
    assert bytes(module.emulator.chips[0].ram[7]) == ROW
    assert module.violations() == []
    assert adapter.port.ever_driven == 0b11 | sum(1 << pin for pin in pins)


def test_a_wait_passes_on_the_wire_and_not_only_on_the_host(adapter):
    module, transport = WiredPanel(adapter), transport_for("spi")
    transport.open()
    edges = []
    module.emulator.observers.append(
        lambda operations: Reset in map(type, operations) and edges.append(adapter.port.wire_us)
    )
    transport.write([Reset(0), Wait(30_000), Reset(1)])
    transport.close(hold=True)
    assert edges[1] - edges[0] >= 30_000


def test_releasing_the_pins_does_not_cut_off_what_the_adapter_still_holds(adapter):
    module, transport = WiredPanel(adapter, pull_ups=True), transport_for("spi")
    transport.open()
    transport.write([*PULSE, Command(b"\x81\x11")])
    transport.close(hold=False)
    assert module.emulator.chips[0].contrast == 0x11
    assert adapter.port.outputs == SERIAL_OUTPUTS


@pytest.mark.parametrize(
    ("model", "asked", "made"),
    [
        ("FT232H", 4_000_000, 3_750_000),
        ("FT232H", 13_000_000, 10_000_000),
        ("FT232H", 20_000_000, 15_000_000),
        ("FT4232H", 1_000, 1_000),
        ("FT2232D", 4_000_000, 3_000_000),
        ("FT2232D", 20_000_000, 6_000_000),
    ],
)
def test_the_clock_is_never_above_the_one_asked_for_and_the_traits_say_so(usb, model, asked, made):
    adapter = usb.plug(model)
    transport = FtdiSpi("ftdi:///1", a0=4, hz=asked)
    transport.open()
    transport.write([Command(b"\xe3")])
    traits = transport.traits
    transport.close(hold=True)
    assert adapter.port.hz == made
    assert traits.byte_us == pytest.approx(8e6 / made)
    assert traits.switch_us <= 2 * traits.byte_us
    assert not traits.has_reset


@pytest.mark.parametrize("bus", ["8080", "6800"])
def test_a_parallel_bus_reads_status_and_ram_back(adapter, bus):
    module, transport = WiredPanel(adapter, bus=bus), transport_for(bus)
    transport.open()
    transport.write([*PULSE, *FRAME, Command(b"\xb2\x10\x00")])
    assert transport.traits.readable
    assert transport.read_ram(133)[1:] == ROW
    assert transport.read_status() == 0x20
    transport.write([Command(b"\xa1")])
    assert transport.read_status() == 0x60
    assert len(transport.read_ram(3000)) == 3000
    transport.close(hold=True)
    assert None not in map(adapter.port.driven, range(8, 16))
    assert module.emulator.chips[0].seg_reversed


def test_reading_can_be_turned_off_for_a_one_way_level_shifter():
    assert not FtdiParallel(URL, a0=4, read=False).traits.readable


@pytest.mark.parametrize("serials", [("FTA", "FTB"), ("", "")])
def test_one_of_two_adapters_is_chosen_by_its_url(usb, serials):
    adapters = [usb.plug(serial=serial) for serial in serials]
    assert "several adapters match" in refusal(transport_for("spi"))
    urls = [url for url, _ in link.plugged_in()]
    for url, driven in zip(urls, ([1, None], [1, 1]), strict=True):
        transport = transport_for("spi", url)
        transport.open()
        transport.close(hold=True)
        assert [adapter.port.driven(5) for adapter in adapters] == driven


def test_the_two_ports_of_one_chip_are_separate(usb):
    adapter = usb.plug("FT2232H")
    first, second = (transport_for("spi", f"ftdi://ftdi:2232h/{port}") for port in (1, 2))
    first.open()
    second.open()
    first.close(hold=False)
    second.write([Command(b"\xe3")])
    second.close(hold=True)
    assert [port.driven(5) for port in adapter.ports] == [None, 1]


def test_no_adapter_says_how_to_list_them(usb):
    assert "no such adapter is plugged in; check the cable" in refusal(transport_for("spi"))


def test_no_permission_gives_the_udev_rule(adapter):
    adapter.permitted = False
    message = refusal(transport_for("spi"))
    assert "no permission" in message
    assert 'ATTR{idVendor}=="0403"' in message


@pytest.mark.parametrize(("system", "cure"), [("win32", "Zadig"), ("darwin", "serial port")])
def test_other_systems_get_their_own_advice_and_no_udev_rule(adapter, monkeypatch, system, cure):
    adapter.permitted = False
    monkeypatch.setattr(advice, "sys", SimpleNamespace(platform=system))
    message = refusal(transport_for("spi"))
    assert cure in message
    assert "udev" not in message


@pytest.mark.parametrize("model", ["FT232H", "FT232R"])
def test_ftdis_own_windows_driver_is_named_even_on_another_cable(usb, monkeypatch, model):
    usb.plug(model, "FT2").vendor_driver = True
    usb.plug()
    monkeypatch.setattr(advice, "sys", SimpleNamespace(platform="win32"))
    assert "with Zadig" in refusal(transport_for("spi"))
    with pytest.raises(DeviceError, match="unplug other FTDI cables"):
        link.plugged_in()


def test_an_adapter_that_another_program_has_is_refused_without_a_reset(adapter):
    adapter.port.owner = "another program"
    assert "another program is using" in refusal(transport_for("spi"))
    assert adapter.port_resets == 0


@pytest.mark.parametrize(
    ("system", "cure"),
    [("linux", "apt install"), ("darwin", "brew install"), ("win32", "libusb-1.0.dll")],
)
def test_no_libusb_says_what_to_install(monkeypatch, system, cure):
    FakeUsb().install(monkeypatch, libusb=False)
    monkeypatch.setattr(advice, "sys", SimpleNamespace(platform=system))
    message = refusal(transport_for("spi"))
    assert "libusb is not installed" in message
    assert cure in message


def test_a_missing_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyftdi.usbtools", None)
    with pytest.raises(MissingExtraError, match=r"pip install '\.\[ftdi\]'"):
        transport_for("spi").open()


@pytest.mark.parametrize(
    ("model", "url", "bus", "words"),
    [
        ("FT232R", "ftdi:///1", "spi", "FT232R has no MPSSE, so it cannot drive a display; use an"),
        ("FT4232H", "ftdi:///3", "spi", "no MPSSE on port 3; end the URL with /1 or /2"),
        ("FT4232H", "ftdi:///1", "8080", "the FT4232H has no pin 8 (C0) for the data bus"),
        ("FT2232D", "ftdi:///1", "6800", "the FT2232D has no pin 12 (C4)"),
        ("FT232H", "ftdi://ftdi:999z/1", "spi", "write it like ftdi://ftdi:232h/1"),
        ("FT232H", "ftdi:///?", "spi", "write it like ftdi://ftdi:232h/1"),
    ],
)
def test_a_chip_that_cannot_do_the_job_is_refused_before_a_pin_moves(usb, model, url, bus, words):
    adapter = usb.plug(model)
    assert words in refusal(transport_for(bus, url))
    assert adapter.port_resets == 0


@pytest.mark.parametrize(("first", "second"), [("a0", "reset"), ("reset", "cs"), ("cs", "supply")])
def test_two_jobs_on_one_pin_are_refused_by_name(first, second):
    with pytest.raises(ArgumentError, match=rf"pin 9 \(C1\) .* both {first} and {second}; move"):
        FtdiSpi(URL, **{"a0": 4, first: 9, second: "c1"})


@pytest.mark.parametrize("pin", range(2, 16))
def test_supply_is_taken_only_on_a_pin_that_no_opening_or_replug_raises(adapter, pin):
    others = [other for other in (3, 5, 6, 7) if other != pin]
    wiring = {"cs": others[0], "a0": others[1], "supply": pin}
    if adapter.port.driven(pin):
        with pytest.raises(ArgumentError, match=rf"supply cannot be on pin {pin} .* rests high"):
            FtdiSpi(URL, **wiring)
        return
    module, told = WiredPanel(adapter, reset=None, **wiring), []
    module.emulator.observers.append(told.extend)
    transport = FtdiSpi(URL, **wiring)
    for _ in range(2):
        transport.open()
        transport.write(FRAME)
        transport.close(hold=False)
        adapter.unplug()
        adapter.replug()
    assert Supply(True) not in told


def test_supply_is_refused_on_pin_0_of_a_parallel_bus():
    with pytest.raises(ArgumentError, match=r"pin 0 \(D0\), which is TxD"):
        FtdiParallel(URL, a0=4, wr=6, supply=0)


def test_the_bus_keeps_its_own_pins():
    with pytest.raises(ArgumentError, match="both the SPI clock and a0"):
        FtdiSpi(URL, a0=0)
    with pytest.raises(ArgumentError, match="both the data bus and a0"):
        FtdiParallel(URL, a0="C3")

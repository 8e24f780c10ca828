import pytest

from tests.rigs.ftdi_usb import FakeUsb


@pytest.fixture
def usb(monkeypatch):
    usb = FakeUsb().install(monkeypatch)
    yield usb
    assert not usb.handles, "a USB handle was left open"


@pytest.fixture
def adapter(usb):
    return usb.plug()

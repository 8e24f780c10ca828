"""The USB side of an adapter. Only this module knows pyftdi and pyusb, and what they raise."""

import contextlib
import errno
import traceback
from collections.abc import Iterator
from types import ModuleType
from typing import Any, NamedTuple

from monogfx.errors import DeviceError
from monogfx.extras import require
from monogfx.hal.ftdi import advice
from monogfx.hal.ftdi.mpsse import FAST_HZ, SLOW_HZ

# Larger than any frame, so that pyftdi does not cut one into several transfers.
_CHUNK = 0x10000
# An adapter with nothing to say answers every `_LATENCY_MS`, so this is about a second.
_LATENCY_MS = 2
_READ_ATTEMPTS = 500
# pyusb raises the second for whatever libusb does not support on this system or driver.
_USB_ERRORS = (OSError, NotImplementedError)


class Model(NamedTuple):
    """A kind of FTDI chip: its name, how many of its ports have an MPSSE, and their pins."""

    name: str
    ports: int
    pins: int = 8
    top_hz: int = FAST_HZ
    open_drain: bool = False


_MODELS = {
    0x0200: Model("FT232AM", 0),
    0x0400: Model("FT232BM", 0),
    0x0500: Model("FT2232D", 1, 12, SLOW_HZ),
    0x0600: Model("FT232R", 0),
    0x0700: Model("FT2232H", 2, 16),
    0x0800: Model("FT4232H", 2),
    0x0900: Model("FT232H", 1, 16, open_drain=True),
    0x1000: Model("FT-X", 0),
    0x3100: Model("FT4232HP", 2),
    0x3600: Model("FT4232HA", 2),
}
UNKNOWN = Model("unknown FTDI chip", 0)


class UsbAddress(NamedTuple):
    """Where a port is plugged in now. The address changes at every replug."""

    bus: int | None
    address: int | None
    port: int


class Found(NamedTuple):
    """A port that a URL has led to. `descriptor` is pyftdi's."""

    url: str
    place: UsbAddress
    model: Model
    descriptor: Any


def find(url: str) -> Found:
    """Look for the port that `url` names, and see that it has an MPSSE. No pin is touched."""
    with _fresh_view(url) as pyftdi:
        if "?" in url:
            # pyftdi would print a list and exit.
            raise ValueError("Invalid question mark")
        descriptor, port = pyftdi.Ftdi.get_identifiers(url)
        model = _model(descriptor)
    _check_mpsse(url, model, port)
    # pyftdi would apply the index a second time, to a list of this one adapter.
    descriptor = descriptor._replace(index=None)
    return Found(url, UsbAddress(descriptor.bus, descriptor.address, port), model, descriptor)


def plugged_in() -> list[tuple[str, Model]]:
    """The URL and model of every FTDI adapter on this machine."""
    adapters = []
    with _fresh_view("FTDI") as pyftdi:
        ids = pyftdi.Ftdi.PRODUCT_IDS[pyftdi.Ftdi.FTDI_VENDOR]
        for entry, _ in sorted(
            pyftdi.Ftdi.list_devices(), key=lambda e: (e[0].bus or 0, e[0].address or 0)
        ):
            product = next((name for name in ids if ids[name] == entry.pid), f"0x{entry.pid:x}")
            # A short serial number of digits alone would be read as an index.
            named = entry.sn and entry.sn.isalnum() and not entry.sn.isdigit()
            which = entry.sn if named else f"{entry.bus or 0:x}:{entry.address or 0:x}"
            url = f"ftdi://ftdi:{product}:{which}/1"
            adapters.append((url, _model(entry)))
    return adapters


class UsbPort:
    """An open port in MPSSE mode. Every failure is a `DeviceError`."""

    def __init__(self, found: Found) -> None:
        self._found = found
        self._ftdi: Any = None
        self._device: Any = None

    def open(self, levels: int, outputs: int) -> None:
        """Take the port from other programs and the serial driver, with the pins as given."""
        url, port = self._found.url, self._found.place.port
        with _fresh_view(url) as pyftdi:
            self._device = _usb_tools().UsbTools.get_device(self._found.descriptor)
            self._ftdi = pyftdi.Ftdi()
            try:
                self._claim_interface()
                self._ftdi.open_mpsse_from_device(
                    self._device, port, direction=outputs, initial=levels, latency=_LATENCY_MS
                )
                self._ftdi.write_data_set_chunksize(_CHUNK)
            except BaseException:
                self.close(freeze=True)
                raise

    def exchange(self, commands: bytes, replies: int) -> bytes:
        """Send the commands in one transfer, and wait for `replies` bytes if there are any."""
        try:
            self._ftdi.write_data(commands)
            reply = self._ftdi.read_data_bytes(replies, _READ_ATTEMPTS) if replies else b""
        except _USB_ERRORS as cause:
            raise DeviceError(
                f"{self._found.url}: the adapter failed ({cause}); check its USB cable"
            ) from cause
        if len(reply) != replies:
            raise DeviceError(f"{self._found.url}: the adapter stopped answering; replug it")
        return bytes(reply)

    def close(self, *, freeze: bool) -> None:
        """Give the port back. With `freeze` its pins stay as they are. This never fails."""
        ftdi, device, self._ftdi, self._device = self._ftdi, self._device, None, None
        if ftdi is None:
            return
        if ftdi.is_connected:
            with contextlib.suppress(*_USB_ERRORS):
                ftdi.close(freeze=freeze)
                return
        # pyftdi gives up half way on an adapter that is gone, and would keep its descriptor.
        with contextlib.suppress(*_USB_ERRORS):
            _usb_tools().UsbTools.release_device(device)

    def _claim_interface(self) -> None:
        # pyftdi resets the port before it claims it, which would upset a program that has it.
        import usb.util

        interface = self._found.place.port - 1
        with contextlib.suppress(*_USB_ERRORS):
            if self._device.is_kernel_driver_active(interface):
                self._device.detach_kernel_driver(interface)
        usb.util.claim_interface(self._device, interface)


def _check_mpsse(url: str, model: Model, port: int) -> None:
    if not model.ports:
        raise DeviceError(
            f"{url}: the {model.name} has no MPSSE, so it cannot drive a display; "
            "use an FT232H, FT2232H or FT4232H"
        )
    if not 1 <= port <= model.ports:
        ports = " or ".join(f"/{n + 1}" for n in range(model.ports))
        raise DeviceError(
            f"{url}: the {model.name} has no MPSSE on port {port}; end the URL with {ports}"
        )


def _usb_tools() -> ModuleType:
    return require("pyftdi.usbtools", extra="ftdi", purpose="an FTDI adapter")


def _model(descriptor: Any) -> Model:
    import usb.core

    device = usb.core.find(
        backend=_usb_tools().UsbTools.find_backend(),
        idVendor=descriptor.vid,
        idProduct=descriptor.pid,
        bus=descriptor.bus,
        address=descriptor.address,
    )
    if device is None:
        raise OSError(errno.ENODEV, "No such device")
    return _MODELS.get(device.bcdDevice, UNKNOWN)


@contextlib.contextmanager
def _fresh_view(url: str) -> Iterator[ModuleType]:
    """pyftdi with no memory of what was plugged in, and its errors turned into ours."""
    tools = _usb_tools()
    with tools.UsbTools.Lock:
        try:
            tools.UsbTools.find_backend()
        except ValueError:
            raise DeviceError(f"{url}: {advice.no_libusb()}") from None
        tools.UsbTools.flush_cache()
        try:
            yield require("pyftdi.ftdi", extra="ftdi", purpose="an FTDI adapter")
        except (OSError, NotImplementedError, ValueError, tools.UsbToolsError) as cause:
            # The frames hold open devices, which pyusb never closes if they end in a cycle.
            traceback.clear_frames(cause.__traceback__)
            raise DeviceError(f"{url}: {advice.explain(cause)}") from cause
        finally:
            tools.UsbTools.flush_cache()

"""Why an adapter cannot be opened, and what to do about it on Linux, macOS and Windows."""

import errno
import sys

_UDEV_RULE = 'SUBSYSTEM=="usb", ATTR{idVendor}=="0403", GROUP="plugdev", MODE="0660"'
_NO_LIBUSB = {
    "win32": "put libusb-1.0.dll in a folder on PATH, and give the adapter the libusbK driver "
    "with Zadig",
    "darwin": "get it with `brew install libusb`",
    "linux": "get it with `sudo apt install libusb-1.0-0`",
}
# Each system refuses the device for a reason of its own, and pyusb reports them all alike.
_REFUSED = {
    "win32": "Windows does not let libusb use an FTDI device; give the adapter the libusbK driver "
    "with Zadig, close programs that use it, and unplug other FTDI cables",
    "darwin": "macOS does not let go of the adapter; close programs that use it or its serial "
    "port, remove FTDI's own VCP driver if you installed it, and replug the adapter",
    "linux": f"no permission to use the adapter; put `{_UDEV_RULE}` in "
    "/etc/udev/rules.d/60-monogfx.rules, join the group plugdev and replug it",
}


def no_libusb() -> str:
    """The cause and cure where pyusb finds no libusb."""
    cure = _NO_LIBUSB.get(sys.platform, "get it from your system's packages")
    return f"libusb is not installed; {cure}"


def explain(cause: Exception) -> str:
    """The cause and cure of what pyusb or pyftdi raised while finding or opening an adapter."""
    number, words = getattr(cause, "errno", None), str(cause)
    # pyusb reports a refused open as a device with no language for its strings.
    refused = number in (errno.EACCES, errno.EPERM) or "langid" in words
    # That is what a device with FTDI's own driver gives, even one that we do not want.
    wrong_driver = isinstance(cause, NotImplementedError) or number == errno.ENOENT
    if refused or (wrong_driver and sys.platform == "win32"):
        return _REFUSED.get(sys.platform, "no permission to use the adapter; ask for access to it")
    if number == errno.EBUSY:
        return "another program is using the adapter; stop that program"
    if number == errno.ENODEV or words.startswith(("No USB device", "No such device")):
        return "no such adapter is plugged in; check the cable, or list them with `monogfx doctor`"
    if "devices match" in words:
        return "several adapters match; name one by its serial number, as `monogfx doctor` lists it"
    if "not referenced" in words or words.startswith("Invalid"):
        return f"not an adapter's URL ({words}); write it like ftdi://ftdi:232h/1"
    return f"the adapter cannot be opened ({words}); replug it"

"""Device nodes and sysfs files: where they are, and why one cannot be used."""

import contextlib
import errno
import os
import sys
from pathlib import Path
from types import ModuleType

from monogfx.errors import ArgumentError, DeviceError, printable
from monogfx.extras import require

DEV = Path("/dev")
SYS = Path("/sys")
PROC = Path("/proc")

# On a Raspberry Pi 5 these exist while the header's buses are off. They are never suggested.
BOOT_FLASH = "spidev10.0"
HDMI_BUSES = ("i2c-13", "i2c-14")

ENABLE = {
    "spi": "enable SPI (on a Raspberry Pi, `dtparam=spi=on` in config.txt) and reboot",
    "i2c": "enable I2C (on a Raspberry Pi, `dtparam=i2c_arm=on` in config.txt, and a reboot) "
    "and run `sudo modprobe i2c-dev`",
    "gpio": "check that this computer has GPIO pins, and that a container is given the node",
    "input": "plug the device in",
    "pwm": "enable PWM (on a Raspberry Pi, `dtoverlay=pwm` in config.txt) and reboot",
    "leds": "load the LED's driver or overlay",
}
_SIBLINGS = {
    "spi": "spidev*",
    "i2c": "i2c-*",
    "gpio": "gpiochip*",
    "input": "*event*",
    "pwm": "pwmchip*",
    "leds": "*",
}


def library(module: str, purpose: str, *, extra: str = "linux") -> ModuleType:
    """A package that exists only for Linux."""
    system = sys.platform
    if system != "linux":
        raise DeviceError(f"{purpose} exists only on Linux; here, use an FTDI adapter instead")
    return require(module, extra=extra, purpose=purpose)


def whole_number(name: str, value: int, least: int, most: int) -> int:
    """`value`, if it is a whole number within the limits."""
    if type(value) is not int or not least <= value <= most:
        raise ArgumentError(f"{name} is {value!r}; give a whole number from {least} to {most}")
    return value


def explain(path: Path, subsystem: str, error: OSError) -> DeviceError:
    """The cause and cure of a failure to open or use `path`."""
    if error.errno == errno.ENOENT:
        names = {other.name for other in path.parent.glob(_SIBLINGS[subsystem])}
        others = sorted(names - {BOOT_FLASH, *HDMI_BUSES})
        choice = f", or use one that exists ({', '.join(others[:8])})" if others else ""
        message = f"{path} does not exist; {ENABLE[subsystem]}{choice}"
    elif error.errno in (errno.EACCES, errno.EPERM):
        message = f"no permission to use {path}; {_permission_cure(path, subsystem)}"
    elif error.errno in (errno.ESHUTDOWN, errno.ENODEV, errno.ENXIO):
        message = f"{path} has lost its device or driver; reconnect it, or reload the driver"
    else:
        reason = os.strerror(error.errno) if error.errno else error.strerror or error
        message = f"{path}: {reason}; check the device's settings and wiring, and see `dmesg`"
    return DeviceError(printable(message))


def check_access(path: Path, subsystem: str, *, read: bool = True, write: bool = True) -> None:
    """Raise what opening `path` would, without opening it."""
    try:
        path.stat()
    except OSError as error:
        raise explain(path, subsystem, error) from error
    if not os.access(path, (os.R_OK if read else 0) | (os.W_OK if write else 0)):
        raise explain(path, subsystem, OSError(errno.EACCES, ""))


def usable(path: Path, subsystem: str, *, write: bool = True) -> str:
    """Raise as `check_access` does, or return a line that says that all is well."""
    check_access(path, subsystem, write=write)
    return f"{path} exists and you may use it"


def installed(purpose: str) -> str:
    """Raise if python-periphery is missing, or return a line that gives its version."""
    return f"python-periphery {library('periphery', purpose).__version__} is installed"


def _permission_cure(path: Path, subsystem: str) -> str:
    import grp
    import pwd

    rule = f"give a group of yours access to it with a udev rule for the {subsystem} subsystem"
    try:
        status = path.stat()
        group = grp.getgrgid(status.st_gid)
    except (OSError, KeyError):
        return rule
    if status.st_gid == 0 or not status.st_mode & 0o060:
        return rule
    if status.st_gid in (os.getegid(), *os.getgroups()):
        return f"let group {group.gr_name} write to it, and the service or container use devices"
    with contextlib.suppress(KeyError):
        if pwd.getpwuid(os.geteuid()).pw_name in group.gr_mem:
            return f"log in again, since you joined group {group.gr_name} after this login"
    return f"run `sudo usermod -aG {group.gr_name} $USER` and log in again"


def locker(path: Path) -> str | None:
    """The program that has a `flock` on `path`, as far as the kernel tells."""
    with contextlib.suppress(OSError):
        status = path.stat()
        inode = f"{os.major(status.st_dev):02x}:{os.minor(status.st_dev):02x}:{status.st_ino}"
        for line in (PROC / "locks").read_text().splitlines():
            _, kind, _, _, pid, where, *_ = line.split()
            if kind == "FLOCK" and where == inode:
                if pid == str(os.getpid()):
                    return "another display of this program"
                name = (PROC / pid / "comm").read_text(errors="replace").strip()
                return f"{printable(name)} (process {pid})"
    return None

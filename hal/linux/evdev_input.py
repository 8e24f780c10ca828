"""Keyboards, remotes, gamepads, wheels and dials, through the kernel's input layer."""

import contextlib
import errno
import struct
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import anyio

from monogfx.errors import ArgumentError, DeviceError, printable, suggest
from monogfx.hal.inputs.buttons import ButtonDecoder, Timing
from monogfx.hal.inputs.encoder import Knob
from monogfx.hal.inputs.retry import Emit, RetryingInput
from monogfx.hal.linux import nodes
from monogfx.keys import Key, KeyEvent, parse_key

_USUAL_KEYS = {
    Key.UP: "KEY_UP KEY_KP8 BTN_DPAD_UP",
    Key.DOWN: "KEY_DOWN KEY_KP2 BTN_DPAD_DOWN",
    Key.LEFT: "KEY_LEFT KEY_KP4 BTN_DPAD_LEFT",
    Key.RIGHT: "KEY_RIGHT KEY_KP6 BTN_DPAD_RIGHT",
    Key.OK: "KEY_ENTER KEY_KPENTER KEY_KP5 KEY_SPACE KEY_OK KEY_SELECT KEY_MUTE BTN_0 BTN_SOUTH "
    "BTN_LEFT BTN_MIDDLE",
    Key.BACK: "KEY_ESC KEY_BACKSPACE KEY_BACK KEY_EXIT BTN_EAST BTN_RIGHT",
    # What a USB volume knob sends; pushing it is KEY_MUTE.
    Key.CW: "KEY_VOLUMEUP",
    Key.CCW: "KEY_VOLUMEDOWN",
}
_EVIOCSCLOCKID = 0x400445A0
_AUTOREPEAT = 2


class EvdevInput(RetryingInput):
    """An input device, by its path (`/dev/input/by-id/...`) or its name, or a part of the name.

    Arrows, Enter, Escape, a remote's OK and Back, and a gamepad's pad and buttons work as they
    are. `keys` adds to that, from the kernel's name or number for a key to ours:
    `{"KEY_F1": "back"}`. Wheels, dials, volume knobs and the kernel's rotary-encoder driver give
    `cw` and `ccw`, with `reverse`, `reverse_values` and `acceleration` as in `GpioEncoder`.
    `grab` keeps the events from the console and other programs. `timing` sets long press and
    repeat. A device that is unplugged is used again when it returns.
    """

    def __init__(
        self,
        device: str,
        *,
        keys: Mapping[str, str] | None = None,
        grab: bool = False,
        timing: Timing | None = None,
        reverse: bool = False,
        reverse_values: bool = False,
        acceleration: bool = True,
    ) -> None:
        if not isinstance(device, str) or not device.strip() or "\0" in device:
            raise ArgumentError(f"device is {device!r}; give an input device's path or name")
        super().__init__(f"input device {device!r}")
        self._wanted_device = device.strip()
        self._names = {code: key for key, codes in _USUAL_KEYS.items() for code in codes.split()}
        self._extra = {str(c).strip().upper(): parse_key(key) for c, key in (keys or {}).items()}
        self._grab = grab
        timing = timing or Timing()
        # The kernel has debounced already, and a remote's press may last no time at all.
        self._buttons = ButtonDecoder(
            Timing(
                debounce=0,
                hold=timing.hold,
                repeat_delay=timing.repeat_delay,
                repeat_interval=timing.repeat_interval,
            )
        )
        self._knob = Knob(reverse=reverse, reverse_values=reverse_values, acceleration=acceleration)
        self._devices: list[Any] = []

    def _library(self) -> Any:
        return nodes.library("evdev", "evdev input", extra="evdev")

    def _key_codes(self) -> dict[int, Key]:
        known = self._library().ecodes.ecodes
        codes = {known[name]: key for name, key in self._names.items() if name in known}
        for name, key in self._extra.items():
            full = name if name.startswith(("KEY_", "BTN_")) else f"KEY_{name}"
            if name.isdecimal() and len(name) < 5:
                codes[int(name)] = key
            elif full in known:
                codes[known[full]] = key
            else:
                names = [other.lower() for other in known if other.startswith(("KEY_", "BTN_"))]
                raise DeviceError(f"the kernel has no key {name!r}; {suggest(full, names)}")
        return codes

    def _find(self) -> list[Path]:
        """The device's nodes: a receiver or keyboard often has several of one name."""
        if self._wanted_device.startswith("/"):
            return [Path(self._wanted_device)]
        names: dict[Path, str] = {}
        for entry in sorted((nodes.SYS / "class/input").glob("event*")):
            with contextlib.suppress(OSError):
                name = (entry / "device/name").read_text(errors="replace").strip()
                names[nodes.DEV / "input" / entry.name] = name
        wanted = self._wanted_device.lower()
        found = [path for path, name in names.items() if name.lower() == wanted]
        found = found or [path for path, name in names.items() if wanted in name.lower()]
        if not found:
            present = ", ".join(map(repr, sorted(set(names.values()))))
            cure = f"plug it in, or choose from {present}" if present else "plug it in"
            raise DeviceError(f"no input device is named {self._wanted_device!r}; {cure}")
        return found

    def _claim(self) -> None:
        evdev = self._library()
        import fcntl

        self._codes = self._key_codes()
        for path in self._find():
            try:
                self._devices.append(device := evdev.InputDevice(str(path)))
                # Stamps are by the wall clock otherwise, which jumps when a Pi finds the time.
                fcntl.ioctl(device.fd, _EVIOCSCLOCKID, struct.pack("i", time.CLOCK_MONOTONIC))
                if self._grab:
                    device.grab()
            except OSError as error:
                if error.errno == errno.EBUSY:
                    cause = "is grabbed by another program; stop it"
                elif error.errno in (errno.ENOTTY, errno.EINVAL, errno.EISDIR):
                    cause = "is not an event device; give one of /dev/input/event*"
                else:
                    raise nodes.explain(path, "input", error) from error
                raise DeviceError(printable(f"{path} {cause}")) from error
        self._buttons.reset()

    def _release(self) -> None:
        while self._devices:
            with contextlib.suppress(OSError):
                self._devices.pop().close()

    async def _listen(self, emit: Emit) -> None:
        readers = [_Reader(self, device) for device in self._devices]
        while True:
            await self._wait()
            now = time.monotonic()
            events = [event for reader in readers for event in reader.read()]
            for event in events + self._buttons.poll(now):
                emit(event)

    async def _wait(self) -> None:
        async def wake(descriptor: int) -> None:
            await anyio.wait_readable(descriptor)
            group.cancel_scope.cancel()

        deadline = self._buttons.deadline
        with anyio.move_on_after(None if deadline is None else deadline - time.monotonic()):
            async with anyio.create_task_group() as group:
                for device in self._devices:
                    group.start_soon(wake, device.fd)


class _Reader:
    """Turns one node's events into ours."""

    def __init__(self, owner: EvdevInput, device: Any) -> None:
        self._device = device
        self._keys, self._buttons, self._knob = owner._codes, owner._buttons, owner._knob
        self._codes = codes = owner._library().ecodes
        # A wheel rolled towards the user goes down a list, as it does on a desktop.
        self._axes = {codes.REL_DIAL: 1, codes.REL_HWHEEL: 1, codes.REL_WHEEL: -1}
        relative = device.capabilities().get(codes.EV_REL, [])
        if len(relative) == 1:  # the kernel's rotary encoder has one axis; a mouse has more
            self._axes.setdefault(relative[0], 1)
        self._hats = {codes.ABS_HAT0X: (Key.LEFT, Key.RIGHT), codes.ABS_HAT0Y: (Key.UP, Key.DOWN)}

    def read(self) -> list[KeyEvent]:
        events: list[KeyEvent] = []
        with contextlib.suppress(BlockingIOError):
            while True:
                for event in self._device.read():
                    events += self._decode(event.type, event.code, event.value, event.timestamp())
        return events

    def _decode(self, kind: int, code: int, value: int, now: float) -> list[KeyEvent]:
        codes = self._codes
        if kind == codes.EV_KEY and code in self._keys:
            key = self._keys[code]
            if key in (Key.CW, Key.CCW):
                return self._knob.turn(1 if key is Key.CW else -1, now) if value else []
            return [] if value == _AUTOREPEAT else self._buttons.feed(key, bool(value), now)
        if kind == codes.EV_REL and code in self._axes:
            return self._knob.turn(max(-100, min(100, value)) * self._axes[code], now)
        if kind == codes.EV_ABS and code in self._hats:
            less, more = self._hats[code]
            feed = self._buttons.feed
            return feed(less, value < 0, now) + feed(more, value > 0, now)
        if kind == codes.EV_SYN and code == codes.SYN_DROPPED:
            # A release may be among what the kernel dropped.
            self._buttons.reset()
        return []

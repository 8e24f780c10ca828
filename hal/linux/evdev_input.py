"""Keyboards, remotes, gamepads, wheels and dials, through the kernel's input layer."""

import contextlib
import dataclasses
import errno
import struct
import time
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import anyio

from monogfx.errors import ArgumentError, DeviceError, printable, suggest
from monogfx.hal.inputs.buttons import ButtonDecoder, Timing
from monogfx.hal.inputs.encoder import DeadTime, Knob
from monogfx.hal.inputs.retry import RetryingInput
from monogfx.hal.inputs.sink import KeySink
from monogfx.hal.linux import nodes
from monogfx.hal.linux.evdev_keys import EventDecoder, EventDevice, key_map
from monogfx.keys import Key, parse_input_key

_EVIOCSCLOCKID = 0x400445A0


class EvdevInput(RetryingInput):
    """An input device, by its path (`/dev/input/by-id/...`) or its name, or a part of the name.

    Arrows, Enter, Escape, function keys, digits, a remote's OK and Back, and a gamepad's pad and
    buttons work as they are. A keyboard types into text fields, in the US layout. `keys` adds to
    that, from the kernel's name or number for a key to ours: `{"KEY_F1": "back"}`.
    Wheels, dials, volume knobs and the kernel's rotary-encoder driver give `cw` and `ccw`, with
    `reverse`, `reverse_values`, `acceleration`, `second` and `dead_time` as in `GpioEncoder`.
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
        second: bool = False,
        dead_time: float = 0,
    ) -> None:
        if not isinstance(device, str) or not device.strip() or "\0" in device:
            raise ArgumentError(f"device is {device!r}; give an input device's path or name")
        super().__init__(f"input device {device!r}")
        self._wanted_device = device.strip()
        self._extra = {
            str(c).strip().upper(): parse_input_key(key) for c, key in (keys or {}).items()
        }
        self._grab = grab
        # The kernel has debounced already, and a remote's press may last no time at all.
        self._timing = dataclasses.replace(timing or Timing(), debounce=0)
        first, other = (
            Knob(
                reverse=reverse,
                reverse_values=reverse_values,
                acceleration=acceleration,
                second=which,
            )
            for which in (bool(second), not second)
        )
        self._knobs = first, other
        self._dead_time = DeadTime(dead_time)
        self._devices: list[Any] = []
        self._sendable: set[Key] = set()

    def sendable_keys(self) -> Collection[Key]:
        return self._sendable

    def check(self) -> list[str]:
        """Say what is fine, or raise `DeviceError`. Nothing is claimed."""
        self._key_codes()
        return [nodes.usable(path, "input", write=False) for path in self._find()]

    def _library(self) -> Any:
        return nodes.library("evdev", "evdev input", extra="evdev")

    def _key_codes(self) -> dict[int, Key]:
        """The user's own keys, by the kernel's number."""
        known = self._library().ecodes.ecodes
        codes = {}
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

    def claim(self) -> None:
        evdev = self._library()
        import fcntl

        self._keys = key_map(evdev.ecodes, self._key_codes(), self._knobs[0].keys)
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
        self._nodes = [EventDevice(evdev, device) for device in self._devices]
        for node in self._nodes:
            self._sendable |= node.sendable_keys(self._keys, self._knobs[0].keys)
        self._dead_time.reset()

    def release(self) -> None:
        while self._devices:
            with contextlib.suppress(OSError):
                self._devices.pop().close()

    async def listen(self, emit: KeySink) -> None:
        buttons = ButtonDecoder(self._timing, emit, emit.pushes.append)
        codes = self._library().ecodes
        decoder = EventDecoder(codes, self._keys, buttons, self._knobs, self._dead_time, emit)
        for node in self._nodes:
            decoder.keyboard.caps_lock |= node.caps_lock_lit()
        while True:
            times = (buttons.deadline, self._dead_time.deadline)
            await self._wait(min((due for due in times if due is not None), default=None))
            now = time.monotonic()
            for node in self._nodes:
                for event in node.read():
                    decoder.feed(node, event.type, event.code, event.value, event.timestamp())
            decoder.poll(now)

    async def _wait(self, deadline: float | None) -> None:
        async def wake(descriptor: int) -> None:
            await anyio.wait_readable(descriptor)
            group.cancel_scope.cancel()

        with anyio.move_on_after(None if deadline is None else deadline - time.monotonic()):
            async with anyio.create_task_group() as group:
                for device in self._devices:
                    group.start_soon(wake, device.fd)

"""The GPIO lines that this program holds.

The kernel grants a line once, but displays may share A0, RST and a parallel bus, each from a
thread of its own. So claims are counted, in one table for the process, as the kernel's is.
"""

import contextlib
import threading
from collections.abc import Mapping, Sequence
from typing import Any

from monogfx.errors import DeviceError
from monogfx.hal.linux import gpio
from monogfx.hal.linux.gpio import Place

_table_lock = threading.RLock()
_table: dict[Place, "HeldLines"] = {}


class HeldLines:
    """Lines of one chip, held for one use. Whoever shares them takes `lock` to use them."""

    def __init__(self, use: str, places: Sequence[Place], request: Any, *, shared: bool) -> None:
        self.use = use
        self.places = tuple(places)
        self.request = request
        self.shared = shared
        self.lock = threading.RLock()
        self.users = 0
        self.level: bool | None = None
        self.driving: bool | None = None  # for lines that turn round
        value = gpio.gpiod().line.Value
        self._values = (value.INACTIVE, value.ACTIVE)

    def set(self, level: bool) -> None:
        """Drive a single output, unless it is there already."""
        if level != self.level:
            self.level = None  # unknown, should the call fail
            self.request.set_value(self.places[0].offset, self._values[level])
            self.level = level

    def release(self, *, pull: bool = False) -> None:
        """Give up one user's share. With `pull`, the last leaves a resistor towards the level.

        A released line may become an input. On a Raspberry Pi it does, and keeps its resistor.
        """
        with _table_lock:
            self.users -= 1
            if self.users:
                return
            for place in self.places:
                del _table[place]
            if pull and self.level is not None:
                bias = gpio.gpiod().line.Bias
                settings = output(self.level, bias=bias.PULL_UP if self.level else bias.PULL_DOWN)
                with contextlib.suppress(OSError):
                    self.request.reconfigure_lines({self.places[0].offset: settings})
            self.request.release()


def output(level: bool, **more: Any) -> Any:
    """gpiod's settings for an output that starts at `level`."""
    library = gpio.gpiod()
    value = library.line.Value.ACTIVE if level else library.line.Value.INACTIVE
    return library.LineSettings(direction=library.line.Direction.OUTPUT, output_value=value, **more)


def claim(
    use: str,
    places: Sequence[Place],
    settings: Any,
    *,
    shared: bool = False,
    events: int | None = None,
) -> HeldLines:
    """Request lines of one chip, or join a `shared` claim of the same lines for the same use."""
    with _table_lock:
        held = None
        for place in places:
            held = _table.get(place)
            if held and not (shared and held.use == use and held.places == tuple(places)):
                raise _clash(held, use, place)
        if held is None:
            request = gpio.request(use, places, settings, events=events)
            held = HeldLines(use, places, request, shared=shared)
            _table.update(dict.fromkeys(places, held))
        held.users += 1
        return held


def claim_output(use: str, place: Place, level: bool, *, shared: bool = False) -> HeldLines:
    """One output, which starts at `level` unless another user has it already."""
    with _table_lock:
        held = claim(use, [place], output(level), shared=shared)
        if held.users == 1:
            held.level = level
        return held


def check_available(places: Mapping[str, Place]) -> None:
    """Raise if one of the lines could not be claimed for its use, before any pin has moved."""
    with _table_lock:
        for use, place in places.items():
            held = _table.get(place)
            if held is None:
                gpio.check_free(use, place)
            elif not (held.shared and (held.use == use or len(held.places) > 1)):
                raise _clash(held, use, place)


def _clash(held: HeldLines, use: str, place: Place) -> DeviceError:
    return DeviceError(gpio.clash(held.use, f"another {use}" if use == held.use else use, place))

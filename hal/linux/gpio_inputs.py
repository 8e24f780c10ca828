"""Buttons and rotary encoders on GPIO lines. They wait for edges, and cost nothing when idle."""

import time
from collections.abc import Collection, Mapping
from typing import Any

import anyio
import anyio.lowlevel

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.inputs.buttons import ButtonDecoder, Timing
from monogfx.hal.inputs.encoder import DeadTime, EncoderDecoder
from monogfx.hal.inputs.retry import RetryingInput
from monogfx.hal.inputs.sink import KeySink
from monogfx.hal.linux import claims, gpio
from monogfx.hal.linux.gpio import GpioChip, Line
from monogfx.hal.wiring import Wire
from monogfx.keys import Key, KeyEvent, parse_input_key

_PULLS = {"up": "PULL_UP", "down": "PULL_DOWN", "none": "DISABLED"}
_QUEUE = 1024  # the most edges that the kernel will keep for a request


class _EdgeInput(RetryingInput):
    """Lines whose edges the kernel stamps and queues."""

    def __init__(
        self, name: str, lines: Mapping[str, Line], gpiochip: GpioChip, pull: str, active_low: bool
    ) -> None:
        super().__init__(name)
        if str(pull).lower() not in _PULLS:
            raise ArgumentError(f"pull is {pull!r}; choose from {', '.join(_PULLS)}")
        self._lines = gpio.check_lines(lines)
        if len(self._lines) < len(lines):
            raise ArgumentError(f"{name}: a line is None; give its GPIO number or name")
        self._gpiochip = gpiochip
        self._pull = _PULLS[pull.lower()]
        self._active_low = bool(active_low)
        self._claims: list[claims.HeldLines] = []

    def wires(self) -> list[Wire]:
        """The lines that it takes."""
        return gpio.wires(self._lines, self._gpiochip)

    def claim(self) -> None:
        library = gpio.gpiod()
        self._rising = library.EdgeEvent.Type.RISING_EDGE
        self._active = library.line.Value.ACTIVE
        settings = library.LineSettings(
            direction=library.line.Direction.INPUT,
            edge_detection=library.line.Edge.BOTH,
            bias=library.line.Bias[self._pull],
            active_low=self._active_low,
        )
        self._places = gpio.locate(self._lines, self._gpiochip)
        claims.check_available(self._places)
        for chip in dict.fromkeys(place.chip for place in self._places.values()):
            places = [place for place in self._places.values() if place.chip == chip]
            self._claims.append(claims.claim(self.name, places, settings, events=_QUEUE))

    def release(self) -> None:
        while self._claims:
            self._claims.pop().release()


async def _edges(request: Any, deadline: float | None) -> tuple[list[Any], float]:
    """Wait for edges or the deadline. Gives the edges, and a time up to which they are complete."""
    with anyio.move_on_after(None if deadline is None else deadline - time.monotonic()):
        await anyio.wait_readable(request.fd)
    now = time.monotonic()
    edges: list[Any] = []
    while request.wait_edge_events(0):
        edges += request.read_edge_events()
        if len(edges) > 2 * _QUEUE:  # a floating line must not keep the event loop for itself
            return edges, edges[-1].timestamp_ns / 1e9
    return edges, now


class GpioButtons(_EdgeInput):
    """Buttons, as a mapping from key name to GPIO line: `{"up": 17, "ok": "GPIO22"}`.

    They close to ground, or with `active_low=False` to the supply. `pull` is the built-in
    resistor, "up", "down" or "none"; by default it pulls away from the pressed level. `timing`
    sets debounce, long press and repeat. Lines and `gpiochip` are as in `SpidevTransport`.
    """

    def __init__(
        self,
        keys: Mapping[str, Line] | Mapping[Key, Line],
        *,
        active_low: bool = True,
        pull: str | None = None,
        timing: Timing | None = None,
        gpiochip: GpioChip = None,
    ) -> None:
        lines = {f"the {parse_input_key(name)} button": line for name, line in keys.items()}
        if not lines or len(lines) < len(keys):
            raise ArgumentError("buttons need at least one key, and each key once, as in ok = 22")
        pull = pull or ("up" if active_low else "down")
        super().__init__("buttons", lines, gpiochip, pull, active_low)
        self._keys = dict(zip(lines, map(parse_input_key, keys), strict=True))
        self._timing = timing

    def sendable_keys(self) -> Collection[Key]:
        return self._keys.values()

    async def listen(self, emit: KeySink) -> None:
        failures: list[OSError] = []

        async def watch(claim: claims.HeldLines) -> None:
            try:
                await self._watch(claim, emit)
            except OSError as error:
                failures.append(error)
                group.cancel_scope.cancel()

        async with anyio.create_task_group() as group:
            for claim in self._claims:
                group.start_soon(watch, claim)
        if failures:
            raise failures[0]

    async def _watch(self, claim: claims.HeldLines, emit: KeySink) -> None:
        keys = {p.offset: self._keys[use] for use, p in self._places.items() if p in claim.places}
        decoder = ButtonDecoder(self._timing, emit, emit.pushes.append)
        while True:
            edges, now = await _edges(claim.request, decoder.deadline)
            events: list[KeyEvent] = []
            for edge in edges:
                pressed = edge.event_type == self._rising
                events += decoder.feed(keys[edge.line_offset], pressed, edge.timestamp_ns / 1e9)
            # A release can be lost, in a full queue or a bounce, and the key would repeat for ever.
            for offset, value in zip(keys, claim.request.get_values(list(keys)), strict=True):
                if value != self._active:
                    events += decoder.feed(keys[offset], False, now)
            for event in events + decoder.poll(now):
                emit(event)


class GpioEncoder(_EdgeInput):
    """A rotary encoder on the GPIO lines `a` and `b`. Its push switch is a `GpioButtons` key.

    `transitions` is 4 a detent, or 2 for a knob that takes two clicks to move one row.
    `reverse` turns lists and values round, and `reverse_values` only values. `acceleration`
    lets a fast spin change values in larger steps. `pull` is "up", "down" or "none".
    A `second` knob gives `cw2` and `ccw2`. For `dead_time` seconds after a button of any input
    goes down or comes up, detents are ignored.
    """

    def __init__(
        self,
        a: Line,
        b: Line,
        *,
        transitions: int = 4,
        reverse: bool = False,
        reverse_values: bool = False,
        acceleration: bool = True,
        second: bool = False,
        dead_time: float = 0,
        pull: str = "up",
        gpiochip: GpioChip = None,
    ) -> None:
        super().__init__("encoder", {"encoder a": a, "encoder b": b}, gpiochip, pull, False)
        self._decoder = EncoderDecoder(
            transitions=transitions,
            reverse=reverse,
            reverse_values=reverse_values,
            acceleration=acceleration,
            second=second,
        )
        self._dead_time = DeadTime(dead_time)

    def sendable_keys(self) -> Collection[Key]:
        return self._decoder.keys

    def claim(self) -> None:
        super().claim()
        if len(self._claims) > 1:
            raise DeviceError("the encoder's lines are on two GPIO chips; put both on one")
        self._offsets = [place.offset for place in self._places.values()]
        self._levels = self._read_levels()
        self._decoder.resync(*self._levels.values())
        self._seen = 0
        self._dead_time.reset()

    def _read_levels(self) -> dict[int, bool]:
        values = self._claims[0].request.get_values(self._offsets)
        return {offset: v == self._active for offset, v in zip(self._offsets, values, strict=True)}

    async def listen(self, emit: KeySink) -> None:
        while True:
            edges, now = await _edges(self._claims[0].request, self._dead_time.deadline)
            for index, edge in enumerate(edges):
                if edge.global_seqno > self._seen + 1:
                    self._bridge_gap(edges[index:])
                self._seen = max(self._seen, edge.global_seqno)
                self._levels[edge.line_offset] = edge.event_type == self._rising
                a, b = self._levels.values()
                stamp = edge.timestamp_ns / 1e9
                self._dead_time.feed(self._decoder.feed(a, b, stamp), stamp)
            if self._dead_time.deadline is not None:
                # After a stall, the push may still wait to be read by another input.
                await anyio.lowlevel.checkpoint()
            for event in self._dead_time.poll(now, emit.pushes):
                emit(event)

    def _bridge_gap(self, edges: list[Any]) -> None:
        """The kernel dropped edges. Each line's next edge tells the level that it was left at."""
        self._levels = self._read_levels()
        for edge in reversed(edges):
            self._levels[edge.line_offset] = edge.event_type != self._rising
        self._decoder.resync(*self._levels.values())

"""One adapter shared by displays, buttons and backlights, each on a thread of its own."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterable, Iterator, Sequence

from monogfx.errors import DeviceError
from monogfx.hal.ftdi import link
from monogfx.hal.ftdi.mpsse import Batch
from monogfx.hal.ftdi.pins import FtdiWire, Use, clash, distinct, mask, pin_name
from monogfx.hal.wiring import Wire

# A port can be opened only once, so whoever names it has to meet its other users here.
_adapters: list[Adapter] = []
_adapters_lock = threading.Lock()


class Adapter:
    """A port and the claims on its pins. It outlives its link, so a replug restores the pins.

    Everything here happens under `lock`.
    """

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.urls: set[str] = set()
        self.claims: list[PinShare] = []
        # Claims that have ended, but whose pins are to stay as they were left.
        self.kept: list[PinShare] = []
        self.link: link.UsbPort | None = None
        self.place: link.UsbAddress | None = None
        self.levels = 0
        self.outputs = 0
        # Counts lost links, so that each display learns that its picture may be gone.
        self.losses = 0

    def connect(self, found: link.Found) -> None:
        """Have an open link to the port that was just found."""
        if found.place != self.place:
            self.lose_link()
            # Replugged: the panels lost their power, and all of them need the reset pulse.
            for claim in self.claims + self.kept:
                claim.showing = False
        if self.link is None:
            # Opening lets RST float for a moment, and RST low would short an outside supply.
            self.levels &= ~mask(use.pin for use in self._uses() if use.job == "supply")
            opened = link.UsbPort(found)
            opened.open(self.levels, self.outputs)
            self.link, self.place = opened, found.place

    def lose_link(self) -> None:
        """Drop the link: after a failure the engine may be in the middle of a command."""
        if self.link is not None:
            self.link.close(freeze=True)
            self.link = None
            self.losses += 1

    def run(self, batch: Batch) -> bytes:
        """Send a batch, and return its reply."""
        assert self.link is not None
        try:
            reply = self.link.exchange(batch.encoded(), batch.replies)
        except DeviceError:
            self.lose_link()
            raise
        self.levels, self.outputs = batch.levels, batch.outputs
        return reply

    def settle(self, resting: Sequence[Use]) -> None:
        """Put these pins at rest, release those that nobody uses, and wait until that is so."""
        batch = Batch(self.levels, self.outputs)
        batch.drive(mask(use.pin for use in resting), mask(u.pin for u in resting if u.level))
        batch.release(~mask(use.pin for use in self._uses() if use.level is not None))
        self.levels, self.outputs = batch.levels, batch.outputs
        if self.link is not None:
            batch.sample()
            self.run(batch)

    def _uses(self) -> list[Use]:
        return [use for claim in self.claims + self.kept for use in claim.uses]


class PinShare:
    """Some pins of the port at `url`. The first claim opens the port and the last closes it.

    `showing` is for a display to set while a reset would cost it its picture. `addresses`
    are those that it takes on an I2C bus.
    """

    def __init__(self, url: str, uses: Iterable[Use], addresses: Iterable[int] = ()) -> None:
        self.url = url
        self.uses = distinct(uses)
        self.showing = False
        self.addresses = frozenset(addresses)
        self.model = link.UNKNOWN
        self._adapter: Adapter | None = None
        self._losses = 0

    def wires(self) -> list[Wire]:
        """The pins, with their jobs."""
        return [FtdiWire(use.job, self.url, use.pin) for use in self.uses]

    def open(self) -> None:
        """Take the pins and put them at rest. On an open claim this only mends a lost link."""
        with _adapters_lock:
            found = link.find(self.url)
            adapter = self._adapter or _adapter_for(found)
            with adapter.lock:
                try:
                    self._join(adapter, found)
                except BaseException:
                    if self._adapter is None:
                        _close_if_unused(adapter)
                    raise

    def close(self, *, hold: bool) -> None:
        """Release the pins and turn switches off, or with `hold` freeze them. This never fails."""
        with _adapters_lock:
            adapter, self._adapter = self._adapter, None
            if adapter is None:
                return
            with adapter.lock:
                adapter.claims.remove(self)
                remains = PinShare(self.url, (use for use in self.uses if hold or use.is_switch))
                remains.showing = hold and self.showing
                if remains.uses:
                    adapter.kept.append(remains)
                self.showing = False
                with contextlib.suppress(DeviceError):
                    adapter.settle(() if hold else remains.uses)
                _close_if_unused(adapter)

    @contextlib.contextmanager
    def turn(self) -> Iterator[Adapter]:
        """Have the adapter alone. After a lost link this fails until `open` is called again."""
        adapter = self._adapter
        with adapter.lock if adapter else contextlib.nullcontext():
            # Another thread may have closed the claim while this one waited.
            if adapter is None or adapter is not self._adapter:
                raise DeviceError(f"{self.url}: not open; call open() first")
            if adapter.losses != self._losses:
                raise DeviceError(f"{self.url}: the adapter was unplugged; check its USB cable")
            yield adapter

    def others_show(self, pin: int) -> bool:
        """Whether another display that is wired to this pin has a picture to lose."""
        with self.turn() as adapter:
            others = [claim for claim in adapter.claims + adapter.kept if claim is not self]
            return any(c.showing and pin in (use.pin for use in c.uses) for c in others)

    def _join(self, adapter: Adapter, found: link.Found) -> None:
        others = [claim for claim in adapter.claims if claim is not self]
        taken = {use.pin: use for claim in others for use in claim.uses}
        for use in self.uses:
            if use.pin in taken and not use.shares_with(taken[use.pin]):
                raise DeviceError(f"{self.url}: {clash(taken[use.pin], use)}")
        for address in (a for other in others for a in other.addresses & self.addresses):
            raise DeviceError(
                f"{self.url}: I2C address 0x{address:02X} is in use by another display; "
                "set one of the boards to another address"
            )
        model = found.model
        for use in self.uses:
            if use.pin >= model.pins:
                raise DeviceError(
                    f"{self.url}: the {model.name} has no pin {pin_name(use.pin)} for {use.job}; "
                    f"use pins 0 to {model.pins - 1}, or an FT232H or FT2232H, which have 16"
                )
        adapter.connect(found)
        if self._adapter is None:
            batch = Batch(adapter.levels, adapter.outputs)
            fresh = [use for use in self.uses if use.pin not in taken]
            batch.release(mask(use.pin for use in fresh if use.level is None))
            batch.drive(
                mask(use.pin for use in fresh if use.level is not None),
                mask(use.pin for use in fresh if use.level),
            )
            batch.sample()
            adapter.run(batch)
            adapter.kept = [kept for kept in adapter.kept if not self._replaces(kept)]
            adapter.claims.append(self)
            adapter.urls.add(self.url)
        self._adapter, self._losses, self.model = adapter, adapter.losses, model

    def _replaces(self, kept: PinShare) -> bool:
        return any(a.pin == b.pin and not a.shares_with(b) for a in self.uses for b in kept.uses)


def _adapter_for(found: link.Found) -> Adapter:
    matches = [adapter for adapter in _adapters if adapter.place == found.place]
    matches += [adapter for adapter in _adapters if found.url in adapter.urls]
    if matches:
        return matches[0]
    _adapters.append(Adapter())
    return _adapters[-1]


def _close_if_unused(adapter: Adapter) -> None:
    if not adapter.claims:
        _adapters.remove(adapter)
        if adapter.link is not None:
            adapter.link.close(freeze=bool(adapter.kept))

"""A chart's bounded history, and the scale that it is drawn to."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

import numpy as np

from monogfx.errors import ArgumentError
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.style.attributes import (
    Checked,
    Refused,
    check_range,
    finite,
    optional,
    reading,
    whole_number,
)

if TYPE_CHECKING:
    from numpy.typing import NDArray

# NaN stands for a gap.
Samples: TypeAlias = "NDArray[np.float64]"

MAX_SAMPLES = 1_000_000
# Sums and differences of samples stay finite.
_HUGE = 1e300


class ChartNode(Node):
    widget: Chart
    # Without a `history`, this many samples are kept, or as many as were assigned.
    usual_count = 128
    count = 0
    lock: threading.Lock
    # The buffer, how much of it is written, and where its last gap is.
    state: tuple[Samples, int, int]

    def keep(self, samples: Samples) -> None:
        # Always a new buffer, written only past its end: a frame being drawn needs no lock.
        count = self.widget.history or self.count
        kept = samples[-count:]
        gaps = np.flatnonzero(np.isnan(kept))
        buffer = np.empty(len(kept) + max(count, 256))
        buffer[: len(kept)] = kept
        self.state = buffer, len(kept), int(gaps.max(initial=-1))

    def samples(self) -> tuple[Samples, bool]:
        """What is kept, and whether it has a gap."""
        buffer, end, gap = self.state
        start = end - (self.widget.history or self.count)
        if start < 0:
            start = 0
        return buffer[start:end], gap >= start

    def sample(self, value: Any) -> float:
        if type(value) in (float, int) and -_HUGE < value < _HUGE:
            return float(value)
        try:
            number = reading(value)
        except Refused:
            raise ArgumentError(
                f"{type(self.widget).__name__}: a sample is a number or None, not {value!r:.60}"
            ) from None
        return math.nan if number is None else max(min(float(number), _HUGE), -_HUGE)

    def convert(self, values: Any) -> Samples:
        name = type(self.widget).__name__
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise ArgumentError(f"{name}: values is a list of numbers, not {values!r:.60}")
        samples = [self.sample(v) for _, v in zip(range(MAX_SAMPLES + 1), values, strict=False)]
        if len(samples) > MAX_SAMPLES:
            raise ArgumentError(f"{name}: more than {MAX_SAMPLES:,} samples; thin them out first")
        return np.array(samples, np.float64)

    def scale(self, samples: Samples, *, tidy: bool, zero: bool = False) -> tuple[float, float]:
        """The values at the bottom and the top. `tidy` rounds them, and `zero` takes 0 in."""
        low, high = self.widget.min, self.widget.max
        if low is not None and high is not None and high - low > 1 / _HUGE:
            return low, high
        known = samples[~np.isnan(samples)]
        least, most = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
        if zero:
            least, most = min(least, 0.0), max(most, 0.0)
        if low is not None:
            least, most = low, max(most, low)
        elif high is not None:
            least, most = min(least, high), high
        if most - least <= max(abs(most) * 1e-12, 1 / _HUGE):
            # Flat data runs along the middle, or along the end that is fixed.
            reach = 10.0 ** math.floor(math.log10(abs(most)) - 1) if abs(most) >= 100 else 1.0
            pinned = low is not None or (zero and high is None)
            least, most = least - reach * (not pinned), most + reach * (pinned or high is None)
        if tidy:
            step = _round_step((most - least) / 5)
            least = math.floor(least / step + 1e-9) * step if low is None else least
            most = math.ceil(most / step - 1e-9) * step if high is None else most
        return least, most


class Chart(Widget, node=ChartNode):
    """Samples, oldest first. None and NaN leave a gap. `append` is safe from any thread.

    `history` is how many go across the chart, which then fills from the right. Without it, those
    that there are spread across. Each of `min` and `max` follows the samples unless it is given.
    """

    history = Checked(optional(whole_number(1, MAX_SAMPLES)))
    min = Checked(optional(finite))
    max = Checked(optional(finite))

    def __init__(
        self,
        values: Iterable[float | None] = (),
        *,
        history: int | None = None,
        min: float | None = None,
        max: float | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        ChartNode.of(self).lock = threading.Lock()
        self.history = history
        self.min = min
        self.max = max
        check_range(self, self.min, self.max)
        self.values = values

    @property
    def values(self) -> tuple[float | None, ...]:
        """The samples that are kept. Assign to replace them."""
        return tuple(None if v != v else v for v in ChartNode.of(self).samples()[0].tolist())

    @values.setter
    def values(self, values: Iterable[float | None]) -> None:
        node = ChartNode.of(self)
        samples = node.convert(values)
        with node.lock:
            node.count = max(len(samples), node.usual_count)
            node.keep(samples)

    def append(self, value: float | None) -> None:
        """Add the newest sample, and drop the oldest if the history is full."""
        node = ChartNode.of(self)
        sample = node.sample(value)
        with node.lock:
            buffer, end, gap = node.state
            if end == len(buffer):
                node.keep(buffer)
                buffer, end, gap = node.state
            buffer[end] = sample
            node.state = buffer, end + 1, gap if sample == sample else end
        self.refresh()

    def extend(self, values: Iterable[float | None]) -> None:
        """Add several samples."""
        node = ChartNode.of(self)
        samples = node.convert(values)
        with node.lock:
            node.keep(np.concatenate((node.samples()[0], samples)))
        self.refresh()

    def clear(self) -> None:
        """Drop every sample."""
        self.values = ()


def _round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that reaches `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(n * power for n in (1, 2, 5, 10, 20) if n * power >= least)


def to_rows(samples: Samples, low: float, high: float, height: int) -> Samples:
    """Each sample's row plus a half, so that truncating rounds it. The scale's ends hold it in."""
    rows: Samples = (np.minimum(np.maximum(samples, low), high) - high) * (
        (1 - height) / (high - low)
    )
    rows += 0.5
    return rows

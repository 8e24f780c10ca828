"""The samples that a chart keeps."""

from __future__ import annotations

import math
import threading
from array import array
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, Unpack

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
from monogfx.widgets.views.axes import HUGE

Values = Iterable[float | None] | Callable[[], Iterable[float | None]]

MAX_SAMPLES = 1_000_000


class ChartNode(Node):
    widget: Chart
    paint_only = frozenset({"values", "min", "max"})
    # Without a `history`, this many samples are kept, or as many as were assigned.
    usual_count = 128
    count = 0
    lock: threading.Lock
    # NaN stands for a gap. Old samples are dropped in batches, so there may be more than show.
    kept: array[float]

    def samples(self) -> array[float]:
        """A copy of the samples on show, which other threads cannot change."""
        return self.kept[-(self.widget.history or self.count) :]

    def replace(self, values: Any) -> None:
        samples = self.convert(values)
        with self.lock:
            self.count = max(len(samples), self.usual_count)
            self.kept = samples

    def add(self, samples: Iterable[float]) -> None:
        with self.lock:
            self.kept.extend(samples)
            if len(self.kept) > 2 * (self.widget.history or self.count):
                self.kept = self.samples()
        self.repaint()

    def sample(self, value: Any) -> float:
        if type(value) in (float, int) and -HUGE < value < HUGE:
            return value  # type: ignore[no-any-return]
        try:
            number = reading(value)
        except Refused:
            raise ArgumentError(
                f"{type(self.widget).__name__}: a sample is a number or None, not {value!r:.60}"
            ) from None
        return math.nan if number is None else max(min(float(number), HUGE), -HUGE)

    def convert(self, values: Any) -> array[float]:
        if isinstance(values, (str, bytes)) or not hasattr(values, "__iter__"):
            problem = f"values is a list of numbers, not {values!r:.60}"
        else:
            samples = array("d", map(self.sample, islice(values, MAX_SAMPLES + 1)))
            if len(samples) <= MAX_SAMPLES:
                return samples
            problem = f"more than {MAX_SAMPLES:,} samples; thin them out first"
        raise ArgumentError(f"{type(self.widget).__name__}: {problem}")

    def takes_function(self, name: str, function: object) -> bool:
        return name == "values" or super().takes_function(name, function)

    def take_live(self, name: str, value: object) -> None:
        before = self.kept
        super().take_live(name, value)
        # As bytes, two gaps are equal.
        if name == "values" and self.kept.tobytes() != before.tobytes():
            self.assigned(name)


class Chart(Widget, node=ChartNode):
    """Samples, oldest first. None and NaN leave a gap. `append` is safe from any thread.

    `values` may be a function that gives them. `history` is how many go across the chart, which
    then fills from the right. Without it, the samples spread over the whole width. `min` and `max`
    are the ends of the scale; each follows the samples unless it is given.
    """

    history = Checked(optional(whole_number(1, MAX_SAMPLES)))
    min = Checked(optional(finite))
    max = Checked(optional(finite))

    def __init__(
        self,
        values: Values = (),
        *,
        history: int | None = None,
        min: float | None = None,
        max: float | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        node = ChartNode.of(self)
        node.lock = threading.Lock()
        node.replace(())
        self.history = history
        self.min = min
        self.max = max
        check_range(self, self.min, self.max)
        self.values = values

    @property
    def values(self) -> tuple[float | None, ...]:
        """The samples that are kept. Assign to replace them."""
        return tuple(None if math.isnan(v) else v for v in ChartNode.of(self).samples())

    @values.setter
    def values(self, values: Values) -> None:
        ChartNode.of(self).replace(values)

    def append(self, value: float | None) -> None:
        """Add the newest sample, and drop the oldest if the history is full."""
        node = ChartNode.of(self)
        node.add((node.sample(value),))

    def extend(self, values: Iterable[float | None]) -> None:
        """Add several samples."""
        node = ChartNode.of(self)
        node.add(node.convert(values))

    def clear(self) -> None:
        """Drop every sample."""
        self.values = ()

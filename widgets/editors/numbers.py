"""Rows that hold a number."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, Unpack, overload

from monogfx.errors import ArgumentError
from monogfx.widgets.core.widget import Text
from monogfx.widgets.editors.editor import Editor, EditorOptions
from monogfx.widgets.editors.formats import Format, checked_format
from monogfx.widgets.editors.number_node import NumberNode
from monogfx.widgets.editors.scale import Numeric, Scale, Stepper
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics
from monogfx.widgets.style.attributes import check_text

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    N_co = TypeVar("N_co", bound=Numeric, covariant=True, default=Any)
else:
    from typing import TypeVar

    N_co = TypeVar("N_co", covariant=True)


class Number(Editor[N_co], node=NumberNode):
    """A number that moves in exact steps, and keeps the type of `value`: int, float or Decimal.

    It stays from `min` to `max`, moves by `step`, and shows `unit` after it. An int with a
    fractional `step` takes the step's type. Steps grow while a key is held or a knob spins, if
    `accelerate`. With `wrap`, each limit follows the other. Without a `value`, it starts at 0, or
    at the limit nearest to 0.

    With `digits=True` it is edited digit by digit in a dialog. With `digits="inline"` that happens
    in the row, and the digits carry. `format` is a function of the value, or a specification such
    as `".1f"`. Raises `ArgumentError` if `value` is outside the limits, or they are upside down.
    """

    @overload
    def __init__(
        self: Number[int],
        label: Text,
        value: int | Callable[[], int] | None = None,
        *,
        min: int | None = None,
        max: int | None = None,
        step: int = 1,
        unit: str = "",
        accelerate: bool = True,
        digits: bool | Literal["inline"] = False,
        wrap: bool = False,
        format: Format[int] = None,
        **options: Unpack[EditorOptions[int]],
    ) -> None: ...
    @overload
    def __init__(
        self: Number[float],
        label: Text,
        value: float | Callable[[], float] | None = None,
        *,
        min: float | None = None,
        max: float | None = None,
        step: float = 1,
        unit: str = "",
        accelerate: bool = True,
        digits: bool | Literal["inline"] = False,
        wrap: bool = False,
        format: Format[float] = None,
        **options: Unpack[EditorOptions[float]],
    ) -> None: ...
    @overload
    def __init__(
        self: Number[Decimal],
        label: Text,
        value: Decimal | int | Callable[[], Decimal] | None = None,
        *,
        min: Numeric | None = None,
        max: Numeric | None = None,
        step: Numeric = 1,
        unit: str = "",
        accelerate: bool = True,
        digits: bool | Literal["inline"] = False,
        wrap: bool = False,
        format: Format[Decimal] = None,
        **options: Unpack[EditorOptions[Decimal]],
    ) -> None: ...
    def __init__(
        self,
        label: Text,
        value: Any = None,
        *,
        min: Numeric | None = None,
        max: Numeric | None = None,
        step: Numeric = 1,
        unit: str = "",
        accelerate: bool = True,
        digits: bool | Literal["inline"] = False,
        wrap: bool = False,
        format: Format[Any] = None,
        **options: Unpack[EditorOptions[Any]],
    ) -> None:
        super().__init__(label, **options)
        node = NumberNode.of(self)
        example = node.binding.read() if node.binding and value is None else value
        example = 0 if example is None or callable(example) else example
        node.scale = Scale(self.label, example, min, max, step)
        if digits not in (True, False, None, "inline"):
            raise ArgumentError(f'digits is True, False or "inline", not {digits!r:.60}')
        if wrap and None in (min, max):
            raise ArgumentError(f"{self.label!r} needs both min and max to wrap")
        node.stepper = Stepper(accelerate=accelerate, wrap=wrap)
        node.by_digit, node.inline = bool(digits), not digits or digits == "inline"
        self.unit = unit
        zero = node.scale.nearest(0)
        node.start_with(zero if value is None else value, zero)
        node.format = checked_format(self.label, format, node.value)

    @property
    def unit(self) -> str:
        """What is shown after the value."""
        return NumberNode.of(self).unit

    @unit.setter
    def unit(self, unit: str) -> None:
        check_text(f"the unit of {self.label!r}", unit)
        NumberNode.of(self).unit = unit

    @property
    def min(self) -> Numeric | None:
        """The lowest value, if any. A new limit pulls the value inside it."""
        return NumberNode.of(self).scale.given["low"]

    @min.setter
    def min(self, limit: Numeric | None) -> None:
        NumberNode.of(self).rescale(low=limit)

    @property
    def max(self) -> Numeric | None:
        """The highest value, if any."""
        return NumberNode.of(self).scale.given["high"]

    @max.setter
    def max(self, limit: Numeric | None) -> None:
        NumberNode.of(self).rescale(high=limit)

    @property
    def step(self) -> Numeric:
        """What one key adds or takes."""
        return NumberNode.of(self).scale.given["step"] or 1

    @step.setter
    def step(self, step: Numeric) -> None:
        NumberNode.of(self).rescale(step=step)


class SliderNode(NumberNode):
    def rescale(self, **changes: Numeric | None) -> None:
        _check_limits(self.widget.label, *changes.values())
        super().rescale(**changes)

    def content(self, metrics: RowMetrics) -> RowContent:
        content, scale = super().content(metrics), self.scale
        low, high = scale.low or 0, scale.high or 0
        units = scale.units(self.draft if self.editing else self.value)
        return content._replace(level=(units - low) / (high - low or 1))

    def widest(self, metrics: RowMetrics) -> int:
        # Most sliders get the same room for their values, so that the bars line up. The arrows of
        # an edit use what is spare of it.
        usual = metrics.font.measure("100%") - 2 * metrics.wing * self.editing
        return max(super().widest(metrics), 0 if metrics.stacks else usual)


class Slider(Number[N_co], node=SliderNode):
    """A `Number` with a bar that shows where it stands between its limits."""

    @overload
    def __init__(
        self: Slider[int],
        label: Text,
        value: int | Callable[[], int] | None = None,
        *,
        min: int = 0,
        max: int = 100,
        step: int = 1,
        unit: str = "",
        accelerate: bool = True,
        format: Format[int] = None,
        **options: Unpack[EditorOptions[int]],
    ) -> None: ...
    @overload
    def __init__(
        self: Slider[float],
        label: Text,
        value: float | Callable[[], float] | None = None,
        *,
        min: float = 0,
        max: float = 100,
        step: float = 1,
        unit: str = "",
        accelerate: bool = True,
        format: Format[float] = None,
        **options: Unpack[EditorOptions[float]],
    ) -> None: ...
    @overload
    def __init__(
        self: Slider[Decimal],
        label: Text,
        value: Decimal | int | Callable[[], Decimal] | None = None,
        *,
        min: Numeric = 0,
        max: Numeric = 100,
        step: Numeric = 1,
        unit: str = "",
        accelerate: bool = True,
        format: Format[Decimal] = None,
        **options: Unpack[EditorOptions[Decimal]],
    ) -> None: ...
    def __init__(
        self: Slider[Any],
        label: Text,
        value: Any = None,
        *,
        min: Any = 0,
        max: Any = 100,
        step: Any = 1,
        unit: str = "",
        accelerate: bool = True,
        format: Format[Any] = None,
        **options: Unpack[EditorOptions[Any]],
    ) -> None:
        _check_limits(label, min, max)
        super().__init__(
            label,
            value,
            min=min,
            max=max,
            step=step,
            unit=unit,
            accelerate=accelerate,
            format=format,
            **options,
        )


def _check_limits(label: Text, *limits: Numeric | None) -> None:
    if None in limits:
        raise ArgumentError(f"the slider {label!r} needs both min and max; or use a Number")

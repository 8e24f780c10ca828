"""Rows that hold a number."""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Unpack, overload

from monogfx.errors import ArgumentError
from monogfx.keys import KeyEvent
from monogfx.widgets.core.widget import Text
from monogfx.widgets.editors.edit_dialog import EditDialog
from monogfx.widgets.editors.editor import Editor, EditorNode, EditorOptions
from monogfx.widgets.editors.scale import Numeric, Scale, Stepper
from monogfx.widgets.menus.row_drawing import RowContent, RowMetrics, with_unit
from monogfx.widgets.style.attributes import Checked, string

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    from monogfx.widgets.core.host import Host

    N_co = TypeVar("N_co", bound=Numeric, covariant=True, default=Any)
else:
    from typing import TypeVar

    N_co = TypeVar("N_co", covariant=True)


class NumberNode(EditorNode):
    widget: Number
    # Any thread may replace it, so read it once.
    scale: Scale
    stepper: Stepper

    def rescale(self, **changes: Numeric | None) -> None:
        scale = self.scale = self.scale.changed(**changes)
        self.value = scale.nearest(self.value)
        self.retry_saved()

    def checked(self, value: object) -> Any:
        return self.scale.checked(value)

    def from_machine(self, value: Any) -> Any:
        # A reading past a limit is still the truth. An edit starts inside the limits.
        scale = self.scale
        return scale.number(scale.units(value))

    def from_file(self, saved: Any) -> Any:
        if not isinstance(saved, str):
            return self.checked(float(saved) if isinstance(saved, float) else saved)
        text = saved.strip().replace("\u2212", "-")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text) and self.scale.places < 3:
            raise ArgumentError(f"{saved!r} could be thousands or decimals; leave out the comma")
        if not re.fullmatch(r"[-+]?\d*[.,]?\d+(e[-+]?\d+)?", text, re.IGNORECASE):
            raise ArgumentError(f"{saved!r:.60} is not a number")
        return self.checked(Decimal(text.replace(",", ".")))

    def dump(self) -> object:
        # TOML has no decimals, and its integers end at 64 bits.
        value = self.value
        return str(value) if isinstance(value, Decimal) or abs(value) >= 2**63 else value

    def commit(self, host: Host, value: Any, *, save_now: bool = True) -> None:
        # The limits may have moved while a dialog was open.
        super().commit(host, self.scale.nearest(value), save_now=save_now)

    def fit_draft(self) -> bool:
        old, self.draft = self.draft, self.scale.nearest(self.draft)
        return bool(self.draft != old)

    def step(self, event: KeyEvent) -> bool:
        scale = self.scale
        old = scale.units(self.draft)
        new = self.stepper.move(scale, old, event)
        if new != old:
            self.draft = scale.number(new)
        return new != old

    def arrows(self) -> tuple[bool, bool]:
        scale = self.scale
        units = scale.units(self.draft)
        return units != scale.low, units != scale.high

    def text_of(self, value: Numeric) -> str:
        scale = self.scale
        return with_unit(scale.text(scale.units(value)), self.widget.unit)

    def widest(self, metrics: RowMetrics) -> int:
        scale, unit = self.scale, self.widget.unit
        # With no limit, there is room for a sign and a digit more than the committed value has.
        beyond = -abs(scale.units(self.value) or 1) * 10
        ends = (beyond if end is None else end for end in (scale.low, scale.high))
        return max(metrics.font.measure(with_unit(scale.text(end), unit)) for end in ends)

    def make_dialog(self) -> EditDialog[Any]:
        from monogfx.widgets.editors.field_dialog import FieldDialog
        from monogfx.widgets.editors.forms import DigitsForm, NumberForm

        scale, label, unit = self.scale, self.widget.label, self.widget.unit
        value = scale.nearest(self.value)
        if self.inline:
            return FieldDialog(label, NumberForm(scale, value, unit, self.stepper))
        return FieldDialog(label, DigitsForm(scale, value, unit))


class Number(Editor[N_co], node=NumberNode):
    """A number that moves in exact steps, and keeps the type of `value`: int, float or Decimal.

    It stays from `min` to `max`, moves by `step`, and shows `unit` after it. An int with a
    fractional `step` takes the step's type. Steps grow while a key is held or a knob spins, if
    `accelerate`. With `digits`, it is edited digit by digit, in a dialog. Without a `value`, it
    starts at 0, or at the limit nearest to 0.
    """

    unit = Checked(string)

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
        digits: bool = False,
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
        digits: bool = False,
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
        digits: bool = False,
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
        digits: bool = False,
        **options: Unpack[EditorOptions[Any]],
    ) -> None:
        super().__init__(label, **options)
        node = NumberNode.of(self)
        example = node.binding.read() if node.binding and value is None else value
        example = 0 if example is None or callable(example) else example
        node.scale = Scale(self.label, example, min, max, step)
        node.stepper = Stepper(accelerate=accelerate)
        node.inline = not digits
        self.unit = unit
        zero = node.scale.nearest(0)
        node.start_with(zero if value is None else value, zero)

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
        **options: Unpack[EditorOptions[Any]],
    ) -> None:
        _check_limits(label, min, max)
        super().__init__(
            label, value, min=min, max=max, step=step, unit=unit, accelerate=accelerate, **options
        )


def _check_limits(label: Text, *limits: Numeric | None) -> None:
    if None in limits:
        raise ArgumentError(f"the slider {label!r} needs both min and max; or use a Number")

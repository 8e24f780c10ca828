"""Rows that hold a number."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING, Any, Unpack

from monogfx.errors import ArgumentError
from monogfx.keys import KeyEvent
from monogfx.widgets.editing import Editor, EditorOptions
from monogfx.widgets.item import checked_text
from monogfx.widgets.row_look import Face, Look, with_unit
from monogfx.widgets.scale import Numeric, Scale, Stepper

if TYPE_CHECKING:
    from monogfx.widgets.dialog import EditDialog
    from monogfx.widgets.host import Host


class Number(Editor[Any]):
    """A number that moves in exact steps, and keeps the type of `value`: int, float or Decimal.

    An int with a fractional `step` takes the step's type. Steps grow while a key is held or a knob
    spins, if `accelerate`. With `digits`, it is edited digit by digit, in a dialog. Without a
    `value`, it starts at 0, or at the limit nearest to 0.
    """

    def __init__(
        self,
        label: str,
        value: Numeric | None = None,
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
        self._scale = Scale(label, 0 if value is None else value, min, max, step)
        self._stepper = Stepper(accelerate=accelerate)
        self._inline = not digits
        self.unit = checked_text("a unit", unit)
        self.value = self._inside(0) if value is None else value

    @property
    def min(self) -> Numeric | None:
        """The lowest value, if any. A new limit pulls the value inside it."""
        return self._scale.given["low"]

    @min.setter
    def min(self, limit: Numeric | None) -> None:
        self._rescale(low=limit)

    @property
    def max(self) -> Numeric | None:
        """The highest value, if any."""
        return self._scale.given["high"]

    @max.setter
    def max(self, limit: Numeric | None) -> None:
        self._rescale(high=limit)

    @property
    def step(self) -> Numeric:
        """What one key adds or takes."""
        return self._scale.given["step"] or 1

    @step.setter
    def step(self, step: Numeric) -> None:
        self._rescale(step=step)

    def _rescale(self, **changes: Numeric | None) -> None:
        self._scale = self._scale.changed(**changes)
        self._value = self._inside(self._value)
        if self._editing:
            self._draft = self._inside(self._draft)

    def _inside(self, value: Numeric) -> Any:
        scale = self._scale
        try:
            return scale.checked(value)
        except ArgumentError:
            return scale.number(scale.clamp(scale.units(value)))

    def _checked(self, value: object) -> Any:
        return self._scale.checked(value)

    def _commit(self, host: Host, value: Any) -> None:
        # The limits may have moved while a dialog was open.
        super()._commit(host, self._inside(value))

    def _step(self, event: KeyEvent) -> bool:
        old = self._scale.units(self._draft)
        new = self._stepper.move(self._scale, old, event)
        if new != old:
            self._draft = self._scale.number(new)
        return new != old

    def _arrows(self) -> tuple[bool, bool]:
        units = self._scale.units(self._draft)
        return units != self._scale.low, units != self._scale.high

    def _text(self, value: Numeric) -> str:
        return with_unit(self._scale.text(self._scale.units(value)), self.unit)

    def _widest(self, look: Look) -> int:
        # With no limit, there is room for a sign and a digit more than the committed value has.
        beyond = -abs(self._scale.units(self._value) or 1) * 10
        ends = (beyond if end is None else end for end in (self._scale.low, self._scale.high))
        return max(look.font.measure(with_unit(self._scale.text(end), self.unit)) for end in ends)

    def _dialog(self) -> EditDialog[Any]:
        from monogfx.widgets.field_dialog import FieldDialog
        from monogfx.widgets.forms import DigitsForm, NumberForm

        if self._inline:
            form = NumberForm(self._scale, self._value, self.unit, self._stepper)
            return FieldDialog(self._label, form)
        return FieldDialog(self._label, DigitsForm(self._scale, self._value, self.unit))

    def _dump(self) -> object:
        # TOML has no decimals, and its integers end at 64 bits.
        value = self._value
        return str(value) if isinstance(value, Decimal) or abs(value) >= 2**63 else value

    def _load(self, value: object, host: Host) -> None:
        self.value = Decimal(value) if isinstance(value, str) else value


class Slider(Number):
    """A `Number` with a bar that shows where it stands between its limits."""

    def __init__(
        self,
        label: str,
        value: Numeric | None = None,
        *,
        min: Numeric = 0,
        max: Numeric = 100,
        step: Numeric = 1,
        unit: str = "",
        accelerate: bool = True,
        **options: Unpack[EditorOptions[Any]],
    ) -> None:
        _check_limits(label, min, max)
        super().__init__(
            label, value, min=min, max=max, step=step, unit=unit, accelerate=accelerate, **options
        )

    def _rescale(self, **changes: Numeric | None) -> None:
        _check_limits(self.label, *changes.values())
        super()._rescale(**changes)

    def _face(self, look: Look) -> Face:
        scale = self._scale
        low, high = scale.low or 0, scale.high or 0
        units = scale.units(self._draft if self._editing else self._value)
        return super()._face(look)._replace(level=(units - low) / (high - low or 1))

    def _widest(self, look: Look) -> int:
        # Most sliders get the same room for their values, so that the bars line up. The arrows of
        # an edit use what is spare of it.
        usual = look.font.measure("100%") - 2 * look.wing * self._editing
        return max(super()._widest(look), 0 if look.stacks else usual)

    def _plain_value(self) -> None:
        return None


def _check_limits(label: str, *limits: Numeric | None) -> None:
    if None in limits:
        raise ArgumentError(f"the slider {label!r} needs both min and max; or use a Number")

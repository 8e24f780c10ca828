"""The framework's side of a row that holds a number: its limits, its edit and its text."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from monogfx.errors import ArgumentError
from monogfx.keys import KeyEvent
from monogfx.widgets.core.bindings import typed_text
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.editors.edit_dialog import EditDialog
from monogfx.widgets.editors.editor import EditorNode
from monogfx.widgets.editors.formats import Format
from monogfx.widgets.editors.forms import Form, Outcome
from monogfx.widgets.editors.number_forms import CarryingForm, DigitsForm, NumberForm, NumericForm
from monogfx.widgets.editors.scale import Numeric, Scale, Stepper
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics, with_unit
from monogfx.widgets.style.lettering import formatted

if TYPE_CHECKING:
    from monogfx.widgets.core.host import Host
    from monogfx.widgets.style.language import Language


class NumberNode(EditorNode):
    # Any thread may replace it, so read it once.
    scale: Scale
    stepper: Stepper
    unit = ""
    by_digit = False
    format: Format[Any] = None
    # During an edit in the row: what takes the keys, and the screen whose `typing` it has set.
    _form: NumericForm | None = None
    _typing_on: ScreenNode | None = None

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
            # `real` is the plain number, without the spelling that a typed one keeps.
            is_number = isinstance(saved, int | float) and not isinstance(saved, bool)
            return self.checked(saved.real if is_number else saved)
        text = saved.strip().removesuffix(self.unit.strip()).strip().replace("_", "")
        text = re.sub("[\u2212\u2013]", "-", text)
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text) and self.scale.places < 3:
            raise ArgumentError(f"{saved!r} could be thousands or decimals; leave out the comma")
        if not re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", text, re.IGNORECASE):
            raise ArgumentError(f"{saved!r:.60} is not a number")
        return self.checked(Decimal(text.replace(",", ".")))

    def dump(self) -> object:
        # TOML has no decimals, and its integers end at 64 bits.
        value = self.value
        return str(value) if isinstance(value, Decimal) or abs(value) >= 2**63 else value

    def commit(self, host: Host, value: Any, *, save_now: bool = True) -> None:
        # Another thread may have moved the limits since the key came.
        super().commit(host, self.scale.nearest(value), save_now=save_now)

    def begin(self, host: Host) -> None:
        self._form = None
        super().begin(host)

    def make_form(self, value: Numeric, language: Language, *, in_row: bool) -> NumericForm:
        scale, stepper = self.scale, self.stepper
        common = scale, scale.nearest(value), self.unit, language.decimal_sign
        if not self.by_digit:
            return NumberForm(*common, stepper)
        return CarryingForm(*common, wrap=stepper.wrap) if in_row else DigitsForm(*common)

    def make_dialog(self, language: Language) -> EditDialog[Any]:
        from monogfx.widgets.editors.field_dialog import FieldDialog

        form = self.make_form(self.value, language, in_row=self.inline)
        return FieldDialog(self.widget.label, form)

    def fitted_form(self, form: Form[Any], language: Language) -> Form[Any]:
        if not isinstance(form, NumericForm) or form.scale.has_values_of(self.scale):
            return form
        fitted = self.make_form(form.value(), language, in_row=False)
        fitted.carry_on(form)
        return fitted

    def fit_draft(self) -> bool:
        old, form = self.draft, self._form
        if form is None or form.scale is not self.scale:
            self.draft = self.scale.nearest(old)
            self._form = self.make_form(self.draft, self.host.language, in_row=True)
            if form is not None:
                self._form.carry_on(form)
        # What is typed stays on show, and meets the limits at its end.
        return bool(self.draft != old) and not (form is not None and form.typing)

    def take_over(self, old: Node) -> None:
        super().take_over(old)
        if isinstance(old, NumberNode) and old.by_digit == self.by_digit:
            self._form = old._form

    def uses(self, event: KeyEvent) -> bool:
        return super().uses(event) or bool(typed_text(event))

    def edit(self, event: KeyEvent) -> Outcome:
        assert self._form is not None
        form, before = self._form, self._form.value()
        outcome = form.take(event)
        if form.value() != before:
            self.draft = form.value()
        self._want_text(form.typing)
        return outcome

    def oks_to_finish(self) -> int:
        return 1 if self._form is None else self._form.oks_to_finish()

    def stop_editing(self) -> None:
        super().stop_editing()
        self._want_text(False)

    def _want_text(self, wanted: bool) -> None:
        """Have a real keyboard send its point, minus and Backspace as text, or no longer."""
        screen = self._typing_on or self.screen
        if isinstance(screen, ScreenNode) and (wanted or self._typing_on):
            screen.typing, self._typing_on = wanted, screen if wanted else None

    def arrows(self) -> tuple[bool, bool]:
        assert self._form is not None
        field = self._form.fields()[0]
        return (False, False) if self.by_digit else (field.can_fall, field.can_rise)

    def content(self, metrics: RowMetrics) -> RowContent:
        content = super().content(metrics)._replace(by_digit=self.by_digit)
        form = self._form
        if not (self.editing and form is not None and (self.by_digit or form.typing)):
            return content
        parts = [field.text + field.after for field in form.fields()]
        content = content._replace(value=with_unit("".join(parts), self.unit))
        if form.typing:
            return content
        start = len("".join(parts[: form.place]))
        return content._replace(cursor=(start, start + 1))

    def text_of(self, value: Numeric) -> str:
        scale, given = self.scale, self.format
        if callable(given):
            text = str(given(value))
        else:
            text = formatted(value, given) if given else scale.text(scale.units(value))
            text = self.host.language.number(text)
        return with_unit(text, self.unit)

    def widest(self, metrics: RowMetrics) -> int:
        scale, measure = self.scale, metrics.font.measure
        # With no limit, there is room for a sign and a digit more than the committed value has.
        units = scale.units(self.value)
        beyond = units if callable(self.format) else -abs(units or 1) * 10
        ends = [beyond if end is None else end for end in (scale.low, scale.high)]
        if self.format is not None:
            return max(measure(self.text_of(scale.number(end))) for end in ends)
        return max(measure(with_unit(scale.text(end), self.unit)) for end in ends)

"""A panel: how its glass is wired to the controller, and how it is to be driven."""

from dataclasses import dataclass, replace

from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.hal.families import controller_name, family_of
from monogfx.hal.panel_keys import DEFAULTS, FIELD_KINDS, KeyChecker, PanelKeys


@dataclass(frozen=True, kw_only=True)
class Panel(PanelKeys):
    """A module, described by the keys of a panel file, which docs/panels.md explains.

    A key that is left out gets a value that suits the controller and the size. An impossible
    panel raises `ArgumentError`, and so does a key that the controller does not have.
    """

    def __post_init__(self) -> None:
        check = KeyChecker(self)
        check.kinds()
        family = family_of(self)
        check.set("controller", controller_name(self.controller))
        for key in DEFAULTS:
            if key not in family.keys:
                if check.given(key) and getattr(self, key) is not False:
                    raise foreign_key_error(key, self.controller)
                if FIELD_KINDS[key] is bool:
                    check.set(key, False)
        family.check(check)
        for key in ("background", "foreground"):
            colour = getattr(self, key).lower()
            if colour and not (len(colour) == 7 and colour.rstrip("0123456789abcdef") == "#"):
                raise ArgumentError(f'{key} must be a colour like "#1a2b3c", not {colour!r}')

    @property
    def size(self) -> Size:
        """The width and height of the glass as it is built, in pixels."""
        return Size(self.width, self.height)

    @property
    def is_oled(self) -> bool:
        """Whether its pixels give light themselves. The contrast then sets their brightness."""
        return family_of(self).is_oled

    @property
    def voltage_limit(self) -> float:
        """The drive voltage above which a setting is refused, in volts. It is 0 on an OLED."""
        return family_of(self).voltage_limit()[0]

    @property
    def min_contrast(self) -> int:
        """The lowest contrast that the controller allows, in its own units."""
        return family_of(self).contrasts_up_to(self.voltage_limit)[0]

    @property
    def max_contrast(self) -> int:
        """The highest contrast that stays within `max_voltage`, in the controller's own units."""
        within = family_of(self).contrasts_up_to(self.max_voltage)
        return within[-1] if within else self.min_contrast

    def voltage(self, contrast: int | None = None) -> float:
        """The drive voltage at 25 °C in volts, at this contrast or the panel's. 0 on an OLED."""
        return family_of(self).voltage(self.contrast if contrast is None else contrast)

    def with_voltage(self, volts: float, *, keep_ratio: bool = False) -> "Panel":
        """This panel with the ratio and contrast that come nearest to `volts`.

        With `keep_ratio`, only the contrast changes. Raises `ArgumentError` if the voltage is out
        of reach or past the limit, or if the controller does not make it.
        """
        family = family_of(self)
        if family.is_oled:
            raise foreign_key_error("voltage", self.controller)
        if not family.sets_voltage:
            raise ArgumentError(
                f"voltage cannot be set with supply = {self.supply!r}, as V0 comes from outside"
            )
        limit, cause = family.voltage_limit()
        if volts > limit:
            raise ArgumentError(f"voltage {volts:g} is past the {limit:.4g} V limit of {cause}")
        own = self.fixed_ratio or self.ratio
        ratios = (own,) if keep_ratio or self.fixed_ratio else family.ratios or (own,)
        first, count = family.contrasts[0], len(family.contrasts)
        found = []
        for ratio in ratios:
            base = family.volts(ratio, first)
            steps = (volts - base) / (family.volts(ratio, first + 1) - base)
            allowed = family.contrasts_up_to(limit, ratio)
            if allowed and allowed[0] - first - 0.5 <= steps <= count - 0.5:
                contrast = min(max(first + round(steps), allowed[0]), allowed[-1])
                # The ratio wins that leaves most room to adjust the contrast either way.
                found.append((abs(contrast - first - count // 2), ratio, contrast))
        if not found:
            lowest = max(family.volts(ratios[0], first), family.voltage_floor())
            highest = min(family.volts(ratios[-1], family.contrasts[-1]), limit)
            at = f" at ratio {own}" if own and len(ratios) == 1 else ""
            raise ArgumentError(
                f"voltage must be from {lowest:.2f} to {highest:.2f}{at}, not {volts:g}"
            )
        _, ratio, contrast = min(found)
        return replace(self, ratio=self.ratio if self.fixed_ratio else ratio, contrast=contrast)


def foreign_key_error(key: str, controller: str) -> ArgumentError:
    """The error for a key that this controller does not have."""
    return ArgumentError(f"{key} does not apply to the {controller}; remove it")

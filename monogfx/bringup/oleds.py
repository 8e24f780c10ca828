"""Finds out which controller an OLED really has, and in which order its rows are wired.

Modules that are sold with one controller often have a look-alike. Two things show on the glass.
Some stay dark without a command that only they have. And their RAM differs in width, so what is
written past the end of a narrower one comes round to its first columns.
"""

from dataclasses import replace

from monogfx.bringup import pictures
from monogfx.bringup.bench import Bench
from monogfx.bringup.questions import Person, choose, confirm
from monogfx.errors import DeviceError
from monogfx.hal.families import family_class, family_of
from monogfx.hal.panel import Panel
from monogfx.hal.tuning import whole_glass

_WIRING = ("width", "height", "seg_reversed", "com_reversed", "com_interleaved", "supply")
_EDGE = """What do you see now? Both answers are normal.
  1  a thin bright line down the left or the right edge
  2  no such line
Answer"""


def identify(person: Person, bench: Bench, model: Panel) -> Panel:
    """`model` with the controller that its glass behaves like, and the right order of rows."""
    candidates = _with_look_alikes(model)
    lit = next((panel for panel in candidates if _lights_up(person, bench, panel)), None)
    if lit is None:
        raise DeviceError(
            "the OLED stays dark; check power, A0, RST and chip select against "
            "docs/troubleshooting.md, and run `monogfx doctor`"
        )
    found = _by_ram_width(person, bench, candidates[candidates.index(lit) :], candidates)
    if found.controller != model.controller:
        person.say(f"This module has an {found.controller}, not an {model.controller}.")
    if "com_interleaved" in family_of(found).keys:
        _show_squares(bench, found)
        if not confirm(person, "Are the squares as tall as they are wide?"):
            found = replace(found, com_interleaved=not found.com_interleaved)
    return found


def _with_look_alikes(model: Panel) -> list[Panel]:
    """`model`, and then the same glass on each controller that it may be mistaken for."""
    names = [model.controller]
    for name in names:
        names += [other for other in family_class(name).look_alikes if other not in names]
    wiring = {key: getattr(model, key) for key in _WIRING}
    fitting = [name for name in names[1:] if family_class(name).ram.columns >= model.width]
    return [model, *(Panel(controller=name, **wiring) for name in fitting)]


def _lights_up(person: Person, bench: Bench, panel: Panel) -> bool:
    _show_squares(bench, panel)
    return confirm(person, f"Driven as an {panel.controller}, does it light up in a pattern?")


def _show_squares(bench: Bench, panel: Panel) -> None:
    whole = whole_glass(panel)
    bench.show(whole, pictures.squares(whole.size))


def _by_ram_width(person: Person, bench: Bench, left: list[Panel], every: list[Panel]) -> Panel:
    """The one of the candidates `left` whose RAM is as wide as the glass shows."""
    widest = max(every, key=_columns)
    surplus = _columns(widest) - min(map(_columns, every))
    # Narrower glass is not wired to the columns at the ends, and works with either controller.
    if not surplus or left[0].width + surplus < _columns(widest):
        return left[0]
    # The last columns are dark, so on a narrower RAM they wipe out the line in the first ones.
    whole = replace(whole_glass(widest), seg_reversed=False)
    bench.show(whole, pictures.left_edge(whole.size, surplus))
    if choose(person, _EDGE, {"1": True, "2": False}):
        return widest
    if left[0] is not widest:
        return left[0]
    # It lit up as the wide one. So it has a supply from outside, or its own was left running.
    names = {panel.controller.lower(): panel for panel in every if panel is not widest}
    question = f"It is not an {widest.controller}. Which is it? ({', '.join(names).upper()})"
    return choose(person, question, names, list(names)[-1].upper())


def _columns(panel: Panel) -> int:
    return family_of(panel).ram.columns

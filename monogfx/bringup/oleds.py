"""Finds out which controller an OLED really has, and in which order its rows are wired.

Modules that are sold with one controller often have a look-alike. Two things show on the glass.
Some stay dark without a command that only they have. And their RAM differs in width, which
shows at the edges of the glass.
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
  1  an unbroken bright line down the left or the right edge
  2  nothing, or only scattered dots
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
    found = _by_ram_width(person, bench, lit, candidates)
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


def _by_ram_width(person: Person, bench: Bench, lit: Panel, candidates: list[Panel]) -> Panel:
    """`lit`, or the candidate whose RAM has the other width if the glass says so."""
    others = [panel for panel in candidates if _columns(panel) != _columns(lit)]
    # Narrower glass is not wired to the columns at the ends, and works with either controller.
    if not others or lit.width < min(map(_columns, candidates)):
        return lit
    # Glass sits in the middle of a wider RAM, so there the first columns are off the glass. And a
    # narrower RAM wraps, so there the dark last columns of a wide picture wipe out the first.
    surplus = _columns(lit) - _columns(others[0])
    whole = replace(whole_glass(lit), seg_reversed=False)
    bench.show(whole, pictures.left_edge(whole.size, surplus if surplus > 0 else -surplus // 2))
    if choose(person, _EDGE, {"1": True, "2": False}):
        return lit
    if len(others) == 1:
        return others[0]
    # It lit up as the wrong chip, so its supply comes from outside or was left running.
    names = {panel.controller.lower(): panel for panel in others}
    question = f"It is not an {lit.controller}. Which is it? ({', '.join(names).upper()})"
    return choose(person, question, names, others[-1].controller)


def _columns(panel: Panel) -> int:
    return family_of(panel).ram.columns

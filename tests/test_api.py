import ast
import inspect
import re
import subprocess
import sys

from tests.shared import ROOT
from tools.api.listing import LISTING, listing, members, public
from tools.api.reference import REFERENCE, reference


def test_the_code_has_exactly_the_listed_api():
    cure = "if the change is meant and breaks no program, run `python -m tools.api`"
    assert listing().splitlines() == LISTING.read_text(encoding="utf-8").splitlines(), cure


def test_the_reference_is_that_of_the_code():
    assert reference() == REFERENCE.read_text(encoding="utf-8"), "run `python -m tools.api`"


def promises(text):
    """What programs may rely on in a listing: each name, argument, default, position and flag."""
    owner, found = "", set()
    for line in text.splitlines():
        if line.startswith(("$", "**")):
            head, rest = re.match(r"(\$[a-z ]+(?= |$)|\S+)(.*)", line).groups()
            found |= {(head, word) for word in ["", *rest.split()]}
        elif match := re.match(
            r"( *)(?:class )?((?:async )?\w[\w.]*(?:\(\)\.\w+)?)(\(.*\))?", line
        ):
            owner = owner if match[1] else match[2]
            name = owner, match[2]
            found |= {name} if "read-only" in line else {name, (*name, "not read-only")}
            arguments = ast.parse(f"def f{match[3] or '()'}: pass").body[0].args
            defaults = zip(reversed(arguments.args), reversed(arguments.defaults), strict=False)
            keywords = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
            found |= {(*name, n, argument.arg) for n, argument in enumerate(arguments.args)}
            found |= {(*name, a.arg, d and ast.unparse(d)) for a, d in (*defaults, *keywords)}
    return found


def test_nothing_of_the_released_api_is_lost():
    released = promises((ROOT / "tests" / "released_api.txt").read_text(encoding="utf-8"))
    assert ("monogfx.widgets.Number", "monogfx.widgets.Number", "step", "1") in released
    assert released - promises(listing()) == set()


def test_every_public_class_function_and_property_has_a_docstring():
    bare = []
    for name, thing in public():
        if inspect.isclass(thing):
            # A dataclass or named tuple makes up a docstring of its signature.
            if not thing.__doc__ or thing.__doc__.startswith(f"{thing.__name__}("):
                bare.append(name)
            for member, value in members(thing).items():
                is_code = inspect.isfunction(value) or isinstance(value, property | classmethod)
                if is_code and not inspect.getdoc(getattr(thing, member)):
                    bare.append(f"{name}.{member}")
        elif inspect.isfunction(thing) and not thing.__doc__:
            bare.append(name)
    assert bare == []


def test_an_app_on_the_emulator_loads_no_heavy_library_and_no_extra():
    program = """
import sys, anyio
from monogfx import App
from monogfx.testing import drive
from monogfx.widgets import Menu, Toggle

async def main():
    async with drive(App(Menu("A", [Toggle("B")]))) as ui:
        await ui.press("ok")

anyio.run(main)
print(*{name.partition(".")[0] for name in sys.modules})
"""
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    heavy = "PIL freetype fontTools gpiod periphery pyftdi evdev uharfbuzz segno tomlkit"
    assert "monogfx" in loaded
    assert set(loaded) & set(heavy.split()) == set()

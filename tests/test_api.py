import inspect
import subprocess
import sys

from tools.api import LISTING, listing, members, public


def test_the_code_has_exactly_the_listed_api():
    cure = "if the change is meant and breaks no program, run `python -m tools.api`"
    assert listing().splitlines() == LISTING.read_text(encoding="utf-8").splitlines(), cure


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
    heavy = "PIL freetype fontTools gpiod periphery pyftdi evdev starlette uharfbuzz segno tomlkit"
    assert "monogfx" in loaded
    assert set(loaded) & set(heavy.split()) == set()

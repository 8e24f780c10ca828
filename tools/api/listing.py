"""The public names, and docs/api.txt, which lists them with their signatures and flags."""

import ast
import dataclasses
import enum
import importlib
import inspect
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from monogfx.cli import cli
from monogfx.config.options import DisplayOptions
from monogfx.hal.emulator.faults import Faults
from monogfx.widgets.core.widget import WidgetOptions
from monogfx.widgets.editors.editor import EditorOptions
from monogfx.widgets.menus.item import Item, ItemOptions

LISTING = Path(__file__).resolve().parents[2] / "docs" / "api.txt"
MODULES = (
    "monogfx",
    "monogfx.blocking",
    "monogfx.fonts",
    "monogfx.hal",
    "monogfx.luma",
    "monogfx.testing",
    "monogfx.widgets",
)
# Programs are given these, and do not make them.
HANDED_OUT = {"BlockingDisplay", "Display", "Driver", "Faults", "Font", "Job", "Progress"}
KEYWORDS = DisplayOptions, WidgetOptions, ItemOptions, EditorOptions
_HEAD = """\
# The public API of monogfx. What is listed here keeps working in every later release.
# Constructors that are not shown are private, and **Options are spelt out near the end.
# Made by `python -m tools.api`; a test fails when the code differs.
"""


def public() -> Iterator[tuple[str, Any]]:
    """Each exported name in full, with its object."""
    for name in MODULES:
        module = importlib.import_module(name)
        for export in module.__all__:
            yield f"{name}.{export}", getattr(module, export)
    yield "monogfx.hal.Emulator().faults", Faults


def members(cls: type) -> dict[str, Any]:
    """What a class defines, or has from a base that is not public itself."""
    # What rows have from `Item` is listed with each of them.
    exported = {id(thing) for _, thing in public() if thing is not Item}
    listed = {base for b in cls.__mro__[1:] if id(b) in exported for base in b.__mro__}
    found: dict[str, Any] = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("monogfx") and base not in listed:
            found |= dict.fromkeys([*vars(base).get("__annotations__", ()), *_assigned(base)])
            found |= vars(base)
    inherited = {
        name for base in listed if base.__module__.startswith("monogfx") for name in dir(base)
    }
    return {n: found[n] for n in sorted(found) if not n.startswith("_") and n not in inherited}


def _assigned(cls: type) -> list[str]:
    """The attributes that methods give to `self`."""
    tree = ast.parse(textwrap.dedent(inspect.getsource(cls)))
    return [
        node.attr
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node.value) == "self"
    ]


class _Text(str):
    def __repr__(self) -> str:
        return str(self)


def _signature(function: Any) -> str:
    # Without annotations, which print differently from one Python to the next.
    parameters = []
    for parameter in inspect.signature(function).parameters.values():
        name, default = parameter.name, parameter.default
        if isinstance(default, enum.Enum):
            default = _Text(f"{type(default).__name__}.{default.name}")
        elif " at 0x" in repr(default):
            default = _Text("...")
        if "Never" in str(parameter.annotation):
            continue  # it only catches wrong keywords
        if parameter.kind is parameter.VAR_KEYWORD:
            name = next(k.__name__ for k in KEYWORDS if k.__name__ in str(parameter.annotation))
        if name not in ("self", "cls"):
            parameters.append(inspect.Parameter(name, parameter.kind, default=default))
    return str(inspect.Signature(parameters))


def _describe(name: str, thing: Any) -> Iterator[str]:
    if isinstance(thing, classmethod | staticmethod):
        thing = thing.__func__
    if inspect.isclass(thing):
        yield from _describe_class(name, thing)
    elif inspect.isfunction(inspect.unwrap(thing)):
        yield f"{'async ' * inspect.iscoroutinefunction(thing)}{name}{_signature(thing)}"
    elif isinstance(thing, property) and thing.fset is None:
        yield f"{name}  # read-only"
    else:
        yield name


def _describe_class(name: str, cls: Any) -> Iterator[str]:
    exported = {id(thing) for _, thing in public()}
    base = next((b.__name__ for b in cls.__mro__[1:] if id(b) in exported), None)
    ours = cls.__init__.__class__ is type(_describe) and cls.__init__.__module__.startswith(
        "monogfx"
    )
    if cls.__name__ in HANDED_OUT or issubclass(cls, enum.Enum):
        made = ""
    elif dataclasses.is_dataclass(cls) or issubclass(cls, tuple):
        made = _signature(cls)
    else:
        made = _signature(cls.__init__) if ours else ""
    yield f"class {name}{made}" + (
        f"  # {'an' if base[0] in 'AEIOU' else 'a'} {base}" if base else ""
    )
    names = dict.fromkeys(cls.__members__) if issubclass(cls, enum.Enum) else {}
    for member, thing in (names | members(cls)).items():
        yield from (f"    {line}" for line in _describe(member, thing))


def _commands(name: str, command: click.Command) -> Iterator[str]:
    if isinstance(command, click.Group):
        context = click.Context(command)
        for sub in command.list_commands(context):
            if found := command.get_command(context, sub):
                yield from _commands(f"{name} {sub}", found)
        return
    words = [
        word.upper() if isinstance(parameter, click.Argument) else word
        for parameter in command.params
        if not getattr(parameter, "hidden", False)
        for word in (*parameter.opts, *parameter.secondary_opts)
    ]
    yield f"$ {name} {' '.join(words)}"


def listing() -> str:
    """The text of docs/api.txt."""
    lines, first_names = [_HEAD], dict[int, str]()
    for name, thing in public():
        if first_names.setdefault(id(thing), name) == name:
            lines += _describe(name, thing)
        else:
            lines.append(f"{name} = {first_names[id(thing)]}")
    keywords = [f"**{kind.__name__}: {' '.join(kind.__annotations__)}" for kind in KEYWORDS]
    return "\n".join([*lines, "", *keywords, "", *_commands("monogfx", cli), ""])

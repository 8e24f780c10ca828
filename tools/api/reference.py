"""docs/reference.md: the public API with its types, and the descriptions from its docstrings."""

import ast
import dataclasses
import enum
import inspect
import itertools
import re
import sys
import textwrap
from collections.abc import Iterator
from functools import cache
from typing import Any

from tools.api.listing import HANDED_OUT, KEYWORDS, LISTING, members, public

REFERENCE = LISTING.with_name("reference.md")
_WIDTH = 96
_HEAD = """\
# API reference

Made from the docstrings by `python -m tools.api`. A class also has the members of its base, and
`**options` stands for the [common keywords](#common-keywords). These names stand for longer types:

| Name | Type |
|---|---|
| `Text` | a `str`, or a plain function that gives it |
| `Flag` | a `bool`, or a plain function that gives it |
| `Callback` | a plain or async function |
| `Bind` | `(object, "attribute")`, or `(mapping, key)` |
| `Numeric` | `int`, `float` or `Decimal` |
| `Point`, `Box` | `(x, y)` and `(x, y, width, height)`, in pixels |
| `PathLike` | a `str` or `Path` |
"""


def reference() -> str:
    """The text of docs/reference.md."""
    lines, first_names = [_HEAD], dict[int, str]()
    for module, exports in itertools.groupby(public(), lambda pair: pair[0].rpartition(".")[0]):
        lines.append(f"## {module}\n")
        for name, thing in exports:
            short = name.rpartition(".")[2]
            if first_names.setdefault(id(thing), name) != name:
                lines.append(f"`{short}` is `{first_names[id(thing)]}`.\n")
            elif inspect.isclass(thing):
                lines += _class(short, thing)
            elif callable(thing) and inspect.isfunction(inspect.unwrap(thing)):
                lines += [f"### {short}\n", _block(_signatures(short, thing)), _doc(thing)]
            else:
                kinds = ", ".join(f"`{kind.__name__}`" for kind in getattr(thing, "__args__", ()))
                lines += [f"### {short}\n", f"One of {kinds}.\n" if kinds else f"`{thing!r}`\n"]
    lines.append("## Common keywords\n")
    for kind in KEYWORDS:
        fields = [f"{name}: {annotation}" for name, annotation in _fields(kind).items()]
        bases = "".join(f"# and those of {ast.unparse(b)}\n" for b in _bases(kind))
        lines += [f"### {kind.__name__}\n", _doc(kind), _block([bases + "\n".join(fields)])]
    # That a type variable is covariant is of no use to a reader.
    return re.sub(r"\b([A-Z])_co\b", r"\1", "\n".join(lines))


def _class(name: str, cls: Any) -> Iterator[str]:
    yield f"### {name}\n"
    if made := _constructors(name, cls):
        yield _block(made)
    yield _doc(cls)
    exported = {id(thing) for _, thing in public()}
    if base := next((b for b in cls.__mro__[1:] if id(b) in exported), None):
        yield f"Base: [`{base.__name__}`](#{base.__name__.lower()}).\n"
    if issubclass(cls, enum.Enum):
        yield "Members: " + ", ".join(f"`{member}`" for member in cls.__members__) + ".\n"
    inherited = members(base) if base else {}
    own = {n: m for n, m in members(cls).items() if n not in inherited and type(m) is not cls}
    types = _attribute_types(cls)
    plain = [f"`{n}: {types[n]}`" if n in types else f"`{n}`" for n in own if not _is_code(own[n])]
    if plain:
        yield "Attributes: " + ", ".join(plain) + ".\n"
    rows = [_member(cls, n, member) for n, member in own.items() if _is_code(member)]
    if rows:
        yield "\n".join(rows) + "\n"


def _is_code(member: object) -> bool:
    return isinstance(member, property | classmethod | staticmethod) or (
        callable(member) and inspect.isfunction(inspect.unwrap(member))
    )


def _member(cls: type, name: str, member: Any) -> str:
    text = " ".join((inspect.getdoc(getattr(cls, name)) or "").split())
    if isinstance(member, property):
        returns = _definitions(member.fget)[0].returns
        kind = f": {ast.unparse(returns)}" if returns else ""
        return f"- `{name}{kind}`{'' if member.fset else ' (read-only)'}: {text}"
    forms = _signatures(name, getattr(member, "__func__", member), width=sys.maxsize)
    return "- " + "<br>".join(f"`{form}`" for form in forms) + f": {text}"


def _constructors(name: str, cls: Any) -> list[str]:
    if name in HANDED_OUT or cls.__name__ in HANDED_OUT or issubclass(cls, enum.Enum):
        return []
    if dataclasses.is_dataclass(cls) or issubclass(cls, tuple):
        types, parts = _attribute_types(cls), []
        for parameter in inspect.signature(cls).parameters.values():
            if parameter.kind is parameter.KEYWORD_ONLY and "*" not in parts:
                parts.append("*")
            default, shown = parameter.default, repr(parameter.default)
            if isinstance(default, enum.Enum):
                shown = f"{type(default).__name__}.{default.name}"
            value = "" if default is parameter.empty else f" = {shown}"
            parts.append(f"{parameter.name}: {types[parameter.name]}{value}")
        return [_call(name, parts, "", _WIDTH)]
    ours = inspect.isfunction(cls.__init__) and cls.__init__.__module__.startswith("monogfx")
    return [f.removesuffix(" -> None") for f in _signatures(name, cls.__init__)] if ours else []


def _attribute_types(cls: type) -> dict[str, str]:
    """By their annotations, or else those of the constructor's arguments of the same names."""
    types: dict[str, str] = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("monogfx"):
            init = vars(base).get("__init__")
            if inspect.isfunction(init) and not dataclasses.is_dataclass(base):
                arguments = _definitions(init)[-1].args
                named = (*arguments.args, *arguments.kwonlyargs)
                types |= {a.arg: ast.unparse(a.annotation) for a in named if a.annotation}
            types |= _fields(base)
    return types


def _fields(cls: type) -> dict[str, str]:
    return {
        ast.unparse(statement.target): ast.unparse(statement.annotation)
        for statement in _class_definition(cls).body
        if isinstance(statement, ast.AnnAssign)
    }


def _bases(cls: type) -> list[ast.expr]:
    return [b for b in _class_definition(cls).bases if ast.unparse(b).endswith("Options")]


@cache
def _tree(module: str) -> ast.Module:
    return ast.parse(inspect.getsource(sys.modules[module]))


def _class_definition(cls: type) -> ast.ClassDef:
    classes = (node for node in _tree(cls.__module__).body if isinstance(node, ast.ClassDef))
    return next(node for node in classes if node.name == cls.__name__)


def _definitions(function: Any) -> list[ast.FunctionDef | ast.AsyncFunctionDef]:
    """Its overloads and then itself, as written. At run time, Pythons print types differently."""
    function = inspect.unwrap(function)
    scope: Any = _tree(function.__module__)
    *classes, name = function.__qualname__.split(".")
    for part in classes:
        scope = next(n for n in scope.body if isinstance(n, ast.ClassDef) and n.name == part)
    functions = (n for n in scope.body if isinstance(n, ast.FunctionDef | ast.AsyncFunctionDef))
    return [node for node in functions if node.name == name]


def _signatures(name: str, function: Any, *, width: int = _WIDTH) -> list[str]:
    found, forms = _definitions(function), []
    for node in found[:-1] or found:
        returns = f" -> {ast.unparse(node.returns)}" if node.returns else ""
        head = "async " * isinstance(node, ast.AsyncFunctionDef) + name
        if any("contextmanager" in ast.unparse(mark) for mark in node.decorator_list):
            head = head.removesuffix(name) + f"with {name}"
            returns = re.sub(r" -> \w*Iterator\[(.*)\]", r" as \1", returns).replace(" as None", "")
        forms.append(_call(head, list(_arguments(node.args)), returns, width))
    return forms


def _arguments(arguments: ast.arguments) -> Iterator[str]:
    def show(argument: ast.arg, default: ast.expr | None = None) -> str:
        value = "" if default is None else f" = {ast.unparse(default)}"
        return ast.unparse(argument) + value

    positional = [*arguments.posonlyargs, *arguments.args]
    defaults = [None] * (len(positional) - len(arguments.defaults)) + arguments.defaults
    for argument, default in zip(positional, defaults, strict=True):
        if argument.arg not in ("self", "cls"):
            yield show(argument, default)
    if arguments.vararg or arguments.kwonlyargs:
        yield "*" + (show(arguments.vararg) if arguments.vararg else "")
    yield from map(show, arguments.kwonlyargs, arguments.kw_defaults)
    if arguments.kwarg and "Never" not in (rest := show(arguments.kwarg)):
        yield "**" + re.sub(r"Unpack\[(.*)\]", r"\1", rest)


def _call(head: str, parts: list[str], returns: str, width: int) -> str:
    line = f"{head}({', '.join(parts)}){returns}"
    if len(line) <= width:
        return line
    joined = " ".join(part.replace(" ", "\0") + "," for part in parts)
    rows = textwrap.wrap(joined, width - 4, break_long_words=False, break_on_hyphens=False)
    inside = "".join(f"    {row}\n" for row in rows).replace("\0", " ")
    return f"{head}(\n{inside}){returns}"


def _block(forms: list[str]) -> str:
    return "```pyi\n" + "\n".join(forms) + "\n```\n"


def _doc(thing: object) -> str:
    return (inspect.getdoc(thing) or "") + "\n"

"""Rules that keep the code easy to carry on. The order of the layers is in pyproject.toml."""

import ast
import graphlib
import inspect
import os
import re
import textwrap
from collections import Counter
from pathlib import Path

from monogfx import App, widgets
from tests.shared import ROOT

# All are in other libraries, which offer no public way. Lower it when you can.
MOST_PRIVATE_USES = 16
NAMED_TUPLES = {"_replace", "_asdict", "_fields", "_make", "_field_defaults"}


PATHS = [
    Path(folder, name).relative_to(ROOT)
    for top in ("monogfx", "tools", "benchmarks", "examples")
    for folder, _, names in os.walk(ROOT / top, followlinks=True)
    for name in names
    if name.endswith(".py")
]
MODULES = {
    ".".join(path.with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        (ROOT / path).read_bytes()
    )
    for path in PATHS
}


def imports_of(tree):
    """Every import of one of our modules, also in a function or under TYPE_CHECKING."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in MODULES)
        elif isinstance(node, ast.ImportFrom) and node.module in MODULES:
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in MODULES else node.module


def find_circle(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in NAMED_TUPLES


def private_uses(tree):
    """Uses of underscore names that the module does not define itself, or reaches from outside."""
    own = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            own.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            own.add(node.id)
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            own |= {node.attr} if ast.unparse(node.value) == "self" else set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            names = [node.attr]
        elif isinstance(node, ast.ImportFrom):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("getattr", "hasattr"):
            names = [a.value for a in node.args[1:2] if isinstance(a, ast.Constant)]
        else:
            continue
        yield from (name for name in names if is_private(name) and name not in own)


def test_no_module_imports_in_a_circle():
    assert find_circle({"a": {"b"}, "b": {"a"}})
    assert find_circle({name: {*imports_of(t)} - {name} for name, t in MODULES.items()}) is None


def test_no_folder_has_over_24_modules():
    sizes = Counter(path.parent for path in PATHS)
    assert {folder: size for folder, size in sizes.items() if size > 24} == {}


def test_few_modules_use_the_underscore_members_of_another():
    sample = "from a import _b\nclass C:\n def f(self, x): self._y = x._z + self._w + x._y"
    assert sorted(private_uses(ast.parse(sample))) == ["_b", "_w", "_z"]
    uses = [f"{name}: {use}" for name, tree in MODULES.items() for use in private_uses(tree)]
    assert len(uses) <= MOST_PRIVATE_USES, "\n".join(uses)


def test_classes_that_users_subclass_leave_all_underscore_names_free():
    public = [getattr(widgets, name) for name in widgets.__all__]
    kinds = [App, *(k for k in public if inspect.isclass(k) and issubclass(k, widgets.Widget))]
    taken = set()
    for base in {b for kind in kinds for b in kind.__mro__ if b.__module__.startswith("monogfx")}:
        source = textwrap.dedent(inspect.getsource(base))
        names = re.findall(r"(?:self\.|^    (?:def |async def )?)(_[a-z]\w*)", source, re.MULTILINE)
        taken |= {f"{base.__name__}.{name}" for name in names}
    assert len(kinds) > 40
    assert taken == set()

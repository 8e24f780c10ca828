"""Imports that wait until they are needed: optional packages, and our own larger modules."""

import importlib
import sys
from collections.abc import Callable, Collection, Mapping
from types import ModuleType

from monogfx.errors import MissingExtraError


def require(module: str, *, extra: str, purpose: str) -> ModuleType:
    """Import `module`, or say in one line which extra `purpose` needs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the {extra!r} extra ({error}); "
            f"run `pip install '.[{extra}]'` in the monogfx checkout"
        ) from error


def lazy_exports(
    package: str, modules: Mapping[str, str], *, submodules: Collection[str] = ()
) -> Callable[[str], object]:
    """A package's `__getattr__`, which imports each name on first use.

    `modules` gives, for each module of the package, its names with spaces between them.
    """
    homes = {name: module for module, names in modules.items() for name in names.split()}

    def load(name: str) -> object:
        if name in submodules:
            return importlib.import_module(f"{package}.{name}")
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        value = getattr(importlib.import_module(f"{package}.{homes[name]}"), name)
        setattr(sys.modules[package], name, value)
        return value

    return load

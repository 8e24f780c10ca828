"""Imports that wait until they are needed: optional packages, and our own larger modules."""

import contextlib
import importlib
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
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


@contextlib.contextmanager
def explain_missing_blas() -> Iterator[None]:
    """Replace numpy's page of advice with one line, if a system library is what it lacks.

    The numpy that pip installs on 32-bit Raspberry Pi OS needs the system's OpenBLAS.
    """
    try:
        yield
    except ImportError as error:
        cause: BaseException | None = error
        while cause is not None:
            if "libopenblas" in str(cause) and "cannot open shared object" in str(cause):
                raise MissingExtraError(
                    "numpy needs the system's OpenBLAS library, which is not installed; "
                    "run `sudo apt install libopenblas0`"
                ) from None
            cause = cause.__cause__ or cause.__context__
        raise


def lazy_exports(
    package: str, modules: Mapping[str, str], *, submodules: Collection[str] = ()
) -> Callable[[str], object]:
    """A package's `__getattr__`, which imports each name on first use.

    `modules` gives, for each module of the package, its names with spaces between them.
    """
    homes = {name: module for module, names in modules.items() for name in names.split()}

    def load(name: str) -> object:
        if name not in homes and name not in submodules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        with explain_missing_blas():
            if name in submodules:
                return importlib.import_module(f"{package}.{name}")
            value = getattr(importlib.import_module(f"{package}.{homes[name]}"), name)
        setattr(sys.modules[package], name, value)
        return value

    return load

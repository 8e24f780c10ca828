"""Imports of optional packages."""

import importlib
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

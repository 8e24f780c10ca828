"""Outside material that the tests compare with, and what to do where it is absent."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def missing(reason):
    """Skip for want of an outside tool or file. CI installs them all, so there it is a failure."""
    if os.environ.get("MONOGFX_REQUIRE_ALL"):
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason, allow_module_level=True)


def shared(name):
    """The path of a file or folder in the reference material beside the checkout."""
    if not (SHARED / name).exists():
        missing(f"../shared/{name} is not beside the checkout")
    return SHARED / name

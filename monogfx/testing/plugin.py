"""The pytest plugin. Every run loads it, so it imports the rest only when a test needs it."""

from __future__ import annotations

import functools
import inspect
import re
import zlib
from collections.abc import Callable, Generator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from monogfx.app import App
    from monogfx.bitmap import Bitmap
    from monogfx.testing.driver import Driver


_LONGEST_STEM = 120


class _StandIn:
    """What other fixtures get for `ui`. It passes for the driver once the test has begun."""

    def __init__(self, app: App, options: dict[str, Any]) -> None:
        self._app = app
        self._options = options
        self._driver: Driver | None = None

    def __getattr__(self, name: str) -> object:
        if self._driver is None:
            raise AttributeError(f"the app runs only during the test; use ui.{name} there")
        return getattr(self._driver, name)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("monogfx").addoption(
        "--update-glass", action="store_true", help="Save glass snapshots instead of comparing."
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "monogfx(**options): options of `drive` for the ui fixture")


@pytest.fixture
def ui(request: pytest.FixtureRequest, app: App) -> object:
    """The driver of your `app` fixture, for an async test. An error in `ui.errors` fails it."""
    options: dict[str, Any] = {}
    for marker in reversed(list(request.node.iter_markers("monogfx"))):
        if marker.args:
            pytest.fail('the monogfx marker takes keywords, as in panel="NAME"', pytrace=False)
        options.update(marker.kwargs)
    return _StandIn(app, options)


@pytest.fixture
def glass_snapshot(request: pytest.FixtureRequest) -> Callable[..., None]:
    """`glass_snapshot(ui, name="")` holds the glass, or a bitmap, to a file of text art."""
    from monogfx.bitmap import Bitmap
    from monogfx.testing.snapshots import compare

    used: list[str] = []

    def check(shown: Driver | Bitmap, name: str = "") -> None:
        __tracebackhide__ = True
        used.append(name)
        repeat = f"{used.count(name)}" if used.count(name) > 1 else ""
        stem = _file_stem(request.node.nodeid.partition("::")[2], name, repeat)
        # Not .txt, because pytest would collect test_*.txt as a doctest.
        path = request.path.parent / "snapshots" / request.path.stem / f"{stem}.glass"
        picture = shown if isinstance(shown, Bitmap) else shown.bitmap()
        if problem := compare(picture, path, update=request.config.getoption("update_glass")):
            pytest.fail(problem)

    return check


def _file_stem(test: str, name: str, repeat: str) -> str:
    function, _, parameters = test.partition("[")
    parts = [part for part in (function, parameters.removesuffix("]"), name, repeat) if part]
    whole = " ".join(parts).replace("::", " ")
    stem = re.sub(r"[^\w.]+", "-", whole).strip("-")
    if stem == whole.replace(" ", "-") and len(stem) <= _LONGEST_STEM:
        return stem
    # What was left out may be all that tells two tests apart, as with 5 and -5.
    return f"{stem[:_LONGEST_STEM]}-{zlib.crc32(whole.encode()):08x}"


def _wants_driver(item: pytest.Item) -> bool:
    return isinstance(getattr(item, "funcargs", {}).get("ui"), _StandIn)


# An async fixture would tie users to one async plugin, and start and end in different tasks,
# which cancel scopes forbid. So the app runs inside the test's own coroutine.
@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Function) -> Generator[None, object, object]:
    if not _wants_driver(item):
        return (yield)
    test = item.obj
    if not inspect.iscoroutinefunction(test):
        pytest.fail("the ui fixture needs an `async def` test", pytrace=False)

    @functools.wraps(test)
    async def driven(**fixtures: object) -> None:
        from monogfx.testing.driver import drive

        ui = item.funcargs["ui"]
        assert isinstance(ui, _StandIn)
        async with drive(ui._app, **ui._options) as driver:
            ui._driver = driver
            await test(**{n: driver if value is ui else value for n, value in fixtures.items()})
        if driver.errors:
            raise driver.errors[0]

    item.obj = driven
    try:
        return (yield)
    finally:
        item.obj = test


def pytest_pyfunc_call(pyfuncitem: pytest.Function) -> bool | None:
    """Run the test where no async plugin has taken it."""
    if not (_wants_driver(pyfuncitem) and inspect.iscoroutinefunction(pyfuncitem.obj)):
        return None
    import anyio

    names = inspect.signature(pyfuncitem.obj).parameters.keys() & pyfuncitem.funcargs.keys()
    anyio.run(functools.partial(pyfuncitem.obj, **{n: pyfuncitem.funcargs[n] for n in names}))
    return True

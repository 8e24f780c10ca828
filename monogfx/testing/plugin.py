"""The pytest plugin. Every run loads it, so it imports the rest only when a test needs it."""

from __future__ import annotations

import functools
import inspect
import re
from collections.abc import Callable, Generator
from typing import TYPE_CHECKING, Any, NamedTuple

import pytest

if TYPE_CHECKING:
    from monogfx.app import App
    from monogfx.bitmap import Bitmap
    from monogfx.testing.driver import Driver


class _Unstarted(NamedTuple):
    """What the `ui` fixture gives. The test itself gets the running driver in its place."""

    app: App
    options: dict[str, Any]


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
        options.update(marker.kwargs)
    return _Unstarted(app, options)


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
        test = request.node.nodeid.partition("::")[2]
        stem = re.sub(r"[^\w.]+", "-", f"{test} {name} {repeat}").strip("-")
        # Not .txt, because pytest would collect test_*.txt as a doctest.
        path = request.path.parent / "snapshots" / request.path.stem / f"{stem}.glass"
        picture = shown if isinstance(shown, Bitmap) else shown.bitmap()
        if problem := compare(picture, path, update=request.config.getoption("update_glass")):
            pytest.fail(problem)

    return check


def _wants_driver(item: pytest.Item) -> bool:
    return isinstance(getattr(item, "funcargs", {}).get("ui"), _Unstarted)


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
    async def driven(*, ui: _Unstarted, **fixtures: object) -> None:
        from monogfx.testing.driver import drive

        async with drive(ui.app, **ui.options) as driver:
            await test(ui=driver, **fixtures)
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

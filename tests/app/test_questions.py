"""A dialog wakes the display, has the whole idle time, and must be awaited."""

import asyncio
import inspect

import anyio
import pytest

from monogfx import App, MonogfxError
from monogfx.testing import drive
from monogfx.widgets import Action, Label

QUESTIONS = {
    "alert": ("Hot",),
    "confirm": ("Erase?",),
    "choose": ("Pick", [1, 2]),
    "choose_file": (".",),
    "ask_number": ("Count",),
    "ask_text": ("Name",),
    "ask_pin": ("PIN",),
    "show": (Label("Mine"),),
}


@pytest.mark.parametrize("name", QUESTIONS)
async def test_a_dialog_wakes_the_display_and_gets_the_whole_idle_time(name):
    app = App(
        Label("Home"), home_after=30, sleep_after=40, screensaver=Label("Z"), screensaver_after=35
    )
    async with drive(app, reinit_every=0) as ui:
        home = app.top
        for idle in (29, 100):
            await ui.press("left", f"wait:{idle}")
            app.start(getattr(app, name), *QUESTIONS[name])
            await ui.wait(29)
            assert app.top is not home
            assert ui.text() not in ("", "Z")
            await ui.wait(2)
            assert app.top is home


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_result_that_was_not_awaited_has_no_truth_value(name):
    method = getattr(App(Label("Home")), name)
    result = method(*QUESTIONS[name])
    with pytest.raises(MonogfxError, match=rf"await app\.{name}"):
        bool(result)
    with pytest.raises(MonogfxError, match="await"):
        assert result != "Keep"
    assert inspect.iscoroutinefunction(method)
    assert inspect.iscoroutine(result)
    assert asyncio.iscoroutine(result)
    result.close()


@pytest.mark.filterwarnings("ignore:coroutine .* was never awaited")
async def test_a_question_without_await_erases_nothing():
    erased = []
    app = App(Action("Erase", lambda: app.confirm("Erase?") and erased.append(1)))
    async with drive(app) as ui:
        await ui.press("ok")
        assert (erased, "await" in str(ui.errors.pop())) == ([], True)


@pytest.mark.parametrize(
    "wrap",
    [
        asyncio.create_task,
        asyncio.ensure_future,
        lambda question: asyncio.ensure_future(asyncio.wait_for(question, 99)),
        lambda question: asyncio.wrap_future(
            asyncio.run_coroutine_threadsafe(question, asyncio.get_running_loop())
        ),
    ],
)
async def test_the_result_serves_as_a_coroutine_on_asyncio(wrap):
    app = App(Label("Home"))
    async with drive(app) as ui:
        answer = wrap(app.confirm("Sure?"))
        await ui.press("right ok")
        assert await answer is True


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_a_dialog_can_be_a_task_of_a_group(backend):
    app = App(Label("Home"))

    async def main():
        async with drive(app) as ui, anyio.create_task_group() as tasks:
            tasks.start_soon(app.alert, "Hot")
            await ui.settle()
            assert "Hot" in ui.text()
            await ui.press("ok")

    anyio.run(main, backend=backend)

"""Opens a dialog for a test."""

import contextlib

from monogfx import App
from monogfx.widgets import Action, Menu
from tests.widgets.menu_bench import shown


@contextlib.asynccontextmanager
async def asked(question, *, glass=None, errors=0, **options):
    """A driver with a dialog open, and the list that its answer goes to."""
    answers = []

    async def ask():
        answers.append(await question(app))

    app = App(Menu("Home", [Action("Ask", ask)]), home_after=60, **options)
    async with shown(app, glass=glass, errors=errors) as ui:
        await ui.press("ok")
        yield ui, answers

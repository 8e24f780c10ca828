"""What the rows of a menu file do: run, confirm, read, and say what went wrong."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from monogfx.app import App
from monogfx.app.lifetime import Lifetime
from monogfx.errors import ArgumentError
from monogfx.logs import get_logger
from monogfx.menufile.commands import Command, CommandError, Runner, Values
from monogfx.menufile.rows import ValueRow
from monogfx.menufile.templates import fill
from monogfx.widgets import Screen, TextView
from monogfx.widgets.style.language import Language

log = get_logger()


@dataclass
class Performer:
    """Runs the commands of one item. `where` names it in the log."""

    app: Callable[[], App]
    runner: Runner
    values: Values
    label: str
    where: str
    _last_trouble: str = field(default="", init=False)

    @property
    def language(self) -> Language:
        return Lifetime.of(self.app()).preferences.language

    async def act(self, command: Command, question: str, output: bool) -> None:
        """An action: its output gets a screen, or else a toast says that it is done."""
        text = await self.perform(command, question)
        if text is not None and output:
            view = TextView(text.rstrip() or self.language.word("No output"))
            self.app().push(Screen(view, title=self.label))
        elif text is not None:
            self.app().toast(self.language.word("Done"))

    async def perform(self, command: Command, question: str = "") -> str | None:
        """The command's output, or None if the user declined or has been told that it failed."""
        question = fill(question, lambda name: self.values[name.lower()].text())
        if question and not await self.app().confirm(question):
            return None
        try:
            return await command.run(self.runner, self.values)
        except CommandError as error:
            log.warning("%s: %s", self.where, error)
            # Not awaited, so that a row is back at its old value while this shows.
            self.app().start(self._alert, error.in_language(self.language))
            return None

    async def _alert(self, text: str) -> None:
        await self.app().alert(text, title=self.label)

    async def read(self, command: Command, parse: Callable[[str], object]) -> object:
        """The parsed output, or None. Trouble that repeats is logged once."""
        try:
            value = parse(await command.read(self.runner, self.values))
        except (CommandError, ArgumentError) as error:
            if str(error) != self._last_trouble:
                log.warning("%s: %s", self.where, error)
            self._last_trouble = str(error)
            return None
        self._last_trouble = ""
        return value


class Binding:
    """Keeps a row and the machine in step: it shows no value that its command has refused.

    `accepted` is a second widget like the row's, which is never shown. It holds the last value that
    the command took. It is the one that is saved, so a value that is still on trial never is.
    """

    def __init__(self, performer: Performer, row: ValueRow, accepted: Any) -> None:
        self._performer = performer
        self._row = row
        self.accepted = accepted
        self._commits = 0
        self._committing = False

    def guard(self, command: Command, question: str) -> None:
        """Run this command at each commit."""
        self._row.widget.on_change = partial(self._commit, command, question)

    def show_accepted(self) -> None:
        """Give the row the last value that was accepted or restored."""
        self._row.widget.value = self.accepted.value

    async def _commit(self, command: Command, question: str, value: object) -> None:
        self._commits += 1
        self._committing = True
        try:
            if await self._performer.perform(command, question) is None:
                return
            self.accepted.value = self._row.widget.value
        finally:
            self._committing = False
            self.show_accepted()
        if (settings := Lifetime.of(self._performer.app()).running.settings) is not None:
            settings.save_soon()

    async def read(self, command: Command) -> None:
        """Give the row the value that a command prints."""
        commits = self._commits

        def take(output: str) -> None:
            value = self._row.parse(output)
            # A reading that overlaps a commit may be from before it.
            if commits == self._commits:
                self.accepted.value = value
                self.show_accepted()

        if not self._committing:
            await self._performer.read(command, take)

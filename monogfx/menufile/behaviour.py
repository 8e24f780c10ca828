"""What the rows of a menu file do: run, confirm, read, and say what went wrong."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from monogfx.app import App
from monogfx.errors import ArgumentError, printable
from monogfx.menufile.commands import Command, CommandError, Runner, Values
from monogfx.menufile.rows import ValueRow
from monogfx.menufile.templates import fill
from monogfx.widgets import Screen, TextView

log = logging.getLogger("monogfx")


@dataclass
class Performer:
    """Runs the commands of one item. `where` names it in the log."""

    app: Callable[[], App]
    runner: Runner
    values: Values
    label: str
    where: str
    _last_trouble: str = field(default="", init=False)

    async def act(self, command: Command, question: str, output: bool) -> None:
        """An action: its output gets a screen, or else a toast says that it is done."""
        text = await self.perform(command, question)
        if text is not None and output:
            view = TextView(text.rstrip() or "No output")
            self.app().push(Screen(view, title=self.label))
        elif text is not None:
            self.app().toast("Done")

    async def perform(self, command: Command, question: str = "") -> str | None:
        """The command's output, or None if the user declined or has been told that it failed."""
        question = fill(question, lambda name: self.values[name.lower()].text())
        if question and not await self.app().confirm(question):
            return None
        try:
            return await command.run(self.runner, self.values)
        except CommandError as error:
            log.warning("%s", printable(f"{self.where}: {error}"))
            # Not awaited, so that a row is back at its old value while this shows.
            self.app().start(self._alert, str(error))
            return None

    async def _alert(self, text: str) -> None:
        await self.app().alert(text, title=self.label)

    async def read(self, command: Command, parse: Callable[[str], object]) -> object:
        """The parsed output, or None. Trouble that repeats is logged once."""
        try:
            value = parse(await command.read(self.runner, self.values))
        except (CommandError, ArgumentError) as error:
            if str(error) != self._last_trouble:
                log.warning("%s", printable(f"{self.where}: {error}"))
            self._last_trouble = str(error)
            return None
        self._last_trouble = ""
        return value


class Binding:
    """Keeps a row and the machine in step: it shows no value that its command has refused."""

    def __init__(self, performer: Performer, row: ValueRow) -> None:
        self._performer = performer
        self._row = row
        self._accepted: object = None
        self._commits = 0
        self._committing = False

    def guard(self, command: Command, question: str) -> None:
        """Run this command at each commit, and save only what it has taken."""
        self._row.widget.on_change = partial(self._commit, command, question)
        self._row.widget._saves_on_commit = False

    def accept(self) -> None:
        """Take the row's value as the one to go back to."""
        self._accepted = self._row.widget.value

    async def _commit(self, command: Command, question: str, value: object) -> None:
        widget = self._row.widget
        self._commits += 1
        self._committing = True
        try:
            if await self._performer.perform(command, question) is not None:
                self.accept()
        finally:
            self._committing = False
            widget.value = self._accepted
        self._performer.app()._stage.save(widget)

    async def read(self, command: Command) -> None:
        """Give the row the value that a command prints."""
        widget, commits = self._row.widget, self._commits
        # A reading that overlaps a commit may be from before it.
        if self._committing:
            return
        value = await self._performer.read(command, lambda o: widget._checked(self._row.parse(o)))
        if value is not None and commits == self._commits:
            widget.value = value
            self.accept()

"""A menu file's commands: checked when they are read, filled in when they run."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from subprocess import CompletedProcess
from typing import NamedTuple

import anyio

from monogfx.errors import suggest
from monogfx.files import repair_lines
from monogfx.fonts.escapes import without_codes
from monogfx.logs import get_logger
from monogfx.menufile.templates import fill, find_code, names_in
from monogfx.tables import TomlTable
from monogfx.widgets.style.language import Language

Runner = Callable[[list[str], str], Awaitable[CompletedProcess[str]]]

_TIMEOUT = 10.0


class CommandError(Exception):
    """A command did not do its work. The message is for the glass and the log."""

    def in_language(self, language: Language) -> str:
        """The message for the glass."""
        return str(self)


class _WordedError(CommandError):
    """A message of ours, which has translations. `english` may say more than they do."""

    def __init__(self, word: str, *values: object, english: str = "") -> None:
        super().__init__(english or word.format(*values))
        self._word, self._values, self._english = word, values, english

    def in_language(self, language: Language) -> str:
        text = language.word(self._word, *self._values)
        return self._english if self._english and text == self._word.format(*self._values) else text


class Value(NamedTuple):
    """What a placeholder stands for. `typed` is text from the on-screen keyboard."""

    text: Callable[[], str]
    typed: bool
    secret: bool = False


Values = Mapping[str, Value]


@dataclass
class Command:
    """An argument list and its input, both with placeholders."""

    arguments: list[str]
    stdin: str
    timeout: float
    _warned: bool = field(default=False, init=False)

    async def run(self, runner: Runner, values: Values) -> str:
        """Its output, if it succeeds."""
        result = await self._run(runner, values)
        if result.returncode:
            raise self._failure(result, values)
        return result.stdout

    async def read(self, runner: Runner, values: Values) -> str:
        """Its output, whatever its status: `systemctl is-active` answers "inactive" with 3."""
        result = await self._run(runner, values)
        if result.returncode and not result.stdout.strip():
            raise self._failure(result, values)
        return result.stdout

    async def _run(self, runner: Runner, values: Values) -> CompletedProcess[str]:
        def text(name: str) -> str:
            return values[name.lower()].text()

        arguments = [fill(argument, text) for argument in self.arguments]
        for template, argument in zip(self.arguments, arguments, strict=True):
            if template == "--":
                break
            typed = any(values[name.lower()].typed for name in names_in(template))
            if typed and argument.startswith("-") and not template.startswith("-"):
                raise _WordedError('Text that starts with "-" would be taken for an option')
        program = self.arguments[0]
        with anyio.move_on_after(self.timeout):
            try:
                return self._repaired(await runner(arguments, fill(self.stdin, text)))
            except FileNotFoundError:
                raise _WordedError("{}: no such command", program) from None
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", None) or "a value cannot be an argument"
                english = f"{program}: {cause}"
                raise _WordedError("{} cannot be started", program, english=english) from None
        raise _WordedError("{} timed out after {} s", program, f"{self.timeout:g}")

    def _repaired(self, result: CompletedProcess[str]) -> CompletedProcess[str]:
        """The result with output that is not UTF-8 read as Windows-1252. It warns only once."""
        given = [result.stdout or "", result.stderr or ""]
        texts = [repair_lines(text) for text in given]
        if texts != given and not self._warned:
            self._warned = True
            get_logger().warning(
                "%s: the output is not UTF-8 text, so it is read as Windows-1252", self.arguments[0]
            )
        return CompletedProcess(result.args, result.returncode, texts[0].lstrip("\ufeff"), texts[1])

    def _failure(self, result: CompletedProcess[str], values: Values) -> CommandError:
        said = without_codes(result.stderr or "")
        # Programs quote what they refuse, and this text reaches the glass and the log.
        secrets = {value.text() for value in values.values() if value.secret} - {""}
        for secret in sorted(secrets, key=len, reverse=True):
            said = said.replace(secret, "••••")
        if lines := said.strip().splitlines():
            return CommandError(lines[-1][:500])
        word = "{} failed with status {}" if result.returncode > 0 else "{} was ended by signal {}"
        return _WordedError(word, self.arguments[0], abs(result.returncode))


def read_command(table: TomlTable, key: str, stdin: str = "") -> Command:
    """The command under `key`, with the table's `timeout`."""
    given = table.values.get(key)
    if isinstance(given, str):
        words = ", ".join(f'"{word}"' for word in given.split()[:4])
        raise table.error(f"{key} is a list of arguments, such as [{words}], and not one string")
    arguments = table.need(key, list)
    if not arguments or any(type(argument) not in (str, int, float) for argument in arguments):
        raise table.error(f'{key} is a list of strings, such as ["uptime", "-p"], not {given!r}')
    arguments = [str(argument) for argument in arguments]
    if not arguments[0].strip() or any("\0" in argument for argument in arguments):
        raise table.error(f"{key} needs a program first, and can hold no NUL character")
    if names := names_in(arguments[0]):
        raise table.error(f"{{{names[0]}}} cannot be the program of {key}; make it an argument")
    if code := find_code(arguments, stdin):
        raise table.error(
            f"{code[0]} would run {{{code[1]}}} as code; pass it as an argument of its own, as in "
            f"""["sh", "-c", 'echo "$1"', "sh", "{{{code[1]}}}"]"""
        )
    return Command(arguments, stdin, seconds(table, "timeout") or _TIMEOUT)


def seconds(table: TomlTable, key: str) -> float | None:
    """An optional length of time."""
    found = table.get(key, float, None)
    if found is not None and found <= 0:
        raise table.error(f"{key} is a number of seconds above 0, not {found:g}")
    return found


def check_names(table: TomlTable, templates: list[str], values: Values) -> None:
    """Refuse a placeholder that stands for nothing."""
    for name in (name for template in templates for name in names_in(template)):
        if name.lower() not in values:
            cure = suggest(name, values) if values else "give a row that `name`"
            raise table.error(
                f"{{{name}}} names no value; {cure} (to keep the braces, write {{{{{name}}}}})"
            )

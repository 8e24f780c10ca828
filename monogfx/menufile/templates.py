"""Commands with `{placeholders}`, which take a value as data and never as code."""

import re
from collections.abc import Callable, Sequence

_PLACEHOLDER = re.compile(r"\{\{(\w+)\}\}|(?<!\$)\{([^\W\d]\w*)\}")

# These run their first argument, or the one after a flag such as -c, and pass on the rest as data.
_INTERPRETERS = re.compile(
    r"(a|ba|c|da|fi|k|mk|rba|tc|z)?sh|[gmn]?awk|sed|node(js)?|(python|pypy|perl|ruby|php|lua)[\d.]*"
)
_CODE_FLAG = re.compile(r"-[A-Za-z]*[ceEr]|--(command|eval|expression|source)")
_VALUED_FLAG = re.compile(r"[-+][a-z]*o|-[FOvWX]|--(init-file|rcfile)")
# These join their arguments into one line for a shell.
_JOINERS = frozenset(
    {"cmd", "parallel", "powershell", "pwsh", "runuser", "screen", "ssh", "su", "tmux", "watch"}
)
# These do so only with one of their flags.
_JOINING_FLAGS = {
    "env": re.compile(r"-[iv]*S.*|--split-string.*", re.DOTALL),
    "flock": re.compile(r"-c|--command"),
    "script": re.compile(r"-[a-z]*c.*|--command.*", re.DOTALL),
    "sudo": re.compile(r"-[A-Za-z]*[is][A-Za-z]*|--login|--shell"),
}


def names_in(template: str) -> list[str]:
    """The placeholders' names. `{{name}}` and a shell's `${name}` are none."""
    return [match[2] for match in _PLACEHOLDER.finditer(template) if match[2]]


def fill(template: str, value_of: Callable[[str], str]) -> str:
    """Replace the placeholders in one pass, so that braces in a value stay as they are."""
    return _PLACEHOLDER.sub(lambda m: value_of(m[2]) if m[2] else f"{{{m[1]}}}", template)


def find_code(arguments: Sequence[str], stdin: str) -> tuple[str, str] | None:
    """A program that would run a placeholder as code, and that placeholder's name, if any."""
    shell_name = None
    # Any argument may be a program, as behind sudo, env or timeout.
    for place, argument in enumerate(arguments):
        program = re.split(r"[/\\]", argument)[-1].lower().removesuffix(".exe")
        rest, flag = arguments[place + 1 :], _JOINING_FLAGS.get(program)
        code: Sequence[str] = ()
        if program in _JOINERS or (flag and any(map(flag.fullmatch, rest))):
            code = rest
        elif _INTERPRETERS.fullmatch(program) and place != shell_name:
            length = _code_length(program, rest)
            code = rest[:length] if length else [*rest, stdin]
            if program.endswith("sh") and any(map(_CODE_FLAG.fullmatch, code)):
                # The word after a shell's code is its $0, and often "sh".
                shell_name = place + length + 1
        if names := [name for part in code for name in names_in(part)]:
            return program, names[0]
    return None


def _code_length(program: str, rest: Sequence[str]) -> int:
    """How many arguments it takes to get past an interpreter's code; 0 if that is its input."""
    length = 0
    for place, argument in enumerate(rest):
        before = rest[place - 1] if place else ""
        if argument in ("-", "-s") and not length:
            break
        if argument.startswith(("-", "+")) or _VALUED_FLAG.fullmatch(before):
            continue
        flagged = _CODE_FLAG.fullmatch(before)
        if length and not flagged:
            break
        length = place + 1
        # Only sed takes more code after some that had no flag.
        if not flagged and program != "sed":
            break
    return length

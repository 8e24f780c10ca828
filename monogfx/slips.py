"""Names the typing slip behind a TOML error, where the parser only says "invalid value"."""

import re

from monogfx.files import STRING_OR_COMMENT

CURLY_QUOTES = "“”„‟‘’‚‛«»‹›″′´`"

_VALUE_START = r"(?:^|[=\[,])\s*"
# Each pattern is tried on a line whose strings are emptied and whose comment is gone.
_SLIPS = (
    (r"^\s*```", "has the ``` that marks code in Markdown; remove such lines"),
    (f"[{CURLY_QUOTES}]", 'has curly quotes; type straight ones, as in "text"'),
    (r"""(?<!")"(?!")|'""", "has a missing quote; put one at each end of the text"),
    (r"=\s*[-+]?(?:\d+(?:\.\d{3})*)?,\d+\s*(?:$|[,}])", "has a decimal comma; write 0.5, not 0,5"),
    (
        r"=\s*[-+]?(?:\.\d+|\d+\.)\s*(?:$|[,}])",
        "has a decimal point with no digit on one side; write 0.5 or 5.0",
    ),
    (r"^\s*(?:;|//)|\s//(?:\s|$)", "has a comment that starts with ; or //; start it with #"),
    (r'""\s+""', "has two texts with nothing between them; put a comma there"),
    (
        r'""\s*\w[^=,]*""',
        "has a missing quote, or quotes inside quotes; put such text in 'single quotes'",
    ),
    (r",\s*\}", "has a comma before the }; remove it"),
    (r"\{[^{}\[]*$", "has a { with no }; keep all of { ... } on one line"),
    (_VALUE_START + r"[−–—]\d", "has a dash for a minus sign; type - instead"),
    (
        r"=\s*(?!true|false)(?i:true|false)\s*(?:$|[,}])",
        "has a capital letter in true or false; write them in lower case",
    ),
    (r"^\s*[\w-]+\s*:", "has a colon after the key; write key = value"),
    (r"=\s*$", "has no value after the = sign; add one, or remove the line"),
    (
        r"=\s*[-+]?0\d+(?:\.\d+)?\s*$",
        "has a number that starts with 0; remove the 0, or put quotes around it if it is text",
    ),
)
_VALUE = re.compile(
    r"true|false|[-+]?(?:inf|nan|\d[\d_]*(?:\.[\d_]+)?(?:[eE][-+]?\d+)?)|0[xob]\w+"
    r"|\d{4}-\d\d-\d\d.*|\d\d:\d\d:\d\d.*|"
)


def name_slip(text: str, error: str) -> str | None:
    """The line, cause and cure for tomllib's `error` about `text`, if it is a usual slip."""
    code = STRING_OR_COMMENT.sub(_emptied, text).split("\n")
    place = re.search(r"at line (\d+)", error)
    number = int(place[1]) if place else len(text.rstrip().split("\n"))
    # The parser may run far past a missing quote before it notices.
    unclosed = (n for n, line in enumerate(code[:number], 1) if line.count('"') % 2)
    number = next(unclosed, number)
    line = code[number - 1][:500]
    if re.search("(?i)unescaped|hex value|unicode scalar", error) and line.count('"') % 2 == 0:
        return f"line {number} has a backslash in double quotes; put that text in 'single quotes'"
    if error.startswith(("Cannot overwrite", "Duplicate")):
        return f"line {number} sets a key that is already set; remove one of the two"
    if re.search(r"=\s*$", line) and re.search(r"=\s*#\w", text.split("\n")[number - 1]):
        return f'line {number} has text with missing quotes; write it as "#..."'
    if slip := _slip_in_code(line):
        return f"line {number} {slip}"
    if error.startswith(("Invalid value", "Expected newline", "Unclosed")) and _has_bare_text(line):
        return f'line {number} has text with missing quotes; write it as "text"'
    if error.startswith("Unclosed array") and place:
        return f"line {number} follows a missing comma or ]; add that"
    return None


def slip_in_line(line: str) -> str | None:
    """The cause and cure for a line that is not TOML, as in "has curly quotes; ..."."""
    return _slip_in_code(STRING_OR_COMMENT.sub(_emptied, line)[:500])


def _slip_in_code(line: str) -> str | None:
    if unseen := next((c for c in line if not (c.isprintable() or c == "\t")), None):
        return f"has the invisible character U+{ord(unseen):04X}; type the line again"
    return next((slip for pattern, slip in _SLIPS if re.search(pattern, line)), None)


def _has_bare_text(line: str) -> bool:
    values = re.sub(r'(?:^|(?<=[{,]))[\w\s."-]+=', "", line)
    parts = (part.strip() for part in re.split(r"[\[\]{},]", values))
    return not line.lstrip().startswith("[") and any(
        '"' not in part and not _VALUE.fullmatch(part) for part in parts
    )


def _emptied(match: re.Match[str]) -> str:
    """A string as `""`, one that is not closed as `"`, and a comment as nothing."""
    token = match[0]
    if match["open"]:
        return ' " ' + "".join(c for c in token.rstrip()[-1:] if c in CURLY_QUOTES)
    return "" if match["comment"] else ' "" ' + "\n" * token.count("\n")

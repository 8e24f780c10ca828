"""From a command's output to a row's value."""

import re
from decimal import Decimal

from monogfx.fonts.escapes import without_codes
from monogfx.menufile.commands import CommandError
from monogfx.menufile.numbers import first_number
from monogfx.tables import TomlTable

_LONGEST = 4096


class Reading:
    """An item's `pattern`, `scale` and `decimal`. The argument `decimal` is the file's default."""

    def __init__(self, table: TomlTable, decimal: str | None) -> None:
        try:
            self._pattern = re.compile(table.get("pattern", str, r"\S.*"), re.MULTILINE)
        except (re.error, OverflowError, RecursionError) as cause:
            raise table.error(f"pattern is not a regular expression: {cause}") from None
        self._optional = "pattern" not in table
        self._scale = Decimal(str(table.get("scale", float, 1)))
        self._decimal = decimal_sign(table) or decimal

    def text(self, output: str) -> str:
        """The pattern's first group or else its match; without one, the first line."""
        match = self._pattern.search(without_codes(output))
        if match is None and not self._optional:
            raise CommandError("the output does not match the pattern")
        return (match[bool(match.re.groups)] or "").strip()[:_LONGEST] if match else ""

    def number(self, output: str) -> Decimal:
        """The first number in `text`, scaled."""
        return first_number(self.text(output), self._decimal) * self._scale


def decimal_sign(table: TomlTable) -> str | None:
    """The table's `decimal` key, if it has one."""
    sign = table.get("decimal", str, None)
    if sign not in (None, ".", ","):
        raise table.error(f'decimal is the sign that the command prints, "." or ",", not {sign!r}')
    return sign

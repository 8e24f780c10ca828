"""From a command's output to a row's value."""

import re
from decimal import Decimal

from monogfx.menufile.commands import CommandError
from monogfx.tables import Table
from monogfx.widgets.lettering import without_codes

_LONGEST = 4096
_NUMBER = re.compile(r"[-+]?(\d{1,30}(\.\d{1,30})?|\.\d{1,30})([eE][-+]?\d{1,2}(?!\d))?")


class Reading:
    """An item's `pattern` and `scale`."""

    def __init__(self, table: Table) -> None:
        try:
            self._pattern = re.compile(table.get("pattern", str, r"\S.*"), re.MULTILINE)
        except (re.error, OverflowError, RecursionError) as cause:
            raise table.error(f"pattern is no regular expression: {cause}") from None
        self._optional = "pattern" not in table
        self._scale = Decimal(str(table.get("scale", float, 1)))

    def text(self, output: str) -> str:
        """The pattern's first group or else its match; without one, the first line."""
        match = self._pattern.search(without_codes(output))
        if match is None and not self._optional:
            raise CommandError("the output does not match the pattern")
        return (match[bool(match.re.groups)] or "").strip()[:_LONGEST] if match else ""

    def number(self, output: str) -> Decimal:
        """The first number in `text`, scaled."""
        text = self.text(output)
        if (match := _NUMBER.search(text)) is None:
            raise CommandError(f"there is no number in {text!r:.60}")
        return Decimal(match[0]) * self._scale

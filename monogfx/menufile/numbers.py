"""Finds the first number in a command's output, however the command's locale writes it."""

import re
from decimal import Decimal

from monogfx.menufile.commands import CommandError

# No-break and thin spaces and apostrophes are never anything but thousands marks.
_MARKS = "\u00a0\u2009\u202f'’"
_NUMBER = re.compile(
    r"(?P<sign>[-+−]|(?<!\w)–)?"
    r"(?:0[xX](?P<hex>[0-9a-fA-F]+)"
    rf"|(?P<digits>(?:\d+(?:[{_MARKS}]\d{{3}}(?!\d))*|(?=\.\d))(?:[.,]\d+)*)"
    r"(?P<exponent>[eE][-+−]?\d{1,2}(?!\d))?)"
)
# Plain spaces usually separate columns, so they only count where a decimal comma is in use.
_SPACED = re.compile(r"[1-9]\d{0,2}(?: \d{3})+(?P<fraction>,\d+)?(?![.,]?\d)")
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|[1-9]\d?(?:,\d\d)+,\d{3}\.\d+"),
    ",": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?"),
}


def first_number(text: str, decimal: str | None = None) -> Decimal:
    """The first number in `text`. `decimal` is the decimal sign, "." or ",", if it is known.

    Raises `CommandError` if there is no number, or if it can be read in two ways.
    """
    match = _NUMBER.search(text)
    if match is None:
        raise CommandError(f"there is no number in {text!r:.60}")
    sign = "" if match["sign"] in (None, "+") else "-"
    if match["hex"]:
        return Decimal(int(sign + match["hex"], 16))
    digits = re.sub(f"[{_MARKS}]", "", match["digits"])
    spaced = _SPACED.match(text, match.start("digits"))
    if spaced and (decimal == "," or (spaced["fraction"] and decimal is None)):
        return Decimal(sign + spaced[0].replace(" ", "").replace(",", "."))
    plain = _without_marks(digits, decimal)
    if plain is None:
        # A list such as 7,8,9. The exponent, if any, belongs to its last number.
        return Decimal(sign + ".".join(digits.split(",")[0].split(".")[:2]))
    return Decimal(sign + plain + (match["exponent"] or "").replace("−", "-"))


def _without_marks(digits: str, decimal: str | None) -> str | None:
    """Digits with points and commas as Python writes them, or None if they are not one number."""
    marks = re.sub(r"\d", "", digits)
    if decimal is None and marks == "," and _GROUPED["."].fullmatch(digits):
        raise CommandError(
            f"{digits} is ambiguous: its comma may be a thousands mark or a decimal comma; give "
            f'the item decimal = "." to read {digits.replace(",", "")}, '
            f'or decimal = "," to read {digits.replace(",", ".")}'
        )
    if decimal != "," and _GROUPED["."].fullmatch(digits):
        return digits.replace(",", "")
    if (decimal == "," or (decimal is None and marks != ".")) and _GROUPED[","].fullmatch(digits):
        return digits.replace(".", "").replace(",", ".")
    if marks in ("", ".") or (marks == "," and decimal != "."):
        return digits.replace(",", ".")
    return None

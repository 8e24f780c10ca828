from decimal import Decimal

import pytest

from monogfx import ConfigError
from monogfx.menufile.commands import CommandError
from monogfx.menufile.numbers import first_number
from tests.menufile.machine import Machine, running

READOUT = '[[items]]\nlabel = "Fan"\ntype = "readout"\ncommand = ["get"]\nformat = ".3f"\n'


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("21,5 °C", "21.5"),
        ("0,521", "0.521"),
        ("1234,567", "1234.567"),
        ("load average: 0,52, 0,58, 0,59", "0.52"),
        ("1,5e3", "1500"),
        ("1.234", "1.234"),
        ("-.5", "-0.5"),
        ("1,234,567 bytes", "1234567"),
        ("1,234.5", "1234.5"),
        ("12,34,567.5", "1234567.5"),
        ("1.234.567", "1234567"),
        ("1.234,5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("1\u202f234\xa0567,5", "1234567.5"),
        ("1 234,5", "1234.5"),
        ("−4,5", "-4.5"),
        ("–4", "-4"),
        ("1e−3", "0.001"),
        ("throttled=0x50000", "327680"),
        ("-0X1F", "-31"),
        ("7,8,9", "7"),
        ("0.52,0.58", "0.52"),
        ("21.5,40", "21.5"),
        ("12 345 6789", "12"),
        ("6.1.21", "6.1"),
        ("45'C", "45"),
        ("5, then 6.", "5"),
    ],
)
def test_a_number_is_read_in_any_spelling(text, number):
    assert first_number(text) == Decimal(number)


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("1,234", "1234", "1.234"),
        ("1.234", "1.234", "1234"),
        ("7,8", "7", "7.8"),
        ("1 234", "1", "1234"),
        ("7,8,9", "7", "7"),
    ],
)
def test_the_decimal_sign_settles_it(text, point, comma):
    assert (first_number(text, "."), first_number(text, ",")) == (Decimal(point), Decimal(comma))


@pytest.mark.parametrize("text", ["1,234", "-999,000 rpm"])
def test_a_comma_before_three_digits_is_not_guessed(text):
    with pytest.raises(CommandError, match="is ambiguous"):
        first_number(text)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (READOUT, "?"),
        (READOUT + 'decimal = "."', "1234.000"),
        ('decimal = ","\n' + READOUT, "1.234"),
        ('decimal = ","\n' + READOUT + 'decimal = "."', "1234.000"),
        ('[[items]]\nlabel = "Fan"\ntype = "number"\nread = ["get"]\ndecimal = "."', "1234"),
    ],
)
async def test_the_menu_file_settles_an_ambiguous_number(tmp_path, caplog, text, shown):
    async with running(tmp_path, text, Machine(get="\x1b[1m1,234\x1b[0m rpm")) as ui:
        assert ui.text() == f"Fan {shown}"
    assert ('give the item decimal = "."' in caplog.text) == (shown == "?")


async def test_another_decimal_sign_is_refused(tmp_path):
    with pytest.raises(ConfigError, match="decimal is the sign that the command prints"):
        async with running(tmp_path, READOUT + 'decimal = "comma"', Machine()):
            pass


async def test_output_that_is_not_utf_8_is_windows_1252_with_one_warning(tmp_path, caplog):
    text = READOUT.replace('format = ".3f"', "")
    async with running(tmp_path, text, Machine(get="21 \udcb0C")) as ui:
        await ui.wait(20)
        assert ui.text() == "Fan 21 °C"
    assert caplog.text.count("Windows-1252") == 1

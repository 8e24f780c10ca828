"""The page in a real browser, for chips whose RAM and glass are unlike the ST7565's."""

import pytest

from tests.viewers.web.rig import serve
from tests.viewers.web.test_page import browser, visit  # noqa: F401

pytestmark = pytest.mark.browser


@pytest.mark.parametrize(
    ("panel", "ram", "window", "register"),
    [
        ("ssd1306-72x40", "0 0 128 64", "M28 0h72v40h-72z", "Charge pump"),
        ("sh1107-64x128", "0 0 128 128", "M0 0h64v128h-64z", "Precharge"),
        ("st75256-jlx19296", "0 0 256 162", "M0 64h192v96h-192z", "Command set"),
    ],
)
def test_the_inspector_shows_each_chips_ram_and_registers(visit, panel, ram, window, register):  # noqa: F811
    with serve(panel=panel) as served:
        page = visit(served)
        page.wait_for_selector(f'.chip svg[viewBox="{ram}"]')
        page.wait_for_selector(f'.chip path.window[d="{window}"]', state="attached")
        registers = page.inner_text("#registers")
        assert register in registers
        assert ("V0" in registers) == panel.startswith("st")

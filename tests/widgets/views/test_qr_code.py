import pytest
import zxingcpp
from PIL import Image, ImageOps

from monogfx.widgets import (
    QRCode,
)
from tests.widgets.looking import glass_of, ink_box, showing

LONG = "The quick brown fox jumps over the lazy dog"


def scan(ui, *, bright):
    seen = (ui.bitmap() if bright else ui.bitmap().inverted()).to_image().convert("L")
    # In a dark bezel, so that the quiet zone is all the light that there is.
    seen = ImageOps.expand(seen, 8, 0)
    seen = seen.resize((seen.width * 4, seen.height * 4), Image.Resampling.NEAREST)
    return [code.text for code in zxingcpp.read_barcodes(seen, try_invert=False)]


@pytest.mark.parametrize("size", [(128, 64), (132, 32), (42, 64)])
@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("invert", [False, True])
async def test_a_qr_code_scans_from_the_glass(size, negative, invert):
    code = QRCode()
    async with showing(code, panel=glass_of(*size, negative=negative), invert=invert) as ui:
        for data in ("42", "https://example.org/setup", "Grüße, 世界"):
            code.data = data
            await ui.settle()
            assert scan(ui, bright=negative) == [data]


async def test_a_qr_code_takes_the_largest_modules_or_says_what_it_needs():
    code = QRCode("42")
    async with showing(code) as ui:
        assert ink_box(ui)[2:] == (42, 42)
        code.data = "x" * 300
        await ui.settle()
        assert ui.text() == "QR needs 65 px"

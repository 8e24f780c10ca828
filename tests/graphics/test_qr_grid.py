import io

import numpy as np
import pytest
import segno
from PIL import Image

from monogfx import load_image


@pytest.mark.parametrize("kind", ["png", "jpeg"])
@pytest.mark.parametrize("resampling", [Image.Resampling.NEAREST, Image.Resampling.BICUBIC])
@pytest.mark.parametrize(("version", "scale"), [(1, 2), (6, 1), (11, 1)])
def test_a_code_that_was_resized_or_compressed_gets_equal_cells(version, scale, resampling, kind):
    cells = np.array([list(row) for row in segno.make_qr("monogfx", version=version).matrix], bool)
    picture = Image.fromarray(~np.pad(cells, 4)).convert("L").resize((300, 300), resampling)
    picture.save(file := io.BytesIO(), kind)
    shown = load_image(file.getvalue(), (128, 64)).to_array()
    rows, columns = np.nonzero(shown)
    ink = shown[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    assert np.array_equal(ink, cells.repeat(scale, 0).repeat(scale, 1))

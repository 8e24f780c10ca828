import io
import struct

import pytest
from PIL import Image

from monogfx import Canvas, ImageError, load_animation, load_image
from monogfx.graphics import refusals


def saved(format, size=(8, 8)):
    file = io.BytesIO()
    Image.new("L", size).save(file, format)
    return file.getvalue()


ODD_BMP = b"BM" + struct.pack("<3I3IHH6I3I", 70, 0, 66, 40, 1, 1, 1, 32, 3, 4, 0, 0, 0, 0, 1, 2, 4)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'<?xml version="1.0"?>\n<!-- x -->\n<svg viewBox="0 0 1 1"/>', "SVG.*export it as PNG"),
        ("<svg><script>a[0] = {}</script></svg>".encode("utf-16"), "SVG"),
        (b"<!DOCTYPE html><svg/>", "web page.*download the raw file"),
        (b"%PDF-1.7", "PDF"),
        (b"\0\0\0\x18ftypheic\0\0\0\0", "HEIC"),
        (b"\0\0\0\x18ftypisom\0\0\0\0", "video"),
        (b"version https://git-lfs.example/spec/v1", "git lfs pull"),
        (ODD_BMP + bytes(4), "not supported.*BMP.*save it as PNG"),
        (saved("JPEG").replace(b"\xc0\0\x0b\x08", b"\xc0\0\x0b\x0c"), "not supported.*12-bit"),
    ],
    ids=["svg", "wide svg", "html", "pdf", "heic", "video", "lfs", "bmp", "jpeg"],
)
def test_what_is_not_read_is_named_and_not_called_damaged(content, cause):
    with pytest.raises(ImageError, match=cause) as error:
        load_image(content)
    assert "damaged" not in str(error.value)


def test_a_header_that_is_cut_short_is_damaged():
    with pytest.raises(ImageError, match="damaged or cut short"):
        load_image(saved("PNG")[:14])


def draw(content, size):
    Canvas(*size).image(content, (0, 0, *size))


@pytest.mark.parametrize("load", [load_image, load_animation, draw])
@pytest.mark.parametrize("step", ["convert", "resize"])
def test_running_out_of_memory_is_named(monkeypatch, load, step):
    def refuse(*arguments, **options):
        raise MemoryError

    content = saved("PNG")
    monkeypatch.setattr(Image.Image, step, refuse)
    with pytest.raises(ImageError, match="too large for the free memory; scale it down"):
        load(content, (3, 3))


def test_a_picture_that_cannot_fit_is_refused_unless_it_decodes_smaller(monkeypatch):
    assert refusals.free_memory() > 2**20
    monkeypatch.setattr(refusals, "free_memory", lambda: 2**20)
    with pytest.raises(ImageError, match="too large for the free memory"):
        load_image(saved("PNG", (2100, 2100)), (8, 8))
    assert load_image(saved("JPEG", (2100, 2100)), (8, 8)).to_array().all()

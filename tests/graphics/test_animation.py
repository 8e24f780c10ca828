import io
import struct

import pytest
from PIL import Image, ImageDraw

from monogfx import load_animation, load_image

UNSTATED, KEEP, CLEAR, RESTORE = range(4)


def gif(*frames, background=0):
    """A GIF of 4 x 1, from (x, pixels, disposal). "." is white, "#" black and " " transparent."""
    content = b"GIF89a" + struct.pack("<HHBBx", 4, 1, 0x81, background) + b"\xff" * 3 + bytes(9)
    for x, pixels, disposal in frames:
        content += b"!\xf9\4" + struct.pack("<BHBx", disposal << 2 | (" " in pixels), 5, 2)
        # With a clear code before each pixel, every code has 3 bits.
        codes = [code for pixel in pixels for code in (4, ".# ".index(pixel))] + [5]
        data = sum(code << 3 * n for n, code in enumerate(codes)).to_bytes(4, "little")
        content += b"," + struct.pack("<4Hx", x, 0, len(pixels), 1) + b"\2\4" + data + b"\0"
    return content + b";"


def shown(content, **options):
    return [frame.bitmap.to_text() for frame in load_animation(content, **options)]


def saved(frames, format, **options):
    file = io.BytesIO()
    frames[0].save(file, format, save_all=True, append_images=frames[1:], **options)
    return file.getvalue()


@pytest.mark.parametrize(
    ("frames", "expected"),
    [
        ([(0, "#...", KEEP), (1, "# ", KEEP), (3, "#", KEEP)], ["#...", "##..", "##.#"]),
        ([(0, "#...", KEEP), (1, "# ", CLEAR), (3, "#", KEEP)], ["#...", "##..", "#..#"]),
        ([(0, ".#..", KEEP), (1, ".#", RESTORE), (3, "#", KEEP)], [".#..", "..#.", ".#.#"]),
        ([(0, "#...", RESTORE), (3, "#", KEEP)], ["#...", "...#"]),
        ([(0, "#   ", CLEAR), (1, "#", UNSTATED), (3, "#", KEEP)], ["#...", ".#..", ".#.#"]),
    ],
    ids=["keep", "clear", "restore", "restore the first", "unstated"],
)
def test_a_gif_honours_its_disposal_modes(frames, expected):
    assert shown(gif(*frames)) == expected


def test_a_gif_without_transparency_clears_to_its_background_colour():
    assert shown(gif((0, ".###", CLEAR), (1, ".", KEEP), background=1)) == [".###", "#.##"]


@pytest.mark.parametrize(("disposal", "last"), [(0, "##.#"), (1, "#..#"), (2, "#..#")])
def test_a_png_honours_its_disposal_modes(disposal, last):
    frames = [Image.new("RGBA", (4, 1)) for _ in range(3)]
    for frame, places in zip(frames, [[0], [0, 1], [3]], strict=True):
        for x in places:
            frame.putpixel((x, 0), (0, 0, 0, 255))
    content = saved(frames, "PNG", disposal=[0, disposal, 0], blend=1)
    assert shown(content) == ["#...", "##..", last]


def logo(colour, box=(4, 4, 20, 12), **outline):
    picture = Image.new("RGBA", (32, 16))
    ImageDraw.Draw(picture).rectangle(box, colour, **outline)
    return picture


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("format", ["GIF", "PNG", "WEBP"])
@pytest.mark.parametrize("colours", [["black", "silver"], ["white", "white", "black"]])
def test_an_animation_has_one_ground(format, colours, negative):
    frames = [logo(colour, (4 + n, 4, 20, 12)) for n, colour in enumerate(colours)]
    options = {"GIF": {"disposal": 2}, "WEBP": {"lossless": True}}.get(format, {})
    found = load_animation(saved(frames, format, **options), negative=negative)
    assert len(found) == len(colours)
    assert len({bitmap[0, 0] for bitmap, _ in found}) == 1
    assert any(bitmap[10, 8] != bitmap[0, 0] for bitmap, _ in found)


@pytest.mark.parametrize(("colour", "dot", "negative"), [("white", "red", 0), ("black", "gold", 1)])
def test_a_logo_that_is_mostly_the_colour_of_the_glass_stays_visible(colour, dot, negative):
    picture = logo(colour)
    ImageDraw.Draw(picture).rectangle((26, 6, 28, 8), dot)
    bitmap = load_image(picture, negative=bool(negative))
    assert (bitmap[0, 0], bitmap[10, 8]) == (True, False)


def test_an_outlined_logo_and_a_card_stay_on_clear_glass():
    card = Image.new("RGBA", (32, 16))
    ImageDraw.Draw(card).rounded_rectangle((0, 0, 31, 15), 4, "white")
    card.putpixel((4, 4), (0, 0, 0, 255))
    for picture in (logo("white", outline="black"), card):
        assert (load_image(picture)[0, 0], load_image(picture)[4, 4]) == (False, True)


def test_a_webp_is_transparent_round_its_opaque_frames():
    frames = [Image.new("RGBA", (8, 2)) for _ in range(2)]
    frames[0].paste("black", (0, 0, 2, 2))
    frames[1].paste("black", (4, 0, 6, 2))
    content = saved(frames, "WEBP", lossless=True)
    assert [art.split()[0] for art in shown(content)] == ["##......", "....##.."]

import io
import random
import struct
import subprocess
import sys
import zlib

import numpy as np
import pytest
import segno
import zxingcpp
from PIL import Image, ImageDraw

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError, ImageError
from monogfx.graphics import Canvas, load_animation, load_image

ART = Bitmap.from_text("##.. #... #..#")
GREYS = np.where(ART.to_array(), 40, 220).astype(np.uint8)
PICTURE = Image.fromarray(GREYS)
DITHERS = ["auto", "threshold", "ordered", "floyd-steinberg"]


def saved(image, format="PNG", **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def scan(bitmap, negative):
    """What a reader that knows only dark codes on a light ground finds on the glass."""
    seen = (bitmap if negative else bitmap.inverted()).scaled(4).to_image().convert("L")
    return [code.text for code in zxingcpp.read_barcodes(seen, try_invert=False)]


@pytest.mark.parametrize(
    ("mode", "format"),
    [
        *[(mode, "PNG") for mode in ("L", "LA", "P", "RGB", "RGBA")],
        *[(mode, "TIFF") for mode in ("CMYK", "I", "F", "PA")],
        *[("RGB", format) for format in ("BMP", "GIF", "PPM", "TGA", "WEBP", "JPEG")],
    ],
)
def test_every_mode_and_format_gives_the_same_picture(mode, format):
    assert load_image(saved(PICTURE.convert(mode), format), dither="threshold") == ART


@pytest.mark.parametrize("mode", ["HSV", "LAB", "RGBX", "RGBa", "La", "YCbCr"])
def test_modes_that_exist_only_in_memory_are_read(mode):
    image = PICTURE.convert({"La": "LA", "RGBa": "RGBA"}.get(mode, "RGB")).convert(mode)
    assert load_image(image, dither="threshold") == ART


@pytest.mark.parametrize("format", ["PNG", "TIFF", "PPM"])
def test_sixteen_bits_are_scaled_and_not_cut_off(format):
    deep = Image.fromarray(GREYS.astype(np.uint16) * 257)
    assert load_image(saved(deep, format), dither="threshold") == ART


def test_floats_may_run_from_0_to_1():
    assert load_image(Image.fromarray(GREYS / np.float32(255)), dither="threshold") == ART


@pytest.mark.parametrize("format", ["PNG", "JPEG", "TIFF", "WEBP"])
@pytest.mark.parametrize(
    ("orientation", "upright"),
    [(1, ART), (2, ART.mirrored()), (3, ART.rotated(180)), (6, ART.rotated(90))],
)
def test_exif_orientation_is_obeyed(format, orientation, upright):
    exif = Image.Exif()
    exif[0x0112] = orientation
    content = saved(PICTURE, format, exif=exif)
    assert load_image(content, dither="threshold") == upright
    assert load_image(Image.open(io.BytesIO(content)), dither="threshold") == upright


@pytest.mark.parametrize("dither", DITHERS)
@pytest.mark.parametrize(
    "content",
    [
        saved(Image.frombytes("LA", (3, 1), bytes([0, 255, 255, 255, 0, 0]))),
        saved(Image.frombytes("L", (3, 1), bytes([0, 255, 9])), transparency=9),
        saved(Image.frombytes("L", (3, 1), bytes([0, 255, 9])), "GIF", transparency=9),
        saved(Image.fromarray(np.array([[0, 65535, 999]], np.uint16)), transparency=999),
    ],
    ids=["alpha", "key", "palette", "16 bits"],
)
def test_what_is_transparent_leaves_the_canvas_alone(content, dither):
    canvas = Canvas(3, 2)
    canvas.line((0, 1), (2, 1))
    canvas.image(content, (0, 0, 3, 1), dither=dither)
    canvas.image(content, (0, 1, 3, 1), dither=dither)
    assert canvas.to_bitmap().to_text() == "#..\n#.#"
    assert load_image(content, dither=dither).to_text() == "#.."
    assert load_image(content, dither=dither, negative=True).to_text() == ".#."


def test_a_logo_of_the_glasss_own_colour_gets_a_ground():
    white = Image.frombytes("LA", (3, 1), bytes([0, 0, 255, 255, 0, 0]))
    assert load_image(white).to_text() == "#.#"


@pytest.mark.parametrize(
    ("fit", "art"),
    [
        ("contain", "...... ###... ###... ###... ...... ......"),
        ("cover", "###... " * 6),
        ("stretch", "###... " * 6),
        ("none", "...... ...... ..#... ...... ...... ......"),
    ],
)
def test_fit_modes(fit, art):
    image = Image.frombytes("L", (2, 1), b"\0\xff")
    assert load_image(image, (6, 6), fit=fit) == Bitmap.from_text(art)


def test_cover_crops_where_stretch_squeezes():
    image = Bitmap.from_text("..####..").inverted().to_image()
    assert load_image(image, (4, 1), fit="cover").to_text() == "####"
    assert load_image(image, (4, 1), fit="stretch").to_text() == ".##."


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("dither", ["auto", "ordered", "floyd-steinberg"])
@pytest.mark.parametrize("size", [(128, 64), (64, 128)])
def test_a_photo_keeps_its_brightness_on_either_glass(size, dither, negative):
    ramp = Image.linear_gradient("L").rotate(90).resize((size[0] * 9, size[1] * 9))
    canvas = Canvas(*size, negative=negative)
    canvas.fill()
    canvas.image(saved(ramp, "JPEG"), dither=dither)
    bright = canvas.to_bitmap().to_array() == negative
    strips = bright.reshape(size[1], 8, -1).mean(axis=(0, 2))
    assert strips == pytest.approx((np.arange(8) + 0.5) / 8, abs=0.03)


@pytest.mark.parametrize("height", [64, 40])
def test_ordered_dither_of_half_grey_is_a_checkerboard(height):
    canvas = Canvas(128, height)
    canvas.image(Image.new("L", canvas.size, 128), dither="ordered")
    assert canvas.to_bitmap() == Bitmap.from_array(np.indices((height, 128)).sum(axis=0) % 2)


def test_floyd_steinberg_is_pillows():
    photo = Image.radial_gradient("L").resize((128, 64))
    bitmap = load_image(photo, dither="floyd-steinberg", negative=True)
    assert bitmap == Bitmap.from_image(photo.convert("1"))


@pytest.mark.parametrize("mode", ["L", "LA"])
def test_a_small_shaded_object_on_a_plain_ground_keeps_its_shading(mode):
    picture = Image.new("L", (128, 64), 255)
    picture.paste(0, (0, 0, 40, 64))
    picture.paste(160, (70, 20, 94, 44))
    canvas = Canvas(128, 64)
    canvas.image(picture.convert(mode))
    assert canvas.to_bitmap().to_array()[20:44, 70:94].mean() == pytest.approx(0.37, abs=0.05)


def test_thin_strokes_do_not_vanish_when_scaled_down():
    drawing = Image.new("L", (1280, 640), 255)
    ImageDraw.Draw(drawing).ellipse((50, 50, 1230, 590), outline=0, width=3)
    assert load_image(drawing, (128, 64)).to_array().sum() > 30


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("size", [(128, 64), (42, 65), (132, 65)])
@pytest.mark.parametrize(
    "options",
    [{}, {"scale": 3}, {"scale": 10}, {"scale": 7, "light": None}, {"scale": 4, "dark": "navy"}],
    ids=str,
)
def test_a_qr_code_scans_on_either_glass(options, size, negative):
    file = io.BytesIO()
    segno.make_qr("https://example.org/monogfx").save(file, kind="png", **options)
    bitmap = load_image(file.getvalue(), size, negative=negative)
    assert scan(bitmap, negative) == ["https://example.org/monogfx"]


@pytest.mark.parametrize("negative", [False, True])
def test_a_qr_code_scans_after_resizing_and_jpeg(negative):
    file = io.BytesIO()
    segno.make_qr("monogfx").save(file, kind="png", scale=9)
    blurred = Image.open(file).convert("L").resize((400, 400))
    canvas = Canvas(128, 64, negative=negative)
    canvas.image(saved(blurred, "JPEG"))
    assert scan(canvas.to_bitmap(), negative) == ["monogfx"]


def test_a_clip_does_not_change_the_grain():
    whole, halves = Canvas(50, 70), Canvas(50, 70)
    whole.image(Image.radial_gradient("L"), (-5, 3, 60, 80))
    for half in [(0, 0, 50, 31), (0, 31, 50, 39)]:
        halves.clipped(half).image(Image.radial_gradient("L"), (-5, 3, 60, 80))
    assert halves.to_bitmap() == whole.to_bitmap()


@pytest.mark.parametrize("fit", ["contain", "cover", "stretch"])
@pytest.mark.parametrize("image", [Image.new("L", (9, 9)), ART.scaled(3, 4).to_image()])
def test_only_the_visible_part_of_a_huge_box_is_made(fit, image):
    canvas = Canvas(4, 1, negative=image.mode == "1")
    canvas.image(image, (-1e17, -1e17, 1e18, 1e18), fit=fit)
    assert canvas.to_bitmap().to_text() == "####"


@pytest.mark.parametrize("format", ["GIF", "PNG", "WEBP"])
def test_an_animation_gives_whole_frames_and_their_times(format):
    arts = [ART, ART.mirrored(), ART.flipped()]
    first, *rest = (art.inverted().to_image().convert("RGB") for art in arts)
    content = saved(first, format, save_all=True, append_images=rest, duration=[50, 10, 1200])
    assert load_animation(content) == list(zip(arts, [0.05, 0.1, 1.2], strict=True))
    assert load_image(content) == ART


def test_pages_are_not_an_animation():
    content = saved(PICTURE, "TIFF", save_all=True, append_images=[PICTURE])
    assert load_animation(content, dither="threshold") == [(ART, 0)]


def png_claiming(side):
    header = b"IHDR" + struct.pack(">II", side, side) + saved(PICTURE)[24:29]
    return (
        saved(PICTURE)[:12] + header + struct.pack(">I", zlib.crc32(header)) + saved(PICTURE)[33:]
    )


@pytest.mark.parametrize("load", [load_image, load_animation])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"", "is empty"),
        (b"some words", "is not an image"),
        (saved(Image.radial_gradient("L"))[:900], "cut short"),
        (png_claiming(12_000), "limit of 128,000,000 pixels"),
        (png_claiming(10**6), "limit of 128,000,000 pixels"),
    ],
    ids=["missing", "empty", "foreign", "truncated", "large", "enormous"],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, load, content, cause):
    if content is not None:
        (tmp_path / "logo.png").write_bytes(content)
    with pytest.raises(ImageError, match=f"logo.png: .*{cause}"):
        load(tmp_path / "logo.png")


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with open(tmp_path / "big.png", "wb") as file:
        file.truncate(2**27 + 1)
    with pytest.raises(ImageError, match=r"big\.png: .*128 MiB"):
        load_image(tmp_path / "big.png")


def test_an_animation_past_the_frame_limit_is_refused():
    gif = saved(Image.new("P", (1, 1)), "GIF")
    start = gif.index(b",\0\0\0\0")
    with pytest.raises(ImageError, match="10,001 frames"):
        load_animation(gif[:start] + gif[start:-1] * 10_001 + b";")


@pytest.mark.parametrize("format", ["PNG", "GIF", "JPEG", "BMP", "WEBP", "PPM"])
def test_damaged_files_load_or_raise_an_image_error(format):
    rng, outcomes = random.Random(1), set()
    content = saved(Image.radial_gradient("L").resize((16, 16)), format)
    for _ in range(40):
        damaged = bytearray(content[: rng.choice([len(content), rng.randrange(1, len(content))])])
        damaged[rng.randrange(len(damaged))] ^= 1 << rng.randrange(8)
        try:
            outcomes.add(load_animation(bytes(damaged), (8, 8))[0].bitmap.size)
        except ImageError as error:
            outcomes.add(str(error).count("\n"))
    assert {0} <= outcomes <= {0, (8, 8)}


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"fit": "strech"}, "did you mean 'stretch'"),
        ({"dither": "floyd"}, "did you mean 'floyd-steinberg'"),
        ({"size": (-1, 3)}, "from 0 up"),
        ({"size": 64}, "a size is"),
        ({"source": ART}, "blit"),
    ],
)
def test_a_wrong_argument_says_what_is_wanted(how, message):
    with pytest.raises(ArgumentError, match=message):
        load_image(**{"source": saved(PICTURE)} | how)


def test_drawing_does_not_load_pillow():
    script = "from monogfx.graphics import *; Canvas(9, 9).text((0, 0), 'a'); import sys"
    script += "; print('PIL' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"

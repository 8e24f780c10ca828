"""Small fonts in every format, written here from one set of pictures."""

import io
import struct
from pathlib import Path

import freetype
import numpy as np
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0

from monogfx.bitmap import Bitmap
from monogfx.fonts import load_font
from tests.shared import missing

# Cells of 6 x 8 with the baseline under the sixth row.
PICTURES = {
    " ": "...... " * 8,
    "H": "...... #...#. #...#. #####. #...#. #...#. ...... ......",
    "g": "...... ...... .####. #...#. #...#. .####. ....#. ####..",
    "0": "...... .###.. #..##. #.#.#. ##..#. .###.. ...... ......",
    "é": "...#.. ..#... .###.. #####. #..... .####. ...... ......",
}
SAMPLE = "Hg é0"


def cell(character):
    return Bitmap.from_text(PICTURES[character]).to_array()


def rows(character):
    return np.packbits(cell(character), axis=1).tobytes()


def crop(pixels):
    ys, xs = np.nonzero(pixels)
    if not len(ys):
        return ""
    return Bitmap.from_array(pixels[ys.min() : ys.max() + 1, xs.min() : xs.max() + 1]).to_text()


def ink(font, text):
    """Text art of `text`, cropped to its ink."""
    return crop(font.render(text).bitmap.to_array())


def dots(font, text):
    """The set pixels of `text`, counted from the pen and from the row under the baseline."""
    line = font.render(text)
    ys, xs = np.nonzero(line.bitmap.to_array())
    return {(int(x) + line.left, int(y) - line.top) for x, y in zip(xs, ys, strict=True)}


def freetype_dots(face, text):
    pixels, pen = set(), 0
    for character in text:
        face.load_char(character, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
        slot, raster = face.glyph, face.glyph.bitmap
        rows = np.array(raster.buffer, np.uint8).reshape(raster.rows, raster.pitch)
        for y, x in np.argwhere(np.unpackbits(rows, axis=1)).tolist():
            pixels.add((pen + slot.bitmap_left + x, y - slot.bitmap_top))
        pen += slot.advance.x // 64
    return pixels


def expected(text, pad=0):
    return crop(np.hstack([np.pad(cell(c), ((0, 0), (0, pad))) for c in text]))


def opened(folder, content, *args, **options):
    """The font that these bytes are, from a file whose name gives nothing away."""
    path = folder / "made.font"
    path.write_bytes(content)
    return load_font(path, *args, **options)


def debian(path):
    if not Path("/usr/share", path).exists():
        missing(f"/usr/share/{path} is not installed")
    return Path("/usr/share", path)


def bdf_glyph(code, art, left=0, bottom=0, advance=None):
    pixels = Bitmap.from_text(art).to_array()
    height, width = pixels.shape
    data = "".join(row.tobytes().hex().upper() + "\n" for row in np.packbits(pixels, axis=1))
    return (
        f"STARTCHAR c{code}\nENCODING {code}\nSWIDTH 500 0\n"
        f"DWIDTH {width if advance is None else advance} 0\n"
        f"BBX {width} {height} {left} {bottom}\nBITMAP\n{data}ENDCHAR\n"
    )


def bdf(glyphs=None, charset="ISO10646-1", ascent=6, descent=2):
    glyphs = glyphs or [bdf_glyph(ord(c), art, bottom=-2) for c, art in PICTURES.items()]
    registry, _, encoding = charset.rpartition("-")
    return (
        "STARTFONT 2.1\nFONT made\nSIZE 8 72 72\nFONTBOUNDINGBOX 6 8 0 -2\nSTARTPROPERTIES 4\n"
        f"FONT_ASCENT {ascent}\nFONT_DESCENT {descent}\n"
        f'CHARSET_REGISTRY "{registry}"\nCHARSET_ENCODING "{encoding}"\nENDPROPERTIES\n'
        f"CHARS {len(glyphs)}\n{''.join(glyphs)}ENDFONT\n"
    ).encode()


def gfx(name="Made", lowest=1):
    """C source as Adafruit's converter writes it; others put the `lowest` row of an H at 0."""
    bits, glyphs = b"", []
    for code in range(0x20, 0xEA):
        if chr(code) not in PICTURES:
            glyphs.append(f"  {{ 0, 0, 0, 0, 0, 0 }}, // {code:#x} {chr(code)!a}")
            continue
        pixels = Bitmap.from_text(crop(cell(chr(code)))).to_array()
        top = int(cell(chr(code)).any(axis=1).argmax())
        height, width = pixels.shape
        glyphs.append(f"  {{ {len(bits)}, {width}, {height}, 6, 0, {top - 6 + lowest} }},")
        bits += np.packbits(pixels).tobytes()
    return "\n".join(
        [
            "#include <Adafruit_GFX.h>",
            f"const uint8_t {name}Bitmaps[] PROGMEM = {{",
            "  " + ", ".join(f"0x{byte:02X}" for byte in bits) + " };",
            f"const GFXglyph {name}Glyphs[] PROGMEM = {{",
            *glyphs,
            "};",
            f"const GFXfont {name} PROGMEM = {{",
            f"  (uint8_t  *){name}Bitmaps,",
            f"  (GFXglyph *){name}Glyphs,",
            "  0x20, 0xE9, 8 };\n",
        ]
    ).encode()


def unifont_hex():
    return "".join(f"{ord(c):04X}:000000{rows(c).hex()}0000000000\n" for c in PICTURES).encode()


def psf1(table=True):
    by_code = {c.encode("cp437")[0]: c for c in PICTURES}
    glyphs = b"".join(rows(by_code.get(code, " ")) for code in range(256))
    entries = "".join(by_code.get(code, "") + "\uffff" for code in range(256))
    return bytes([0x36, 4, 2 * table, 8]) + glyphs + entries.encode("utf-16-le") * table


def psf2():
    header = b"\x72\xb5\x4a\x86" + struct.pack("<7I", 0, 32, 1, len(PICTURES), 8, 8, 6)
    # The accented letter is given only as a sequence.
    entries = (b"\xfee\xcc\x81" if c == "é" else c.encode() for c in PICTURES)
    return header + b"".join(map(rows, PICTURES)) + b"\xff".join(entries) + b"\xff"


def pcf(charset="ISO8859-1", codec="latin-1"):
    count, metric = len(PICTURES), struct.pack("<5hH", 0, 6, 6, 6, 2, 0)
    registry, _, encoding = charset.rpartition("-")
    words = ["CHARSET_REGISTRY", registry, "CHARSET_ENCODING", encoding]
    at = np.cumsum([0, *(len(word) + 1 for word in words)]).tolist()
    numbers = {c.encode(codec)[0]: n for n, c in enumerate(PICTURES)}
    tables = {
        1: struct.pack("<IIBIIBI2xI", 2, at[0], 1, at[1], at[2], 1, at[3], at[4])
        + "\0".join([*words, ""]).encode(),
        2: struct.pack("<8x3i", 6, 2, 0) + metric * 2,
        4: struct.pack("<I", count) + metric * count,
        8: struct.pack(f"<{count + 5}I", count, *range(0, 8 * count, 8), *[8 * count] * 4)
        + b"".join(map(rows, PICTURES)),
        128: struct.pack(f"<{count + 2}I", count, *range(0, 6 * count, 6), 6 * count)
        + b"".join(b"u%04X\0" % ord(c) for c in PICTURES),
        32: struct.pack("<261H", 0, 255, 0, 0, 32, *(numbers.get(n, 0xFFFF) for n in range(256))),
    }
    directory = body = b""
    leftmost_bit_first = 8
    for kind, table in tables.items():
        table = struct.pack("<I", leftmost_bit_first) + table + bytes(-len(table) % 4)
        offset = 8 + 16 * len(tables) + len(body)
        directory += struct.pack("<4I", kind, leftmost_bit_first, len(table), offset)
        body += table
    return b"\1fcp" + struct.pack("<I", len(tables)) + directory + body


def fnt(charset=0, codec="cp1252"):
    by_code = {c.encode(codec)[0]: c for c in PICTURES}
    start = 118 + 4 * 225
    table = b"".join(struct.pack("<HH", 6, start + 8 * n) for n in range(225))
    glyphs = b"".join(rows(by_code.get(code, " ")) for code in range(32, 257))
    end = start + len(glyphs)
    header = struct.pack("<HI60x7H3xHB", 0x200, end + 2, 0, 8, 72, 72, 6, 0, 0, 400, charset)
    header += struct.pack("<HHBHH4BH4Ix", 6, 8, 0, 6, 6, 32, 255, 0, 0, 224, 0, end, 0, start)
    return header + table + glyphs + b"M\0"


def outline(*, cff=False, flavor=None, square=100, em=800, shift=0, fea=None, kern=None, wide=0):
    """The pictures as squares, `shift` units off the grid and `wide` pixels further apart."""
    names = {c: f"u{ord(c):04X}" for c in PICTURES}
    advance = round((6 + wide) * square)
    builder = FontBuilder(em, isTTF=not cff)
    builder.setupGlyphOrder([".notdef", *names.values()])
    builder.setupCharacterMap({ord(c): name for c, name in names.items()})
    glyphs, metrics = {}, {}
    for character, name in [(" ", ".notdef"), *names.items()]:
        pen = T2CharStringPen(advance, None) if cff else TTGlyphPen(None)
        for y, x in np.argwhere(cell(character)).tolist():
            corners = [(x, 5 - y), (x, 6 - y), (x + 1, 6 - y), (x + 1, 5 - y)]
            first, *rest = (
                (round(a * square + shift), round(b * square + shift)) for a, b in corners
            )
            pen.moveTo(first)
            for point in rest:
                pen.lineTo(point)
            pen.closePath()
        glyphs[name] = pen.getCharString() if cff else pen.glyph()
        metrics[name] = advance, shift
    if cff:
        builder.setupCFF("Made", {}, glyphs, {})
    else:
        builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=round(6 * square), descent=-round(2 * square))
    builder.setupNameTable({"familyName": "Made", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    font = builder.font
    font.recalcTimestamp = False
    font["head"].created = font["head"].modified = 0
    if fea:
        addOpenTypeFeaturesFromString(font, fea)
    if kern:
        table = KernTable_format_0()
        table.coverage, table.kernTable = 1, kern
        font["kern"] = newTable("kern")
        font["kern"].version, font["kern"].kernTables = 0, [table]
    font.flavor = flavor
    return _saved(font)


def collection():
    fonts = TTCollection()
    fonts.fonts = [TTFont(io.BytesIO(outline(wide=n)), recalcTimestamp=False) for n in (0, 2)]
    return _saved(fonts)


def _saved(font):
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()


# Each format's maker, and how many pixels wider than the pictures its cells are.
FORMATS = {
    "bdf": (bdf, 0),
    "gfx": (gfx, 0),
    "hex": (unifont_hex, 2),
    "psf1": (psf1, 2),
    "psf2": (psf2, 0),
    "pcf": (pcf, 0),
    "fnt": (fnt, 0),
    "ttf": (outline, 0),
    "otf": (lambda: outline(cff=True), 0),
    "ttc": (collection, 0),
    "woff": (lambda: outline(flavor="woff"), 0),
    "woff2": (lambda: outline(flavor="woff2"), 0),
}

"""The only module that touches FreeType, which some platforms must install separately."""

import ctypes
import io
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.errors import FontError
from monogfx.fonts.face import Glyph
from monogfx.fonts.limits import glyph_fits
from monogfx.fonts.readers import pcf
from monogfx.fonts.readers.charsets import UNICODE, Charset, declared_charset, named_charset

try:
    import freetype as ft
except (ImportError, OSError, RuntimeError) as _cause:
    raise FontError(
        f"needs FreeType, which did not load ({_cause}); install the system's libfreetype6, "
        "or use a BDF, PSF or hex font"
    ) from _cause

# FreeType's library object and each face's glyph slot are shared, and ctypes drops the GIL.
_LOCK = threading.RLock()

_HINTING = {
    "native": ft.FT_LOAD_TARGET_MONO,
    "auto": ft.FT_LOAD_TARGET_MONO | ft.FT_LOAD_FORCE_AUTOHINT,
    "none": ft.FT_LOAD_TARGET_MONO | ft.FT_LOAD_NO_HINTING,
}
_BITS = {
    ft.FT_PIXEL_MODE_MONO: 1,
    ft.FT_PIXEL_MODE_GRAY2: 2,
    ft.FT_PIXEL_MODE_GRAY4: 4,
    ft.FT_PIXEL_MODE_GRAY: 8,
}
_CHARMAP_CODECS = {
    ft.FT_ENCODING_SJIS: "cp932",
    ft.FT_ENCODING_PRC: "gbk",
    ft.FT_ENCODING_BIG5: "cp950",
    ft.FT_ENCODING_WANSUNG: "cp949",
    ft.FT_ENCODING_JOHAB: "johab",
    ft.FT_ENCODING_APPLE_ROMAN: "mac_roman",
}
# The charset byte in the header of a Windows font.
_WINDOWS_CODECS = {
    0: "cp1252",
    1: "cp1252",
    77: "mac_roman",
    128: "cp932",
    161: "cp1253",
    162: "cp1254",
    163: "cp1258",
    177: "cp1255",
    178: "cp1256",
    186: "cp1257",
    204: "cp1251",
    222: "cp874",
    238: "cp1250",
    255: "cp437",
}
_SYMBOL_PAGE = 0xF000


class _WindowsHeader(ctypes.Structure):
    """FT_WinFNT_HeaderRec as far as the charset, with room for the rest."""

    _fields_ = (
        ("version", ctypes.c_ushort),
        ("file_size", ctypes.c_ulong),
        ("copyright", ctypes.c_ubyte * 60),
        ("metrics", ctypes.c_ushort * 7),
        ("styles", ctypes.c_ubyte * 3),
        ("weight", ctypes.c_ushort),
        ("charset", ctypes.c_ubyte),
        ("rest", ctypes.c_ulong * 64),
    )


class FreeTypeFile:
    """One font of a file, opened by FreeType. Glyphs are given by their number."""

    def __init__(self, content: bytes, index: int) -> None:
        self._face: Any = None
        with _LOCK:
            try:
                self._face = face = ft.Face(io.BytesIO(content), index)
            except ft.FT_Exception as error:
                raise _refusal(error) from None
        self.fonts: int = face.num_faces
        self.glyphs: int = face.num_glyphs
        self.scalable: bool = face.is_scalable
        self.is_sfnt: bool = face.is_sfnt
        self.em: int = face.units_per_EM
        self.strikes: list[int] = [
            round(strike.y_ppem / 64) if face.is_sfnt else strike.height
            for strike in face.available_sizes
        ]
        self._symbols = False
        self._content = content

    def __del__(self) -> None:
        with _LOCK:
            self._face = None

    def choose_charset(self, wanted: Charset | None) -> Charset:
        """Select a character map. FreeType selects none by itself unless there is a Unicode one."""
        face = self._face
        with _LOCK:
            if face._FT_Face.contents.charmap:
                self._symbols = face.charmap.encoding == ft.FT_ENCODING_MS_SYMBOL
                return wanted or UNICODE
            if not face.charmaps:
                raise FontError("has no character map, so its glyphs cannot be found by text")
            symbols = [m for m in face.charmaps if m.encoding == ft.FT_ENCODING_MS_SYMBOL]
            charmap = (symbols or face.charmaps)[0]
            self._symbols = bool(symbols)
            if ft.FT_Set_Charmap(face._FT_Face, charmap._FT_Charmap):
                raise FontError("its character map is damaged; fetch the file again")
            return wanted or self._declared_charset(charmap.encoding)

    def set_size(self, size: float, shift: tuple[float, float] = (0, 0)) -> tuple[int, int]:
        """Scale outlines, moved by `shift` pixels, or take a strike. Gives ascent and descent."""
        with _LOCK:
            try:
                if self.scalable:
                    self._face.set_char_size(0, round(size * 64), 72, 72)
                    identity = ft.Matrix(0x10000, 0, 0, 0x10000)
                    self._face.set_transform(identity, ft.Vector(*(round(n * 64) for n in shift)))
                else:
                    self._face.select_size(self.strikes.index(int(size)))
            except ft.FT_Exception as error:
                raise _refusal(error) from None
            metrics = self._face.size
            return -(-metrics.ascender // 64), -(-abs(metrics.descender) // 64)

    def number(self, code: int) -> int:
        """The glyph for a code of the selected character map; 0 where there is none."""
        with _LOCK:
            number: int = self._face.get_char_index(code)
            if not number and self._symbols and code < 256:
                number = self._face.get_char_index(_SYMBOL_PAGE + code)
        return number

    def codes(self) -> Iterator[int]:
        """Every code of the selected character map."""
        with _LOCK:
            codes = [code for code, number in self._face.get_chars() if number]
        if self._symbols:
            codes += [code & 0xFF for code in codes if code & ~0xFF == _SYMBOL_PAGE]
        return iter(codes)

    def names(self) -> list[str]:
        """The names of the glyphs from number 1 on; none where the font has no names."""
        if self._content.startswith(pcf.MARK):
            # FreeType puts a copy of the default glyph before those of the file.
            return pcf.glyph_names(self._content)
        names = []
        buffer = ctypes.create_string_buffer(256)
        with _LOCK:
            for number in range(1, self.glyphs * self._face.has_glyph_names):
                failed = ft.FT_Get_Glyph_Name(self._face._FT_Face, number, buffer, len(buffer))
                names.append("" if failed else buffer.value.decode("latin-1"))
        return names

    def is_angular(self, number: int) -> bool:
        """Whether a glyph's outline has no curves."""
        with _LOCK:
            try:
                self._face.load_glyph(number, ft.FT_LOAD_NO_SCALE)
            except ft.FT_Exception:
                return False
            return all(tag & 1 for tag in self._face.glyph.outline.tags)

    def draw(self, number: int, hinting: str) -> Glyph | None:
        """A glyph's pixels, or None where it is damaged or past the limit."""
        with _LOCK:
            # Faulty hinting programs are common, and leave the outline itself usable.
            for flags in (_HINTING[hinting], _HINTING["auto"], _HINTING["none"]):
                try:
                    return self._draw(number, flags)
                except ft.FT_Exception:
                    continue
        return None

    def _draw(self, number: int, flags: int) -> Glyph | None:
        self._face.load_glyph(number, flags)
        slot = self._face.glyph
        advance = max((slot.advance.x + 32) // 64, 0)
        if not glyph_fits(slot.metrics.width // 64, slot.metrics.height // 64, advance):
            return None
        slot.render(ft.FT_RENDER_MODE_MONO)
        raster = slot.bitmap._FT_Bitmap
        left, top = slot.bitmap_left, slot.bitmap_top
        if not (raster.rows and raster.width):
            return Glyph(Bitmap(0, 0), 0, 0, advance)
        bits = _BITS.get(raster.pixel_mode)
        if bits is None or raster.pitch <= 0 or not glyph_fits(left, top):
            return None
        data = ctypes.string_at(raster.buffer, raster.rows * raster.pitch)
        rows = np.unpackbits(np.frombuffer(data, np.uint8).reshape(raster.rows, -1), axis=1)
        # Of a grey pixel, the highest bit says whether it is more than half covered.
        return Glyph(Bitmap.from_array(rows[:, : raster.width * bits : bits]), left, top, advance)

    def _declared_charset(self, encoding: int) -> Charset:
        handle = self._face._FT_Face
        header = _WindowsHeader()
        if not ft.FT_Get_WinFNT_Header(handle, ctypes.byref(header)):
            return named_charset(_WINDOWS_CODECS.get(header.charset, "unicode"))
        registry, variant = ctypes.c_char_p(), ctypes.c_char_p()
        ft.FT_Get_BDF_Charset_ID(handle, ctypes.byref(variant), ctypes.byref(registry))
        if registry.value and not self.is_sfnt:
            return declared_charset(
                (registry.value + b"-" + (variant.value or b"")).decode("latin-1")
            )
        return named_charset(_CHARMAP_CODECS.get(encoding, "unicode"))


def _refusal(error: Exception) -> FontError:
    cause = str(error).partition("(")[2].rstrip(")") or "unknown error"
    return FontError(f"is truncated, damaged or not a font (FreeType: {cause}); fetch it again")

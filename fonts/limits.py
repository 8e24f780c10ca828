"""How large a font and a line of text may be. Each limit lies well above real files."""

MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_SIZE = 512
MAX_GLYPH = 2048
MAX_LINE_WIDTH = 65_536
MAX_LINE_CHARACTERS = 16_384
MAX_MARKS = 8


def glyph_fits(*measures: int) -> bool:
    """Whether a glyph's sizes, offsets and advance are all within `MAX_GLYPH` pixels."""
    return all(-MAX_GLYPH <= measure <= MAX_GLYPH for measure in measures)

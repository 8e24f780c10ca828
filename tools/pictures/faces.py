"""The pictures of docs/fonts.md: each built-in face, and the icons."""

from PIL import Image

from monogfx import Canvas, Font, icon, load_font
from monogfx.fonts import icon_names
from monogfx.fonts.builtin import FACE_NAMES

_WIDTH, _SCALE, _MARGIN = 420, 2, 4
_PAPER, _INK = "#ffffff", "#26282c"
_SAMPLE = (
    "The quick brown fox jumps over the lazy dog. 0123456789 −21.5 °C\n"
    "„Größe“ « été » ¿Año? Łódź Ρυθμίσεις Настройки Ґанок ← → ✓"
)
_READING = "0123456789 −1.5 +2,0 3:4/5 % °C"
_ICON_COLUMNS, _ICON_PITCH = 4, 18


def face_pictures() -> dict[str, Image.Image]:
    """Each picture, by its path under docs/."""
    canvases = {name: _specimen(_samples(name)) for name in FACE_NAMES} | {"icons": _icons()}
    return {f"images/fonts/{name}.png": _printed(canvas) for name, canvas in canvases.items()}


def _samples(name: str) -> list[tuple[Font, str]]:
    if name == "numerals":
        return [(load_font(name, size), _READING) for size in (20, 36)] + [
            (load_font(name, 60), "−21.5 °C")
        ]
    sizes = (16, 22) if name.startswith("sans") else (None,)
    return [(load_font(name, size), _SAMPLE) for size in sizes]


def _specimen(samples: list[tuple[Font, str]]) -> Canvas:
    room = _WIDTH - 2 * _MARGIN
    lines = [(font, line) for font, text in samples for line in font.wrap(text, room)]
    canvas = Canvas(_WIDTH, sum(font.height + 2 for font, _ in lines) + 2 * _MARGIN)
    y = _MARGIN + 1
    for font, line in lines:
        canvas.text((_MARGIN, y), line, font=font)
        y += font.height + 2
    return canvas


def _icons() -> Canvas:
    names = icon_names()
    rows = -(-len(names) // _ICON_COLUMNS)
    column_width = _WIDTH // _ICON_COLUMNS + 14
    canvas = Canvas(column_width * _ICON_COLUMNS, rows * _ICON_PITCH + 2 * _MARGIN)
    for number, name in enumerate(names):
        column, row = divmod(number, rows)
        x, y = _MARGIN + column * column_width, _MARGIN + 2 + row * _ICON_PITCH
        canvas.blit((x, y), icon(name, size=14))
        canvas.blit((x + 26, y + 4), icon(name))
        canvas.text((x + 42, y + 11), name, anchor="baseline-left")
    return canvas


def _printed(canvas: Canvas) -> Image.Image:
    ink = canvas.to_bitmap().scaled(_SCALE).to_image()
    picture = Image.new("RGB", ink.size, _PAPER)
    picture.paste(_INK, mask=ink)
    return picture

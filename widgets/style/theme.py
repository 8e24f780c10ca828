"""Fonts by role, and the spacing that follows from them."""

from functools import cached_property
from typing import Literal, NamedTuple, get_args

from monogfx.errors import ArgumentError, suggest
from monogfx.fonts import Font, load_font

Density = Literal["auto", "roomy", "compact"]
Role = Literal["body", "title", "small", "mono", "large"]

# Under this width, or on glass that is small both ways, the small face takes over.
NARROW = 64
_SMALL = 72
_ROOMY_FROM = (96, 48)
_PAGE = 8
_USUAL_FONTS = {"title": "bold", "small": "tiny", "mono": "mono", "large": "large"}


class _Type(NamedTuple):
    """The type on glass from this size on. All are in pixels."""

    width: int
    height: int
    body: int
    title: int
    small: int | None
    row_height: int
    padding: int


_LARGE_GLASS = (
    _Type(240, 200, body=22, title=23, small=16, row_height=30, padding=8),
    _Type(200, 120, body=19, title=21, small=14, row_height=21, padding=6),
    _Type(160, 96, body=14, title=14, small=None, row_height=16, padding=4),
)


class Theme:
    """How widgets look: the `density`, and a font or a font's name for any role.

    With `"auto"`, the size of the glass chooses the density and each font that is left at its
    default. With `"roomy"` or `"compact"`, those fonts change only on large glass, and only if no
    `body` is given. `fallback` supplies the characters that the other fonts lack, such as CJK.
    """

    def __init__(
        self,
        density: Density = "roomy",
        *,
        body: Font | str | None = None,
        title: Font | str = "bold",
        small: Font | str = "tiny",
        mono: Font | str = "mono",
        large: Font | str = "large",
        fallback: Font | str | None = None,
    ) -> None:
        if density not in get_args(Density):
            raise ArgumentError(f"unknown theme {density!r}; choose from auto, roomy, compact")
        self.compact = density == "compact"
        self._density = density
        fonts = {"body": body, "title": title, "small": small, "mono": mono, "large": large}
        self._given = {role: f for role, f in fonts.items() if f and f != _USUAL_FONTS.get(role)}
        body = "compact" if self.compact else "regular"
        self._roles: dict[str, Font | str] = {"body": body, **_USUAL_FONTS, **self._given}
        self._fallback = fallback
        self._loaded: dict[str, Font] = {}

    def font(self, role: Role = "body") -> Font:
        """The font of a role: `body`, `title`, `small`, `mono` or `large`."""
        font = self._loaded.get(role)
        if font is None:
            if role not in self._roles:
                raise ArgumentError(f"unknown font role {role!r}; {suggest(role, self._roles)}")
            font = _as_font(self._roles[role])
            if self._fallback:
                # A file is read once for all the roles.
                self._fallback = _as_font(self._fallback)
                font = font.with_fallback(self._fallback)
            self._loaded[role] = font
        return font

    @cached_property
    def row_height(self) -> int:
        """The height of a menu row in pixels. A row with taller glyphs or a taller icon grows."""
        font = self.font().main
        if self.compact:
            return max(font.height, font.cap_height + 2)
        if font.cap_height <= 5:
            return font.cap_height + 6
        # Whole pages, so that a moved selection costs the fewest bytes.
        return -(-(font.height + 2) // _PAGE) * _PAGE

    @cached_property
    def title_height(self) -> int:
        """The height of a title bar."""
        font = self.font("title").main
        rule = 3 if underlines_titles(self) else 0
        return max(self.row_height, font.cap_height + font.descent + 1 + rule)

    @cached_property
    def padding(self) -> int:
        """The space between text and the side of its box."""
        if self.font().cap_height <= 5:
            return 1
        return 2 if self.compact else 4


def underlines_titles(theme: Theme) -> bool:
    """Whether titles get a line beneath them, because their font does not set them apart."""
    return theme._roles["title"] == theme._roles["body"]


def _as_font(font: Font | str) -> Font:
    return load_font(font) if isinstance(font, str) else font


def pick_theme(wanted: Theme | Density | None, width: int, height: int) -> Theme:
    """The theme for a display of this size. A density alone leaves the fonts to the glass."""
    large = next((t for t in _LARGE_GLASS if width >= t.width and height >= t.height), None)
    if not isinstance(wanted, Theme):
        wanted = Theme(wanted or "auto")
    elif wanted._density != "auto" and (large is None or "body" in wanted._given):
        return wanted
    density = wanted._density
    if density == "auto":
        density = "roomy" if width >= _ROOMY_FROM[0] and height >= _ROOMY_FROM[1] else "compact"
    fonts: dict[str, Font | str] = {}
    if large is not None:
        fonts = {
            "body": load_font("sans", large.body),
            "title": load_font("sans-bold", large.title),
            "small": load_font("sans", large.small) if large.small else "regular",
            # It has no smooth face, and is doubled only beside the largest type.
            "mono": load_font("mono", large.body - 4),
            "large": load_font("numerals", large.body * 5 // 4),
        }
    elif width < NARROW or (width < _SMALL and height < NARROW):
        fonts = {"body": "tiny", "title": "tiny", "large": "bold"}
    theme = Theme(density, **(fonts | wanted._given), fallback=wanted._fallback)
    if large is not None and "body" not in wanted._given:
        theme.padding = large.padding // (1 + theme.compact)
        if not theme.compact:
            # As many rows as fit, which then share the whole height.
            theme.row_height = height // (height // large.row_height)
    return theme

"""Fonts by role, and the spacing that follows from them."""

from functools import cached_property
from typing import Literal, get_args

from monogfx.errors import ArgumentError, suggest
from monogfx.fonts import Font, load_font

Density = Literal["roomy", "compact"]
Role = Literal["body", "title", "small", "mono", "large"]

# Under this width, or on glass that is small both ways, the small face takes over.
NARROW = 64
_SMALL = 72
_ROOMY_FROM = (96, 48)
_PAGE = 8


class Theme:
    """How widgets look: `"roomy"` or `"compact"`, and a font or font name for any role.

    `fallback` supplies the characters that the other fonts lack, such as CJK.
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
            raise ArgumentError(f"unknown theme {density!r}; choose from roomy, compact")
        self.compact = density == "compact"
        body = body or ("compact" if self.compact else "regular")
        self._roles = {"body": body, "title": title, "small": small, "mono": mono, "large": large}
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
                font = font.with_fallback(_as_font(self._fallback))
            self._loaded[role] = font
        return font

    @cached_property
    def row_height(self) -> int:
        """The height of a menu row."""
        font = self.font()
        if self.compact:
            return max(font.height, font.cap_height + 2)
        if font.cap_height <= 5:
            return font.cap_height + 6
        # Whole pages, so that a moved selection costs the fewest bytes.
        return -(-(font.height + 2) // _PAGE) * _PAGE

    @cached_property
    def title_height(self) -> int:
        """The height of a title bar."""
        font = self.font("title")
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
    """The theme for a display of this size, unless the app has chosen."""
    if isinstance(wanted, Theme):
        return wanted
    fits = width >= _ROOMY_FROM[0] and height >= _ROOMY_FROM[1]
    density = wanted or ("roomy" if fits else "compact")
    if width < NARROW or (width < _SMALL and height < NARROW):
        return Theme(density, body="tiny", title="tiny", large="bold")
    return Theme(density)

"""Fonts, icons and text layout."""

from monogfx.extras import explain_missing_blas

with explain_missing_blas():
    from monogfx.fonts.font import Font
    from monogfx.fonts.icons import icon, icon_names
    from monogfx.fonts.line import Line
    from monogfx.fonts.loading import load_font

__all__ = ["Font", "Line", "icon", "icon_names", "load_font"]

"""Fonts, icons and text layout."""

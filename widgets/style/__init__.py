"""Fonts, spacing and the small pieces that all widgets are drawn from."""

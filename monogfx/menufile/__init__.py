"""Menus described in TOML, whose rows run commands."""

from monogfx.menufile.loader import load_menu

__all__ = ["load_menu"]

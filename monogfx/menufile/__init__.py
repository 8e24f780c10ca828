"""Menus described in TOML."""

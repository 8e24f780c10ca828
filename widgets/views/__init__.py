"""Widgets that show text, pictures and readings, and buttons."""

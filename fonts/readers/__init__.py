"""Readers of font files. Each raises `FontError` with the cause; `formats` adds the file name."""

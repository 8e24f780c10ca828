"""Menus, and the rows that hold no editable value."""

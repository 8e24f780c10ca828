"""Rows with a value that the user can change, and their dialogs."""

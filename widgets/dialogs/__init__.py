"""Screens that ask a question or show progress, and toasts."""

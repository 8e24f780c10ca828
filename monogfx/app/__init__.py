"""The application model: screens, keys, idle policy and saved settings."""

from monogfx.app.app import App

__all__ = ["App"]

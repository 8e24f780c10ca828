"""The listing and the reference of the public API. Run `python -m tools.api`."""

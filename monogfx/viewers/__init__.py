"""Ways to see the emulated glass."""

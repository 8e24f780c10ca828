"""Displays, buttons and backlights on the pins of an FTDI USB adapter."""

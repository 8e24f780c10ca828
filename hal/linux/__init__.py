"""Transports, inputs and backlights on the Linux kernel's interfaces.

Importing these modules and building their classes works on any system, and touches nothing.
"""

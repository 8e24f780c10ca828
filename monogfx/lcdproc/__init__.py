"""The LCDproc server behind `monogfx serve`. Nothing here is public API.

The core does no I/O and has no clock: `server.Server` takes bytes, keys and ticks, and leaves
replies in each client's outbox. `grid`, `columns` and `painter` turn a client's screen into pixels.
`network` moves the bytes, and `app` and `menu_view` put the server's state on the display.
"""

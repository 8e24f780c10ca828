"""What clients may use. The manual lists these, and a test compares the two."""

CLIENTS = 32
LINE_BYTES = 8192
WORDS = 39

# For each client.
SCREENS = 64
WIDGETS = 2048
MENU_ITEMS = 512
KEYS = 64
STORED_BYTES = 256 * 1024
UNREAD_BYTES = 256 * 1024
FRAME_DEPTH = 8

# A client may send a burst at once. After that it is read at this rate.
LINES_PER_SECOND = 2000
BURST_LINES = 4000
# A long line counts as one line for each so many bytes.
BYTES_PER_LINE = 128
# A client that stays ahead of the rate for this long is dropped.
FLOOD_SECONDS = 5.0
HELLO_SECONDS = 30.0

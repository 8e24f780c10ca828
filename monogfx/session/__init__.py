"""Opens a display with its inputs and viewers, and shuts them down in order."""

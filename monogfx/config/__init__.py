"""From arguments, the environment and monogfx.toml to an open display."""

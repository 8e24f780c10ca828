"""Commands for working on monogfx. They are no part of the wheel."""

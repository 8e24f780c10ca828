"""Getting a first picture out of a panel: the work behind `monogfx doctor` and `monogfx setup`."""

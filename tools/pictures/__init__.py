"""Makes docs/gallery.md and the pictures in docs/images, all from the emulated glass."""

"""Shows the emulated module in a browser, and takes its keys. See docs/browser.md."""

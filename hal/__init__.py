"""Controllers, panels, transports, inputs and the emulator."""

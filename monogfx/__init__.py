"""Graphics and user interfaces for ST7565 and ST7567 monochrome LCDs."""

"""What all inputs share: levels and times to key events, and living through a failed device."""

"""One check per statement of the papers."""

"""What the problems with power-law creep share."""

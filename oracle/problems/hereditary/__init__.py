"""What the problems of Huang's two-flange column share, and their second methods."""

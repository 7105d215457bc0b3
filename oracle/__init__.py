"""Certified reference solutions for creep mechanics."""

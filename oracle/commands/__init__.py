"""One click module per command."""

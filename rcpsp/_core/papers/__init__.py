"""The six published algorithms."""

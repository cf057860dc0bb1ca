"""The capacity that is still free during a pass."""

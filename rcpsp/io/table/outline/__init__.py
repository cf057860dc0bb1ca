"""Summary rows, and the tasks under them."""

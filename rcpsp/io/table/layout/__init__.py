"""Where the tables of a file stand, and which column holds what."""

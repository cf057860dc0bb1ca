"""The schedule generation schemes and justification: the hot loops."""

"""Choosing modes before any schedule is made."""

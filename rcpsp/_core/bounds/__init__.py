"""Proofs that no schedule ends by a given time."""

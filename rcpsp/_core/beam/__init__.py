"""Beam search over the parallel scheme, which packs scarce resources by prices that it learns."""

"""The problem, its network and a decoded schedule, as the kernels see them."""

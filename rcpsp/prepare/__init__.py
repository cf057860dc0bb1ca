"""From a `Project` to the flat arrays that the kernels read."""

"""Charts drawn with Matplotlib, which is imported only with this package's modules."""

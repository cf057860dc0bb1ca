"""The kernels for projects with maximum lags."""

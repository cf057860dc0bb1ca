"""What the cycles that maximum lags form tell before a search starts."""

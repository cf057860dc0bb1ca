"""The default solver's methods for maximum lags."""

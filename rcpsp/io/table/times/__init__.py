"""Durations, lags, dates and timetables."""

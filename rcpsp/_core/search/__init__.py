"""What every search shares: limits, threads, operators and random numbers."""

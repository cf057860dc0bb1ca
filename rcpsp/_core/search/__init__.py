"""One module an algorithm, each on the shared decoder."""

"""One solve from start to end: its limits, its threads and the default solver's stages."""

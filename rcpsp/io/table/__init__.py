"""Task tables, whichever file or data frame they come from."""

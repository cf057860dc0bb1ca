"""MS Project's XML files, whose format is called MSPDI."""

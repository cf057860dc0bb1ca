"""Task tables: CSV files, workbooks and data frames.

Each is loaded as rows of text (`grid`). `layout` finds the tables in them and the columns' roles,
`reader` reads every cell in days, and `activities` builds the project once the period is known.
"""

"""Everybody else's files and data, read kindly. No checker may import this.

Tables go through three steps, one way:

1. Bytes to cells: `tables` makes a `Table` of a file or a DataFrame.
2. Cells to a reading: `guessing` proposes the plain data of a reading file, and asks what is not settled.
3. A reading to a market: `stated` applies it, whoever wrote it, and guesses nothing.
"""

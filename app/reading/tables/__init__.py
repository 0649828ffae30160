"""Tables, in three steps that go one way.

1. Bytes to cells: `delimited`, `workbooks` and `data_frames` make a `Table`.
2. Cells to a stated reading: `guessing` fills in what the options leave open, and makes a `Reading`.
3. A reading to a market's sections: `applying` guesses nothing, and `sense` tests the result.

`settling` takes a market's tables through these steps together, since each holds the names that explain another.
"""

"""Bytes to cells: text, workbooks, DataFrames and records all become a `Table`."""

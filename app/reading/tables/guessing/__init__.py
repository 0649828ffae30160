"""Filling in what the options leave open about a table. Where the evidence does not settle it, they ask."""

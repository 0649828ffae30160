"""Trying somebody's claim or solver on small markets: what `challenge` is made of."""

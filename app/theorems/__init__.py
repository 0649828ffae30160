"""Confirming the paper, a statement at a time, as a sweep of independent tasks."""

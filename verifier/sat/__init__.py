"""Formulas, orders, the solver and deadlines."""

"""Exhaustive search over all profiles of receivers' lists. It knows nothing of closed groups."""

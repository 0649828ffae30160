"""Queries and proofs that can be rechecked without trusting matchproof's solver."""

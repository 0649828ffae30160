"""Everybody else's files and data, read kindly. No checker may import this."""

"""Readers and writers for the files that markets and certificates are kept in."""

"""A file for each command: `add` declares its options and `run` answers.

Every file is imported for --help, so anything heavy is imported where it is used.
"""

"""Plain data to sentences, for the command line, the pages and `explain` alike.

No sentence calls a participant he or she, and each side goes by its noun.
"""

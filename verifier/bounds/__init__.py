"""Is nothing smaller possible?"""

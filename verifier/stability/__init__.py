"""Is a matching stable, and is it the only one?"""

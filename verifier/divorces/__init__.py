"""Does a run with divorces end in the target, and is any shorter?"""

"""Markets, matchings and profiles as immutable data, with their file formats. No algorithms."""

"""The project's own files, read exactly as their schemas state them. Nothing here guesses or forgives."""

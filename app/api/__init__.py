"""The public verbs, which join what `construct` builds to what `verifier` says of it."""

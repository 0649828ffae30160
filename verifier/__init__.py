"""Everything that judges, written from the definitions. Never imports `construct`."""

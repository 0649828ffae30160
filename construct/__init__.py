"""Everything that builds: profiles, strategies and hard instances. Never imports the verifier."""

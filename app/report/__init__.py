"""The self-contained HTML page that explains an answer."""

"""Does Coq agree? Building the theory, and stating a certificate in its terms."""

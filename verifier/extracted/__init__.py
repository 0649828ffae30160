"""The checker that is proved in Coq from a certificate's bytes, and extracted to OCaml."""

(** * Writing the program as OCaml

    Only booleans, options, pairs, sums, lists and the unit become OCaml's own. Numbers and tables stay Coq's. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Standalone Require Import Program.

Extraction "extracted.ml" unread feed finish.

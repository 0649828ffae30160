(** * The closing theorem

    [unread], [feed] and [finish] are the program, and need not be read. The driver gives [feed] each
    byte of the file in turn, and [finish] then returns the exit status and the bytes to print. *)

From Standalone Require Import Unambiguous Program.
(* Last, so that no file of proofs can give one of their words another meaning. *)
From Standalone Require Import Grammar Certificate Statement.

Theorem checker_is_sound : forall file printed,
  finish (fold_left feed file unread) = (0%N, printed) ->
  exists doc,
    spells file doc /\ (forall other, spells file other -> other = doc) /\
    true_certificate doc /\ printed = confirmation doc.
Proof.
  intros file printed (doc & Spelled%reader_is_sound & ? & ?)%finish_ok.
  exists doc. split; [exact Spelled|]. split; [|split; assumption].
  intros other Also. exact (grammar_is_unambiguous file other doc Also Spelled).
Qed.

Print Assumptions checker_is_sound.

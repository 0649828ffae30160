(** * Verdicts, and the wording of refusals, on which no theorem depends *)

From Standalone Require Export Statement Dictionaries.

Inductive verdict := Verified | Wrong (problems : list text) | Malformed (flaw : text) | Undecided (reason : text).

(** A name from the file, cut short and in printable ASCII, so that it cannot pose as a line of the answer. *)
Definition shown (name : text) : text :=
  let hex (n : N) := let d := (n mod 16)%N in (if d <? 10 then 48 + d else 87 + d)%N in
  let unit (c : N) := if in_range 32 126 c && negb (c =? 92)%N then [c]
    else [92; 117; hex (c / 4096); hex (c / 256); hex (c / 16); hex c]%N in
  "'" +++ flat_map unit (firstn 60 name) +++ either (is_empty (skipn 60 name)) "'" "...'".

(** A list of complaints is empty exactly when all its tests hold. *)
Definition unless (test : bool) (complaint : text) : list text := if test then [] else [complaint].

Definition judged (problems : list text) : verdict := if problems then Verified else Wrong problems.

Notation "'demand' flaws 'then' rest" := (match flaws with [] => rest | flaw :: _ => Malformed flaw end)
  (at level 200, only parsing).

Lemma unless_nil test complaint : unless test complaint = [] -> test = true.
Proof. now destruct test. Qed.

Lemma judged_nil problems : judged problems = Verified -> problems = [].
Proof. now destruct problems. Qed.

Lemma demanded (flaws : list text) rest : (demand flaws then rest) = Verified -> flaws = [] /\ rest = Verified.
Proof. now destruct flaws. Qed.

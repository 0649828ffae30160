(** * The specification, part 4: the words in which a claim is printed

    Each phrase renders one part of Certificate.v, from the same keys. Nothing in this file is proved. *)

From Standalone Require Export Certificate.

Definition join (a b : text) : text := a ++ b.
Infix "+++" := join (at level 60, right associativity).
Definition when (condition : bool) (t : text) : text := if condition then t else [].
Definition either (condition : bool) (yes no : text) : text := if condition then yes else no.

Fixpoint digits (d : Decimal.uint) : text :=
  match d with
  | Decimal.Nil => []
  | Decimal.D0 d => "0" +++ digits d | Decimal.D1 d => "1" +++ digits d | Decimal.D2 d => "2" +++ digits d
  | Decimal.D3 d => "3" +++ digits d | Decimal.D4 d => "4" +++ digits d | Decimal.D5 d => "5" +++ digits d
  | Decimal.D6 d => "6" +++ digits d | Decimal.D7 d => "7" +++ digits d | Decimal.D8 d => "8" +++ digits d
  | Decimal.D9 d => "9" +++ digits d
  end.

Definition figure (n : N) : text := digits (N.to_uint n).
Definition counted (n : N) (noun : text) : text := figure n +++ " " +++ noun +++ when (negb (N.eqb n 1)) "s".

(** How many members or items a value has. *)
Definition size (j : json) : N :=
  fold_left (fun n _ => N.succ n) (members j) (fold_left (fun n _ => N.succ n) (items j) 0%N).

Section Statement.
  Variable doc : json.

  Definition blacklists_statement : text :=
    "the submitted lists make the target the only stable matching, their blacklists total "
    +++ figure (amount doc@"total") +++ ", and no lists do so with less than " +++ figure (amount doc@"lower_bound").

  Definition divorces_statement : text :=
    "with no blacklists, the run ends in the target after " +++ counted (amount doc@"divorces") "divorce"
    +++ when (is_true doc@"at_once") ", where divorces come at once".

  Definition manipulation_statement : text :=
    "where " +++ either (given doc@"coalition") ("a coalition of " +++ figure (size doc@"coalition")) "any receiver"
    +++ either (is_true doc@"reorder_only") " may reorder, " " may lie, " +++
    if is_true doc@"possible" then
      "deferred acceptance on the reports ends in the target, with " +++ counted (size doc@"liars") "liar" +++ " and "
      +++ counted (amount doc@"dropped") "dropped proposer" +++ "; no reports do so with fewer "
      +++ either (is "liars" doc@"least") "liars, or as many and fewer dropped" "dropped, or as many and fewer liars"
      +++ "; the target is " +++ when (negb (is_true doc@"unique")) "not " +++ "the only stable matching under them"
    else "no reports make deferred acceptance end in the target".

  Definition phrase (claim : literal) (yes no : text) : text :=
    when (given doc@"claims"@claim) (either (is_true doc@"claims"@claim) yes no).

  Definition matching_statement : text :=
    when (given doc@"strict") "with ties broken as stated, " +++
    phrase "stable" "the matching is stable" "the matching is not stable" +++
    when (is "proposers" doc@"claims"@"best_for") "; it is the best stable matching for the proposers" +++
    when (is "receivers" doc@"claims"@"best_for") "; it is the best stable matching for the receivers" +++
    phrase "unique" "; it is the only stable matching" "; it is not the only stable matching" +++
    phrase "reachable" "; some tie-breaking gives it" "; no tie-breaking gives it" +++
    phrase "published_lottery" "; the published lottery can give it" "; the published lottery cannot give it" +++
    phrase "one_lottery" "; some one lottery, shared by all receivers, gives it"
                         "; no one lottery, shared by all receivers, gives it".

  Definition statement : text :=
    "in this market of " +++ counted (size doc@"proposers") "proposer" +++ " and "
    +++ counted (size doc@"receivers") "receiver" +++ ", " +++
    match kind_of doc with
    | Blacklists => blacklists_statement | Divorces => divorces_statement
    | Manipulation => manipulation_statement | Matching => matching_statement
    end.

  (** Whether the claim includes that nothing cheaper works. *)
  Definition minimal : bool :=
    match kind_of doc with
    | Blacklists => N.eqb (amount doc@"total") (amount doc@"lower_bound")
    | Manipulation => is_true doc@"possible"
    | Divorces | Matching => false
    end.

  Definition line (t : text) : text := t ++ [10%N].

  (** All that is printed for a true certificate. *)
  Definition confirmation : text :=
    line "verified" +++ line ("claim: " +++ statement) +++ when minimal (line "minimal").
End Statement.

(** * The kind "blacklists", by Theorems A and B *)

From Matchproof Require Import Bound.
From Standalone Require Export Submitted.

Definition is_closed (S : scene) (suitors : N -> list N) (group : list N) : bool :=
  let within := among group in
  forallb (fun w =>
    negb (free S w) && forallb (fun m => match lot S m with Some v => within v | None => false end) (suitors w)) group.

Definition fewest (suitors : N -> list N) (group : list N) : N :=
  match group with
  | [] => 0%N
  | first :: rest => fold_left (fun least w => N.min least (count (suitors w))) rest (count (suitors first))
  end.

Definition bound_of (S : scene) (suitors : N -> list N) (groups : list (list N)) : N :=
  (add_up (fun w => count (suitors w)) (those (free S) (ws S)) + add_up (fewest suitors) groups)%N.

Definition judge_blacklists (doc : json) (R : reading) : verdict :=
  let U := read_submission doc R in
  let S := stage R in
  let groups := each (read_names (receiving R)) (items doc@"groups") in
  demand submission_flaws R U ++
         unless (forallb (fun G => negb (is_empty G)) groups) "at 'groups': a group is empty" ++
         unless (forallb distinct groups) "at 'groups': a group names someone twice" then
  let T := submitted_taste R U in
  let suitors := suitors_of S in
  let sum := submitted_total R U in
  let bound := bound_of S suitors groups in
  judged (
    unless (N.eqb sum (amount doc@"total"))
      ("the blacklists total " +++ figure sum +++ ", not " +++ figure (amount doc@"total")) ++
    (if distinct (flatten groups) && forallb (is_closed S suitors) groups
     then unless (N.eqb bound (amount doc@"lower_bound"))
            ("the groups prove a lower bound of " +++ figure bound +++ ", not " +++ figure (amount doc@"lower_bound"))
     else [text_of "the groups are not disjoint, closed sets of full receivers"]) ++
    if is_stable S T
    then unless (none_better S T && none_worse S T) "the target is not the only stable matching under these lists"
    else [text_of "the target is not stable under these lists"]).

Section Groups.
  Context {S : scene} {M : market} {mu : matching} (V : shows S M mu).

  Lemma is_closed_ok G : G <> [] -> incl G (receivers M) -> is_closed S (suitors_of S) G = true -> closed_group M mu G.
  Proof.
    intros NE Sub H. split; auto. intros w W. pose proof (all H w W) as [Full%negb_true_iff Inside]%andb_true_iff.
    rewrite <- (free_is V), Full. repeat split; auto. intros m Go%In_suitors. rewrite (suitors_of_is V) in Inside.
    apply (all Inside) in Go. plainly V. destruct (mu m) as [v|]; [|easy]. exists v. now rewrite <- among_In.
  Qed.

  Lemma fewest_is G : fewest (suitors_of S) G = N.of_nat (fewest_suitors M mu G).
  Proof.
    destruct G as [|a G]; auto. unfold fewest. rewrite count_is, (suitors_of_is V).
    change (fewest_suitors M mu (a :: G)) with
      (match G with [] => length (suitors M mu a) | _ :: _ =>
        Nat.min (length (suitors M mu a)) (fewest_suitors M mu G) end).
    generalize (length (suitors M mu a)). induction G as [|b G IH]; intros n; auto.
    cbn [fold_left]. rewrite count_is, (suitors_of_is V), <- Nat2N.inj_min, IH. f_equal. destruct G; auto.
    symmetry. apply Nat.min_assoc.
  Qed.

  Lemma bound_of_is groups : bound_of S (suitors_of S) groups = N.of_nat (lower_bound M mu groups).
  Proof.
    unfold bound_of, lower_bound. rewrite Nat2N.inj_add. f_equal; [|apply add_up_is; intros; apply fewest_is].
    replace (those _ _) with (free_receivers M mu); [apply add_up_is; intros; now rewrite count_is, (suitors_of_is V)|].
    plainly V. apply filter_ext. intros w. apply eq_true_iff_eq. now rewrite (free_is V), N.ltb_lt.
  Qed.
End Groups.

Lemma judge_blacklists_ok doc R : reads doc R -> judge_blacklists doc R = Verified -> blacklists_claim doc.
Proof.
  intros Read. pose proof (staged Read) as V. unfold judge_blacklists. cbv zeta. set (groups := each _ _).
  intros [[Flawless [Filled%unless_nil _]%app_eq_nil]%app_eq_nil H%judged_nil]%demanded.
  apply app_eq_nil in H as [Total%unless_nil%N.eqb_eq [Bound Alone]%app_eq_nil].
  pose proof (submitted_orders Read) as Order.
  destruct (is_stable _ _) eqn:ST; [apply (is_stable_iff V Order) in ST|easy].
  apply unless_nil, andb_true_iff in Alone as [Better Worse].
  destruct (_ && _) eqn:Groups in Bound; [|easy]. apply andb_true_iff in Groups as [Apart%distinct_NoDup Closed].
  apply unless_nil, N.eqb_eq in Bound. rewrite flatten_is in Apart.
  split; [apply V|]. split; [now apply (submitted_is_profile Read)|]. split; [now apply (alone_ok V Order)|].
  split; [now rewrite <- (submitted_total_is Read)|].
  intros Q Forces. rewrite <- Bound, (bound_of_is V).
  enough (lower_bound (the_market doc) (target doc) groups <= total (the_market doc) Q) by lia.
  apply groups_bound; [apply V|auto|]. split; auto. intros G I. pose proof (all Closed G I).
  pose proof (all Filled G I). unfold groups in I. rewrite each_is, (receiving_is Read) in I.
  apply in_map_iff in I as (j & E & _).
  apply (is_closed_ok V); auto; [now destruct G|]. rewrite <- E, read_names_is. apply names_found.
Qed.

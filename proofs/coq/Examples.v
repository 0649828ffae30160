(** * Examples: the results' hypotheses can be met, and the definitions can fail *)

From Matchproof Require Import Checker Results.
Local Open Scope N_scope.

(** ** Two couples, where each proposer prefers the other's partner *)

Definition swap : market := one_to_one_market [0; 1] [0; 1] (fun m => if m =? 0 then [1; 0] else [0; 1]).
Definition straight : matching := fun m => Some m.
Definition crossed : matching := fun m => Some (1 - m).
Definition honest : profile := fun w => [w; 1 - w].
Definition one_refusal : profile := fun w => if w =? 0 then [0] else [1; 0].

Lemma swap_well_formed : well_formed swap.
Proof. now apply check_market_ok. Qed.

Lemma swap_stable P mu : check_stable swap P mu = true -> stable swap P mu.
Proof. apply check_stable_ok, swap_well_formed. Qed.

Example one_refusal_is_least : certified swap one_refusal straight 1 1.
Proof. now apply (checker_is_sound _ _ _ [[0; 1]]). Qed.

Example honest_lists_do_not_force :
  stable swap honest straight /\ stable swap honest crossed /\ ~ forces swap honest straight.
Proof.
  assert (Rival : stable swap honest crossed) by now apply swap_stable.
  split; [now apply swap_stable|]. split; auto. intros [_ Only].
  discriminate (Only crossed Rival 0 (or_introl eq_refl)).
Qed.

Example nobody_matched_is_unstable : ~ stable swap honest (fun _ => None).
Proof. now rewrite <- (check_stable_ok _ _ _ swap_well_formed). Qed.

Example false_claims_are_refused :
  check swap honest straight [[0; 1]] 0 1 = false /\ check swap one_refusal straight [[0; 1]] 0 1 = false /\
  check swap one_refusal straight [[0]; [1]] 1 2 = false.
Proof. easy. Qed.

(** Theorem A, with a cycle of each kind. *)
Example both_cycles_occur :
  has_cycle (points_up swap straight honest) /\ has_cycle (points_down swap crossed honest).
Proof.
  assert (ST : stable swap honest crossed) by now apply swap_stable.
  split; exists [0; 1]; (split; [easy|]); intros x I; exists (1 - x);
    (split; [|destruct I as [<-|[<-|[]]]; simpl; auto]).
  - exists (1 - x). split; auto. apply favourite_ok. now destruct I as [<-|[<-|[]]].
  - exists x. rewrite <- taker_ok, <- worst_ok by auto. now destruct I as [<-|[<-|[]]].
Qed.

(** The paper's Theorems 4 and 6. *)
Example perfect_hypotheses_hold :
  well_formed swap /\ one_to_one swap /\ is_matching swap straight /\
  proposer_rational swap straight /\ perfect swap straight.
Proof.
  destruct honest_lists_do_not_force as [(IM & PR & _) _].
  split; [apply swap_well_formed|]. split; [easy|]. do 2 (split; auto). split; [easy|apply incl_refl].
Qed.

(** Deferred acceptance, with two rejections. *)
Example a_run_finishes :
  let R := [(0, 1); (1, 0)] in
  run swap one_refusal R /\ finished swap one_refusal R /\ map (standing swap R) [0; 1] = [Some 0; Some 1].
Proof.
  split; [|split; [|easy]].
  - repeat apply reject; [constructor| |]; (split; [simpl; auto|split; [easy|]]); [left; simpl; lia|now right].
  - intros m w ([<-|[<-|[]]] & [= <-] & [Refused|Crowded]); try (apply Refused; now left); now apply Crowded.
Qed.

(** Theorem F. With no refusal, each proposer's last step would have to come after the other's. *)
Example run_clauses_can_fail :
  (exists best t, run_clauses swap one_refusal straight best t) /\
  ~ (exists best t, run_clauses swap honest straight best t).
Proof.
  split; [apply theorem_F_from_stability; [apply swap_well_formed|left; apply one_refusal_is_least]|].
  intros (best & t & _ & Clauses).
  assert (Later : forall w, In w [0; 1] -> (t (1 - w)%N >= t w + 1)%nat).
  { intros w W. destruct (Clauses w W) as (_ & Suitor & _ & Nobody & _ & After).
    assert (Only : suitors swap straight w = [1 - w]) by now destruct W as [<-|[<-|[]]].
    destruct (best w) as [s|].
    - pose proof (proj2 (In_suitors _ _ _ _) (Suitor s eq_refl)) as S. rewrite Only in S.
      destruct S as [<-|[]]. apply (After _ w); auto. now apply In_partners.
    - assert (Refused : In (1 - w) (blacklist swap honest w)).
      { apply Nobody, In_suitors; auto. rewrite Only. now left. }
      now destruct W as [<-|[<-|[]]]. }
  pose proof (Later 0) as First. pose proof (Later 1) as Second. simpl in First, Second. lia.
Qed.

(** ** Capacities, unequal sides, incomplete lists, a free seat and an unmatched proposer *)

Definition schools : market := {|
  proposers := [0; 1; 2; 3; 4];
  receivers := [0; 1; 2; 3];
  capacity := fun w => match w with 0 | 2 => 2 | 1 => 1 | _ => 0 end;
  choices := fun m => match m with 0 | 1 => [1; 0] | 2 => [0; 1] | 3 => [2] | _ => [2] end
|}.
Definition seating : matching := fun m => match m with 0 | 1 => Some 0 | 2 => Some 1 | 3 => Some 2 | _ => None end.
Definition admissions : profile :=
  fun w => match w with 0 => [0; 1; 3; 4] | 2 => [3; 0; 1; 2] | _ => [2; 0; 1; 3; 4] end.

(** Theorems B and C. *)
Example general_hypotheses_hold :
  well_formed schools /\ is_matching schools seating /\ proposer_rational schools seating /\
  forces schools admissions seating /\ disjoint_closed_groups schools seating [[0; 1]] /\
  has_free_seat schools seating 2 /\ lower_bound schools seating [[0; 1]] = 2%nat.
Proof.
  destruct (proj1 (checker_is_exact schools admissions seating [[0; 1]] 2 2) eq_refl) as (? & _ & F & _ & ? & _).
  pose proof F as [(? & ? & _) _]. now do 5 (split; auto).
Qed.

(** ** The tightness theorems, applied. Their hypotheses are settled by computing. *)

Ltac by_computing :=
  first [now apply distinct_ok | now apply valid_list_ok | reflexivity | now apply Nat.leb_le | simpl; lia].

Example theorem_5_applies :
  exists lists mu, forall Q, forces (one_to_one_market [0; 1; 2; 3; 4] [5; 6; 7; 8; 9] lists) Q mu ->
    exists w, (2 <= length (blacklist (one_to_one_market [0; 1; 2; 3; 4]%N [5; 6; 7; 8; 9]%N lists) Q w))%nat.
Proof.
  destruct (paper_theorem_5 [0; 1; 2; 3; 4] [5; 6; 7; 8; 9] [2; 1]%nat)
    as (lists & mu & _ & _ & _ & _ & _ & NoLess); try by_computing.
  exists lists, mu. intros Q F. destruct (NoLess Q) as (ws & _ & _ & Each); auto. inversion Each. eauto.
Qed.

(** Proposer 3 stays unmatched and lists receivers 2 and 3, so n_h is 1. *)
Example theorem_7_applies :
  exists lists mu P, let M := one_to_one_market [0; 1; 2; 3] [0; 1; 2; 3] lists in
    forces M P mu /\ blacklist_sizes M P [0; 1; 2] [1%nat].
Proof.
  destruct (paper_theorem_7 [0; 1; 2; 3] [0; 1; 2; 3] [0; 1; 2] [0; 1; 2] (fun _ => [0]) (fun _ => [0; 1]) [1%nat])
    as (lists & mu & _ & _ & _ & _ & _ & P & _ & ? & _ & ? & _); try by_computing.
  now exists lists, mu, P.
Qed.

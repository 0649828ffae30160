(** * With no cycle of down pointers, a stable matching is the proposers' worst

    This is Lemma 3 of proofs/optimum.md, for a matching that need not be their best. *)

From Matchproof Require Export Uniqueness.
From Standalone Require Export Claims.

Section Pessimal.
  Context {M : market} {P : profile} {mu nu : matching} (WF : well_formed M) (ST : stable M P mu) (SN : stable M P nu).

  Let worse (m : N) : Prop := In m (proposers M) /\ place (choices M m) (mu m) < place (choices M m) (nu m).

  (** The receivers who lose a partner who would come back. *)
  Let missed := filter (fun w => existsb (fun k => is_with (mu k) w) (suitors M nu w)) (receivers M).

  Lemma missed_by w : In w missed -> exists k, would_go M nu k w /\ In k (partners M mu w) /\ In k (P w).
  Proof.
    intros [_ (k & G%In_suitors & E%is_with_eq)%existsb_exists]%filter_In. exists k.
    rewrite In_partners. pose proof (couple ST (proj1 G) E). pose proof (proj1 G). tauto.
  Qed.

  Lemma worse_left_missed m : worse m -> In m (placed_in M mu missed).
  Proof.
    intros [I B]. apply In_placed. split; auto. destruct (mu m) as [w|] eqn:E.
    - exists w. split; auto. apply filter_In. split; [now apply (couple ST I E)|].
      apply existsb_exists. exists m. now rewrite In_suitors, is_with_eq.
    - pose proof (place_le (choices M m) (nu m)). simpl in B. lia.
  Qed.

  Lemma stays_or_worse w m : In w missed -> In m (partners M nu w) -> mu m = Some w \/ worse m.
  Proof.
    intros (k & G & K & L)%missed_by Mw. pose proof (partner_above_suitor SN G L Mw).
    apply In_partners in Mw as [I E]. destruct (couple SN I E) as (_ & Lw & Lm).
    destruct (taken_or_better ST I Lw) as [|B]; [split; eauto|auto|]. right. split; auto. now rewrite E.
  Qed.

  Lemma missed_keep_their_own :
    incl (placed_in M mu missed) (placed_in M nu missed) /\ forall w, In w missed -> load M nu w <= load M mu w.
  Proof.
    apply (squeeze nu mu missed WF); [apply NoDup_filter, WF| |].
    - intros w (k & G & _ & L)%missed_by. pose proof (courted_full SN G L).
      pose proof (within_capacity ST (courted_receiver WF G)). unfold has_free_seat in *. lia.
    - intros m (I & w & E & W)%In_placed.
      destruct (stays_or_worse w m W); [now apply In_partners|apply In_placed; eauto|now apply worse_left_missed].
  Qed.

  Lemma missed_points_to_worse t :
    In t missed -> ~ has_free_seat M mu t /\ exists z, worst_partner M mu P t z /\ worse z.
  Proof.
    intros W. destruct missed_keep_their_own as [Back Loads]. destruct (missed_by t W) as (k & G & K & L). split.
    - pose proof (courted_full SN G L). specialize (Loads t W). unfold has_free_seat in *. lia.
    - destruct (last_listed (P t) (partners M mu t)) as (z & Z & Last); [eauto using In_nonempty|].
      exists z. split; [split; auto; intros y Y%Last; unfold prefers; lia|]. apply In_partners in Z as [I E].
      assert (Placed : In z (placed_in M nu missed)) by (apply Back, In_placed; eauto).
      apply In_placed in Placed as (_ & v & Ev & Wv). assert (Zv : In z (partners M nu v)) by now apply In_partners.
      destruct (stays_or_worse v z Wv Zv) as [Same|]; auto. replace v with t in * by congruence.
      pose proof (partner_above_suitor SN G L Zv). specialize (Last k K). unfold prefers in *. lia.
  Qed.

  Lemma worse_arrives m w : worse m -> nu m = Some w -> In w missed.
  Proof. intros (_ & v & ? & ?)%worse_left_missed%(proj1 missed_keep_their_own)%In_placed ?. congruence. Qed.

  (** She turns [m] away in [nu] and would take him in [mu], so she has gained someone whom she would also take. *)
  Lemma taker_is_missed m t : would_go M nu m t -> would_take M P mu t m -> In t missed.
  Proof.
    intros G [L Takes]. destruct (leaver M nu mu t) as [(x & X & New)|Sub].
    - pose proof (partner_above_suitor SN G L X) as Pr. apply In_partners in X as [I E].
      destruct (couple SN I E) as (_ & Lt & Lx). apply (worse_arrives x); auto.
      destruct (taken_or_better ST I Lt) as [|B]; [|easy|split; auto; now rewrite E].
      split; auto. destruct Takes as [|(j & ? & ?)]; auto. right. exists j. split; auto. unfold prefers in *. lia.
    - exfalso. pose proof (courted_full SN G L) as Full. pose proof (NoDup_partners nu t WF) as ND.
      pose proof (NoDup_incl_length ND Sub). pose proof (within_capacity ST (courted_receiver WF G)).
      unfold has_free_seat in *. destruct Takes as [|(j & J & Pr)]; [lia|].
      apply (NoDup_length_incl ND) in Sub; [|lia]. apply Sub, (partner_above_suitor SN G L) in J.
      unfold prefers in *. lia.
  Qed.

  Lemma worse_points_down m : worse m -> exists z, points_down M mu P m z /\ worse z.
  Proof.
    intros Worse. pose proof Worse as [I B].
    pose proof (worse_left_missed m Worse) as (_ & w & E & W)%(proj1 missed_keep_their_own)%In_placed.
    destruct (missed_by w W) as (k & G & K & L). destruct (couple SN I E) as (_ & Lw & Lm). rewrite E in B.
    destruct (@next_taker_exists M P mu m w) as (t & Next & Where); auto.
    { split; auto. right. exists k. split; auto. now apply (partner_above_suitor SN), In_partners. }
    destruct (missed_points_to_worse t) as (Full & z & ? & ?); [|exists z; split; auto; now exists t].
    destruct Where as [->|Pr]; auto. apply (taker_is_missed m); [|apply Next]. split; auto. now rewrite E.
  Qed.
End Pessimal.

Lemma no_down_cycle_pessimal {M P mu} :
  well_formed M -> stable M P mu -> ~ has_cycle (points_down M mu P) -> receiver_optimal M P mu.
Proof.
  intros WF ST Acyclic. split; auto. intros nu SN m I. apply Nat.nlt_ge. intros Worse. apply Acyclic.
  exists (filter (fun m => place (choices M m) (mu m) <? place (choices M m) (nu m)) (proposers M)). split.
  - apply (In_nonempty m), filter_In. now rewrite Nat.ltb_lt.
  - intros x X. rewrite filter_In, Nat.ltb_lt in X. destruct (worse_points_down WF ST SN x X) as (z & ? & ?).
    exists z. now rewrite filter_In, Nat.ltb_lt.
Qed.

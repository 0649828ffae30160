(** * Theorem B: closed groups bound the blacklists from below *)

From Matchproof Require Export Uniqueness.

Lemma fewest_le M mu G w : In w G -> fewest_suitors M mu G <= length (suitors M mu w).
Proof.
  induction G as [|a [|b G] IH]; [easy|now intros [<-|[]]|].
  change (fewest_suitors M mu (a :: b :: G))
    with (Nat.min (length (suitors M mu a)) (fewest_suitors M mu (b :: G))).
  intros [<-|I%IH]; lia.
Qed.

Lemma fewest_attained M mu G :
  G <> [] -> exists w, In w G /\ length (suitors M mu w) = fewest_suitors M mu G.
Proof.
  induction G as [|a [|b G] IH]; [easy|exists a; simpl; auto|]. intros _.
  change (fewest_suitors M mu (a :: b :: G))
    with (Nat.min (length (suitors M mu a)) (fewest_suitors M mu (b :: G))).
  destruct IH as (w & I & <-); [easy|].
  destruct (le_lt_dec (length (suitors M mu a)) (length (suitors M mu w)));
    [exists a|exists w]; (split; [auto with datatypes|lia]).
Qed.

Section Bound.
  Context {M : market} {P : profile} {mu : matching}.
  Context (WF : well_formed M) (Best : proposer_optimal M P mu).

  Lemma free_blacklists w : has_free_seat M mu w -> incl (suitors M mu w) (blacklist M P w).
  Proof.
    intros F m G%In_suitors. apply In_blacklist. split; [apply G|].
    intros L. now apply (courted_full (proj1 Best) G L).
  Qed.

  Lemma group_blacklists G :
    closed_group M mu G -> exists w, In w G /\ incl (suitors M mu w) (blacklist M P w).
  Proof.
    intros [NE Closed].
    destruct (search (fun w => incl (suitors M mu w) (blacklist M P w))
                     (fun w => exists m, In m (suitors M mu w) /\ In m (P w)) G) as [|All]; auto.
    - intros w _. apply or_comm, search. intros m [I _]%In_suitors. rewrite In_blacklist.
      destruct (memberP m (P w)); auto.
    - destruct (up_cycle_not_optimal WF (proj1 Best)); auto. exists G. split; auto. intros w W.
      destruct (All w W) as (m & Go%In_suitors & L). destruct (favourite_exists Go L) as [s Fav].
      destruct (Closed w W) as (_ & _ & Inside). destruct (Inside s (proj1 Fav)) as (v & ? & ?).
      exists v. split; auto. now exists s.
  Qed.

  (** The bound holds for any rising price [f] of a blacklist's size, and not only for the total. *)
  Lemma priced_bound (f : nat -> nat) groups :
    (forall a b, a <= b -> f a <= f b) -> disjoint_closed_groups M mu groups ->
    sum (fun w => f (length (suitors M mu w))) (free_receivers M mu)
      + sum (fun G => f (fewest_suitors M mu G)) groups
    <= sum (fun w => f (length (blacklist M P w))) (receivers M).
  Proof.
    intros Rising [ND Closed].
    destruct (representatives (fun G w => fewest_suitors M mu G <= length (blacklist M P w)) groups ND)
      as (ws & NW & Sub & Each).
    { intros G (w & I & S)%Closed%group_blacklists. exists w. split; auto.
      rewrite (fewest_le M mu G w I). apply NoDup_incl_length; auto using NoDup_suitors. }
    assert (Full : forall w, In w ws -> In w (receivers M) /\ ~ has_free_seat M mu w).
    { intros w (G & [_ C]%Closed & I)%Sub%in_concat. specialize (C w I). tauto. }
    rewrite <- (sum_within _ (free_receivers M mu ++ ws)) with (b := receivers M).
    - rewrite sum_app. apply Nat.add_le_mono.
      + apply sum_le. intros w [_ F]%In_free.
        apply Rising, NoDup_incl_length; auto using NoDup_suitors, free_blacklists.
      + clear - Each Rising. induction Each; auto. rewrite !sum_cons. auto using Nat.add_le_mono.
    - apply NoDup_append. repeat split; auto; [apply NoDup_filter, WF|].
      intros w ?%In_free ?%Full. tauto.
    - intros w [?%In_free|?%Full]%in_app_iff; tauto.
  Qed.
End Bound.

Lemma groups_bound : forall M P mu,
  well_formed M -> forces M P mu \/ proposer_optimal M P mu ->
  (forall w, has_free_seat M mu w -> incl (suitors M mu w) (blacklist M P w)) /\
  (forall G, closed_group M mu G -> exists w, In w G /\ incl (suitors M mu w) (blacklist M P w)) /\
  (forall groups, disjoint_closed_groups M mu groups -> lower_bound M mu groups <= total M P).
Proof.
  intros M P mu WF H. assert (Best : proposer_optimal M P mu) by (destruct H; auto using forces_optimal).
  repeat split; auto using free_blacklists, group_blacklists.
  intros groups. now apply (priced_bound WF Best (fun n => n)).
Qed.

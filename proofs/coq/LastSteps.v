(** * Theorem F: a run that ends in the target meets the clauses of the [run] level *)

From Matchproof Require Export Runs.

(** How many rejections the run had made when [m] took his last step so far. *)
Fixpoint last_step (R : list (N * N)) (m : N) : nat :=
  match R with
  | [] => 0
  | (k, _) :: earlier => if N.eqb m k then length R else last_step earlier m
  end.

Lemma last_step_le R m : last_step R m <= length R.
Proof. induction R as [|[k w] R IH]; simpl; [|destruct (N.eqb m k)]; lia. Qed.

Lemma last_step_grows R pair m : last_step R m <= last_step (pair :: R) m.
Proof. destruct pair as [k w]. pose proof (last_step_le R m). simpl. destruct (N.eqb m k); lia. Qed.

(** Counting who is earlier keeps the order of the times, and brings them below [length l]. *)
Definition rank (time : N -> nat) (l : list N) (x : N) : nat :=
  length (filter (fun y => Nat.ltb (time y) (time x)) l).

Lemma rank_bounded time l x : NoDup l -> In x l -> rank time l x < length l.
Proof.
  intros ND I. apply (strictly_fewer _ _ x); auto using NoDup_filter, incl_filter.
  rewrite filter_In, Nat.ltb_lt. lia.
Qed.

Lemma rank_increases time l x y : NoDup l -> In x l -> time x < time y -> rank time l x < rank time l y.
Proof.
  intros ND I Earlier. apply (strictly_fewer _ _ x); [now apply NoDup_filter|intros z| |];
    rewrite !filter_In, !Nat.ltb_lt; intuition lia.
Qed.

Definition best_suitor M (P : profile) mu (w : N) : option N :=
  find (fun m => member m (suitors M mu w)) (P w).

Lemma best_is_favourite {M P mu w s} : best_suitor M P mu w = Some s -> favourite_suitor M mu P w s.
Proof.
  unfold best_suitor. intros E. destruct (find_some _ _ E) as [L Go%member_In%In_suitors]. do 2 (split; auto).
  intros m Suitor%In_suitors%member_In Pr.
  rewrite (find_first (fun m => member m (suitors M mu w)) (P w) m) in Suitor; [easy|now rewrite E].
Qed.

Lemma no_best_none_listed {M P mu w s} : best_suitor M P mu w = None -> would_go M mu s w -> ~ In s (P w).
Proof. intros E Suitor%In_suitors%member_In L. apply (find_none _ _ E) in L. congruence. Qed.

Section LastSteps.
  Context {M : market} {P : profile} (WF : well_formed M).

  Lemma others_stay {R k w} m v : k <> m -> standing M R k = Some w -> standing M ((m, v) :: R) k = Some w.
  Proof.
    intros Other E. destruct (@came_stays M R (m, v) k w (or_introl E)) as [|[|Again]]; [easy|congruence|].
    now destruct (standing_at E).
  Qed.

  Lemma rejected_would_go {R k w} :
    run M P R -> In k (proposers M) -> In (k, w) R -> would_go M (standing M R) k w.
  Proof.
    intros Run K I. destruct (came_in_order Run (or_intror I)) as [L Order]. split; auto.
    destruct (standing M R k) as [v|] eqn:E; [|now apply position_In]. destruct (standing_at E) as [_ Open].
    simpl. destruct (Nat.lt_trichotomy (position (choices M k) w) (position (choices M k) v)) as [|[Same|Pr]]; auto.
    - apply position_inj in Same; congruence.
    - now apply Order in Pr.
  Qed.

  (** Those who crowded [s] out have been rejected too, or have not moved since before he left. *)
  Lemma crowded_out {R s w} :
    run M P R -> In (s, w) R -> In s (P w) ->
    exists crowd, NoDup crowd /\ (capacity M w <= N.of_nat (length crowd))%N /\
      forall k, In k crowd -> In k (proposers M) /\ prefers (P w) k s /\
        (In (k, w) R \/ standing M R k = Some w /\ last_step R k < last_step R s).
  Proof.
    intros Run I L. induction Run as [|R m v _ IH (_ & At & Why)]; [easy|]. destruct I as [[= -> ->]|I].
    - exists (better_comers M P R w s). split; [now apply NoDup_better|]. split; [tauto|].
      intros k (K & [E|Gone] & Pr)%In_better; do 2 (split; auto); [right|now left; right].
      assert (Other : k <> s) by (intros ->; unfold prefers in Pr; lia). split; [now apply others_stay|].
      simpl. rewrite N.eqb_refl, (proj2 (N.eqb_neq k s) Other). pose proof (last_step_le R k). lia.
    - destruct (IH I) as (crowd & ? & ? & Crowd). exists crowd. do 2 (split; auto).
      intros k (K & Pr & [Gone|[E Earlier]])%Crowd; do 2 (split; auto); [now left; right|].
      destruct (N.eq_dec k m) as [->|Other]; [do 2 left; congruence|right]. split; [now apply others_stay|].
      apply Nat.lt_le_trans with (last_step R s); [|apply last_step_grows].
      simpl. now rewrite (proj2 (N.eqb_neq k m) Other).
  Qed.

  Context {R : list (N * N)} {mu : matching} (Run : run M P R) (Done : finished M P R)
    (Ends : forall m, In m (proposers M) -> standing M R m = mu m).

  Lemma final_partners w : partners M mu w = partners M (standing M R) w.
  Proof. apply filter_ext_in. intros m I. now rewrite Ends. Qed.

  Lemma final_suitors m w : would_go M mu m w <-> would_go M (standing M R) m w.
  Proof. split; intros [I Go]; split; auto; [now rewrite Ends|now rewrite <- Ends]. Qed.

  (** No suitor is in the crowd that ousts her best one, so the crowd is exactly her partners. *)
  Lemma partners_come_first {w s p} :
    favourite_suitor M mu P w s -> In p (partners M mu w) -> last_step R p < last_step R s.
  Proof.
    intros (Go%final_suitors & L & Best) Partner. rewrite final_partners in Partner.
    destruct (crowded_out Run (passed R s w (proj2 Go)) L) as (crowd & ND & Enough & Crowd).
    assert (Stayed : forall k, In k crowd -> In k (partners M (standing M R) w) /\ last_step R k < last_step R s).
    { intros k (K & Pr & [Gone|Stays])%Crowd; [|rewrite In_partners; tauto].
      destruct (Best k); auto. now apply final_suitors, rejected_would_go. }
    pose proof (within_capacity (finished_stable WF Run Done) (courted_receiver WF Go)) as Seats.
    apply Stayed. revert p Partner. apply (NoDup_length_incl ND); [lia|]. now intros k K%Stayed.
  Qed.

  Lemma last_steps_meet_clauses : run_clauses M P mu (best_suitor M P mu) (rank (last_step R) (proposers M)).
  Proof.
    pose proof (finished_stable WF Run Done) as ST.
    split; [intros m; apply rank_bounded, WF|]. intros w _. split; [|split; [|split; [|split; [|split]]]].
    - intros p. rewrite final_partners, In_partners, In_blacklist. intros [I E] [_ Unlisted].
      now destruct (couple ST I E) as (_ & _ & L).
    - now intros s (Go & _)%best_is_favourite.
    - now intros s (_ & L & _)%best_is_favourite [_ Unlisted]%In_blacklist.
    - intros E s Go. apply In_blacklist. split; [apply Go|apply (no_best_none_listed E Go)].
    - intros Free. destruct (best_suitor M P mu w) as [s|] eqn:E; auto.
      destruct (best_is_favourite E) as (Go%final_suitors & L & _). destruct (courted_full ST Go L).
      unfold has_free_seat. now rewrite <- final_partners.
    - intros s p k Best%best_is_favourite Partner AtLeast.
      enough (rank (last_step R) (proposers M) p < rank (last_step R) (proposers M) s) by lia.
      apply rank_increases; [apply WF|now apply In_partners in Partner|apply (partners_come_first Best Partner)].
  Qed.
End LastSteps.

Lemma runs_meet_clauses : forall M P mu R,
  well_formed M -> run M P R -> finished M P R ->
  (forall m, In m (proposers M) -> standing M R m = mu m) ->
  exists best t, run_clauses M P mu best t.
Proof. intros M P mu R WF Run Done Ends. do 2 eexists. exact (last_steps_meet_clauses WF Run Done Ends). Qed.

Lemma optimal_meets_clauses : forall M P mu,
  well_formed M -> forces M P mu \/ proposer_optimal M P mu ->
  exists best t, run_clauses M P mu best t.
Proof.
  intros M P mu WF Either.
  destruct (optimal_is_reached M P mu WF) as (R & Run & Done & Ends); [destruct Either; auto using forces_optimal|].
  now apply (runs_meet_clauses M P mu R).
Qed.

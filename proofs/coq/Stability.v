(** * What follows at once from stability, and the counting that compares two matchings *)

From Matchproof Require Export Finite.

Notation load M mu w := (length (partners M mu w)).

Lemma In_partners M mu w m : In m (partners M mu w) <-> In m (proposers M) /\ mu m = Some w.
Proof. unfold partners. now rewrite filter_In, is_with_eq. Qed.

Lemma In_suitors M mu w m : In m (suitors M mu w) <-> would_go M mu m w.
Proof. unfold suitors, would_go. now rewrite filter_In, Nat.ltb_lt. Qed.

Lemma In_blacklist M P w m : In m (blacklist M P w) <-> In m (proposers M) /\ ~ In m (P w).
Proof. unfold blacklist. rewrite filter_In. destruct (memberP m (P w)); simpl; intuition congruence. Qed.

Lemma In_free M mu w : In w (free_receivers M mu) <-> In w (receivers M) /\ has_free_seat M mu w.
Proof. unfold free_receivers, has_free_seat. now rewrite filter_In, N.ltb_lt. Qed.

Lemma free_dec M mu w : has_free_seat M mu w \/ ~ has_free_seat M mu w.
Proof. unfold has_free_seat. lia. Qed.

Lemma suitor_not_partner {M mu m w} : would_go M mu m w -> mu m <> Some w.
Proof. intros [_ H] E. rewrite E in H. simpl in H. lia. Qed.

Lemma courted_receiver {M mu m w} : well_formed M -> would_go M mu m w -> In w (receivers M).
Proof. intros (_ & _ & WF) [I H]. apply (WF m I). eapply before_In, H. Qed.

Lemma NoDup_partners {M} mu w : well_formed M -> NoDup (partners M mu w).
Proof. intros WF. apply NoDup_filter, WF. Qed.

Lemma NoDup_suitors {M} mu w : well_formed M -> NoDup (suitors M mu w).
Proof. intros WF. apply NoDup_filter, WF. Qed.

Lemma would_take_dec M P mu w m : would_take M P mu w m \/ ~ would_take M P mu w m.
Proof.
  unfold would_take. destruct (memberP m (P w)); [|tauto]. destruct (free_dec M mu w); [tauto|].
  destruct (search (prefers (P w) m) (fun k => ~ prefers (P w) m k) (partners M mu w)) as [|No];
    [unfold prefers; lia|tauto|].
  right. intros [_ [|(k & ? & ?)]]; [tauto|eapply No; eauto].
Qed.

Section Stable.
  Context {M : market} {P : profile} {mu : matching} (ST : stable M P mu).

  Lemma couple {m w} :
    In m (proposers M) -> mu m = Some w -> In w (receivers M) /\ In w (choices M m) /\ In m (P w).
  Proof. destruct ST as ([? _] & ? & ? & _). eauto 6. Qed.

  Lemma no_block {m w} : would_go M mu m w -> would_take M P mu w m -> False.
  Proof. destruct ST as (_ & _ & _ & H). intros. eapply H; eauto. Qed.

  Lemma within_capacity {w} : In w (receivers M) -> (N.of_nat (load M mu w) <= capacity M w)%N.
  Proof. apply ST. Qed.

  Lemma courted_full {m w} : would_go M mu m w -> In m (P w) -> ~ has_free_seat M mu w.
  Proof. intros G I F. apply (no_block G). split; auto. Qed.

  Lemma partner_above_suitor {m w k} :
    would_go M mu m w -> In m (P w) -> In k (partners M mu w) -> prefers (P w) k m.
  Proof.
    intros G I K. destruct (lt_eq_lt_dec (position (P w) m) (position (P w) k)) as [[H|H]|H]; auto.
    - destruct (no_block G). split; eauto.
    - apply position_inj in H; auto. subst. apply In_partners in K. now destruct (suitor_not_partner G).
  Qed.

  (** Whoever she would take is with her or with someone he prefers. *)
  Lemma taken_or_better {m w} :
    In m (proposers M) -> In w (choices M m) -> would_take M P mu w m ->
    mu m = Some w \/ place (choices M m) (mu m) < position (choices M m) w.
  Proof.
    intros I L T.
    destruct (lt_eq_lt_dec (position (choices M m) w) (place (choices M m) (mu m))) as [[H|H]|H];
      eauto using place_inj.
    destruct (no_block (conj I H) T).
  Qed.

  Lemma same_place {nu m} :
    stable M P nu -> In m (proposers M) ->
    place (choices M m) (nu m) = place (choices M m) (mu m) -> nu m = mu m.
  Proof.
    intros SN I E. destruct (mu m) as [w|] eqn:W.
    - apply (place_inj (choices M m)); auto. now apply couple.
    - destruct (nu m) as [w|] eqn:V; auto. symmetry. apply (place_inj (choices M m)); auto.
      destruct SN as (_ & R & _). auto.
  Qed.
End Stable.

Lemma forces_optimal {M P mu} : forces M P mu -> proposer_optimal M P mu.
Proof. intros [S U]. split; auto. intros nu SN m I. now rewrite (U nu SN m I). Qed.

Definition placed_in M (mu : matching) (D : list N) : list N := flat_map (partners M mu) D.

Lemma In_placed M mu D m :
  In m (placed_in M mu D) <-> In m (proposers M) /\ exists w, mu m = Some w /\ In w D.
Proof. unfold placed_in. rewrite in_flat_map. setoid_rewrite In_partners. firstorder. Qed.

Lemma length_placed M mu D : length (placed_in M mu D) = sum (fun w => load M mu w) D.
Proof. unfold placed_in. now rewrite flat_map_concat_map, length_concat, sum_map. Qed.

Lemma NoDup_placed {M} mu D : well_formed M -> NoDup D -> NoDup (placed_in M mu D).
Proof.
  intros WF. induction 1 as [|w D]; simpl; [constructor|]. apply NoDup_append.
  repeat split; auto using NoDup_partners. intros m [_ ?]%In_partners (_ & v & ? & ?)%In_placed. congruence.
Qed.

(** If nobody leaves [D] and no member gains, then nobody enters and no member loses. *)
Lemma squeeze {M} a b D :
  well_formed M -> NoDup D -> (forall w, In w D -> load M b w <= load M a w) ->
  incl (placed_in M a D) (placed_in M b D) ->
  incl (placed_in M b D) (placed_in M a D) /\ forall w, In w D -> load M a w <= load M b w.
Proof.
  intros WF ND Loads Sub. pose proof (NoDup_placed a D WF ND) as NA. split.
  - apply NoDup_length_incl; auto. rewrite !length_placed. now apply sum_le.
  - apply sum_squeeze; auto. rewrite <- !length_placed. now apply NoDup_incl_length.
Qed.

Lemma leaver M a b w :
  (exists k, In k (partners M a w) /\ b k <> Some w) \/ incl (partners M a w) (partners M b w).
Proof.
  apply search. intros k [I _]%In_partners. rewrite In_partners. destruct (lot_dec (b k) (Some w)); auto.
Qed.

Definition moved (mu : matching) (movers : list N) (goal : matching) : matching :=
  fun m => if member m movers then goal m else mu m.

(** Proposers who trade seats among themselves change no receiver's number of partners. *)
Lemma moved_load {M} mu movers goal w :
  well_formed M -> NoDup movers -> incl movers (proposers M) ->
  Permutation (map mu movers) (map goal movers) -> load M (moved mu movers goal) w = load M mu w.
Proof.
  intros WF ND Sub Trade. unfold partners. rewrite !count_sum.
  rewrite !(sum_split _ (fun m => member m movers) (proposers M)). f_equal.
  - assert (E : Permutation (filter (fun m => member m movers) (proposers M)) movers).
    { apply NoDup_Permutation; auto; [apply NoDup_filter, WF|].
      intros m. rewrite filter_In, member_In. intuition. }
    rewrite !(sum_perm _ _ _ E).
    apply (sum_perm (fun lot => Nat.b2n (is_with lot w))) in Trade. rewrite !sum_map in Trade.
    rewrite Trade. apply sum_ext. intros m I%member_In. unfold moved. now rewrite I.
  - apply sum_ext. intros m [_ I%negb_true_iff]%filter_In. unfold moved. now rewrite I.
Qed.

Lemma stable_with_same_loads {M P mu} nu :
  well_formed M -> stable M P mu -> (forall w, load M nu w = load M mu w) ->
  (forall m w, In m (proposers M) -> nu m = Some w -> In w (choices M m) /\ In m (P w)) ->
  (forall m w, would_go M nu m w -> would_take M P nu w m -> False) -> stable M P nu.
Proof.
  intros (_ & _ & WF) ST Loads Listed NoBlock. repeat split.
  - intros m w I E. now apply (WF m I), Listed.
  - intros w I. rewrite Loads. now apply (within_capacity ST).
  - intros m w I E. now apply Listed.
  - intros m w I E. now apply Listed.
  - intros m w []. eauto.
Qed.

(** * Every run of deferred acceptance ends in the proposer-optimal matching *)

From Matchproof Require Export Stability.

Lemma rejected_In R m w : rejected R m w = true <-> In (m, w) R.
Proof.
  unfold rejected. rewrite existsb_exists. setoid_rewrite andb_true_iff. setoid_rewrite N.eqb_eq.
  split; [now intros ([k v] & I & <- & <-)|now exists (m, w)].
Qed.

Section Runs.
  Context {M : market} {P : profile} (WF : well_formed M).

  Definition came (R : list (N * N)) (k w : N) : Prop := standing M R k = Some w \/ In (k, w) R.

  Lemma In_better R w m k :
    In k (better_comers M P R w m) <-> In k (proposers M) /\ came R k w /\ prefers (P w) k m.
  Proof.
    unfold better_comers. now rewrite filter_In, andb_true_iff, orb_true_iff, is_with_eq, rejected_In, Nat.ltb_lt.
  Qed.

  Lemma NoDup_better R w m : NoDup (better_comers M P R w m).
  Proof. apply NoDup_filter, WF. Qed.

  Lemma standing_at {R m w} : standing M R m = Some w -> In w (choices M m) /\ ~ In (m, w) R.
  Proof. intros [L E%negb_true_iff]%find_some. rewrite <- rejected_In. intuition congruence. Qed.

  Lemma passed R m w : position (choices M m) w < place (choices M m) (standing M R m) -> In (m, w) R.
  Proof. now intros E%find_first%negb_false_iff%rejected_In. Qed.

  Lemma came_stays R pair k w : came R k w -> came (pair :: R) k w.
  Proof.
    intros [E|]; [|now do 2 right]. destruct (rejected (pair :: R) k w) eqn:Now; [right; now apply rejected_In|].
    left. apply find_is; [apply (standing_at E)|now rewrite Now|].
    intros v Pr Open%negb_true_iff%not_true_iff_false. apply Open, rejected_In. right. apply passed. now rewrite E.
  Qed.

  Lemma more_comers R pair w m : length (better_comers M P R w m) <= length (better_comers M P (pair :: R) w m).
  Proof.
    apply NoDup_incl_length; [apply NoDup_better|]. intros j. rewrite !In_better. intuition auto using came_stays.
  Qed.

  Lemma came_in_order {R k w} :
    run M P R -> came R k w -> In w (choices M k) /\ forall v, prefers (choices M k) v w -> In (k, v) R.
  Proof.
    assert (At : forall R, standing M R k = Some w ->
      In w (choices M k) /\ forall v, prefers (choices M k) v w -> In (k, v) R).
    { intros S E. split; [apply (standing_at E)|]. intros v Pr. apply passed. now rewrite E. }
    intros Run [|I]; auto. induction Run as [|R m u _ IH (_ & E & _)]; [easy|].
    destruct I as [[= -> ->]|I]; [destruct (At R E)|destruct (IH I)]; auto with datatypes.
  Qed.

  Lemma rejections_justified {R m w} :
    run M P R -> In (m, w) R -> In m (P w) -> (capacity M w <= N.of_nat (length (better_comers M P R w m)))%N.
  Proof.
    intros Run I L. induction Run as [|R k v _ IH (_ & _ & Why)]; [easy|].
    pose proof (more_comers R (k, v) w m).
    destruct I as [[= -> ->]|I%IH]; [destruct Why; [tauto|]|]; lia.
  Qed.

  (** A rejection removes a pair that is in no stable matching. *)
  Lemma rejections_safe {R nu} : run M P R -> stable M P nu -> forall m w, In (m, w) R -> nu m <> Some w.
  Proof.
    intros Run SN. induction Run as [|R k v Run IH (I & E & Why)]; [easy|].
    intros m w [[= -> ->]|]; auto. intros With. destruct (couple SN I With) as (W & _ & L).
    destruct Why as [|Crowded]; [tauto|]. pose proof (within_capacity SN W).
    enough (length (better_comers M P R w m) < load M nu w) by lia.
    assert (Mw : In m (partners M nu w)) by now apply In_partners.
    apply (strictly_fewer _ _ m); auto using NoDup_better; [|rewrite In_better; unfold prefers; lia].
    intros j (J & [Lj Order]%(came_in_order Run) & Pr)%In_better. apply In_partners. split; auto.
    destruct (taken_or_better SN J Lj) as [|B]; auto; [split; eauto using prefers_In|].
    destruct (nu j) as [u|] eqn:U; [now destruct (IH j u (Order u B))|].
    pose proof (position_le (choices M j) w). simpl in B. lia.
  Qed.

  Lemma holds_enough {R w} m :
    run M P R -> In (m, w) R -> In m (P w) ->
    exists held, NoDup held /\ (capacity M w <= N.of_nat (length held))%N /\
      forall k, In k held -> In k (partners M (standing M R) w) /\ prefers (P w) k m.
  Proof.
    intros Run. induction m as [m IH] using (induction_ltof1 _ (position (P w))). intros I L.
    destruct (search (fun k => In (k, w) R) (fun k => standing M R k = Some w) (better_comers M P R w m))
      as [(k & (_ & _ & Pr)%In_better & K)|All].
    - intros k (_ & [|] & _)%In_better; auto.
    - destruct (IH k) as (held & ? & ? & Held); eauto using prefers_In. exists held. do 2 (split; auto).
      intros j []%Held. split; auto. unfold prefers in *. lia.
    - exists (better_comers M P R w m). split; [apply NoDup_better|]. split; [now apply rejections_justified|].
      intros k K. rewrite In_partners, (All k K). now apply In_better in K.
  Qed.

  Lemma finished_stable {R} : run M P R -> finished M P R -> stable M P (standing M R).
  Proof.
    intros Run Done.
    assert (Listed : receiver_rational M P (standing M R)).
    { intros m w I E. destruct (memberP m (P w)); auto. destruct (Done m w). repeat split; auto. }
    assert (Seats : forall w, (N.of_nat (load M (standing M R) w) <= capacity M w)%N).
    { intros w. destruct (list_eq_dec N.eq_dec (partners M (standing M R) w) []) as [->|NE]; [simpl; lia|].
      destruct (last_listed (P w) _ NE) as (m & [I E]%In_partners & Last). apply N.nlt_ge. intros Over.
      apply (Done m w). repeat split; auto. right.
      enough (load M (standing M R) w <= length (m :: better_comers M P R w m)) by (cbn [length] in *; lia).
      apply NoDup_incl_length; auto using NoDup_partners. intros k K. specialize (Last k K).
      apply In_partners in K as [K V]. apply Nat.le_lteq in Last as [|Same].
      - right. apply In_better. unfold came. auto.
      - left. symmetry. apply (position_inj (P w)); auto. }
    repeat split; auto.
    - intros m w I E. apply (proj2 (proj2 WF) m I), (standing_at E).
    - intros m w _ E. apply (standing_at E).
    - intros m w [[I Go%passed] [L T]]. destruct (holds_enough m Run Go L) as (held & ND & Enough & Held).
      assert (Sub : incl held (partners M (standing M R) w)) by now intros k K%Held.
      specialize (Seats w). destruct T as [Free|(k & K & Pr)].
      + apply (NoDup_incl_length ND) in Sub. unfold has_free_seat in Free. lia.
      + enough (length held < load M (standing M R) w) by lia.
        apply (strictly_fewer _ _ k); auto. intros [_ ?]%Held. unfold prefers in *. lia.
  Qed.

  Lemma finished_optimal {R} : run M P R -> finished M P R -> proposer_optimal M P (standing M R).
  Proof.
    intros Run Done. split; [now apply finished_stable|]. intros nu SN m I. apply Nat.nlt_ge. intros Better.
    destruct (nu m) as [w|] eqn:E; [now apply (rejections_safe Run SN m w (passed R m w Better))|].
    pose proof (place_le (choices M m) (standing M R m)). simpl in Better. lia.
  Qed.

  Lemma runs_are_short {R} : run M P R -> length R <= length (proposers M) * length (receivers M).
  Proof.
    intros Run. rewrite <- prod_length. apply NoDup_incl_length.
    - induction Run as [|R m w _ IH (_ & E & _)]; constructor; auto. apply (standing_at E).
    - induction Run as [|R m w _ IH (I & E & _)]; [easy|]. apply incl_cons; auto.
      apply in_prod; auto. apply (proj2 (proj2 WF) m I), (standing_at E).
  Qed.

  Lemma finished_or_not R : finished M P R \/ exists m w, may_reject M P R m w.
  Proof.
    destruct (search (fun m => exists w, may_reject M P R m w) (fun m => forall w, ~ may_reject M P R m w)
                (proposers M)) as [(m & _ & ?)|No]; [|eauto|left; intros m w May; now apply (No m (proj1 May) w)].
    intros m I. unfold may_reject. destruct (standing M R m) as [w|]; [|now right].
    destruct (memberP m (P w)); [|eauto 6].
    destruct (N.le_decidable (capacity M w) (N.of_nat (length (better_comers M P R w m)))); [eauto 6|].
    right. intros v (_ & [= <-] & ?). tauto.
  Qed.

  Lemma runs_finish R : run M P R -> exists later, run M P (later ++ R) /\ finished M P (later ++ R).
  Proof.
    induction R as [R IH] using
      (induction_ltof1 _ (fun R : list (N * N) => length (proposers M) * length (receivers M) - length R)).
    intros Run. destruct (finished_or_not R) as [|(m & w & May)]; [now exists []|].
    pose proof (reject M P R m w Run May) as Next. destruct (IH ((m, w) :: R)) as [later ?]; auto.
    - apply runs_are_short in Next. unfold ltof. simpl in *. lia.
    - exists (later ++ [(m, w)]). now rewrite <- app_assoc.
  Qed.
End Runs.

Lemma runs_end_optimal : forall M P R,
  well_formed M -> run M P R ->
  length R <= length (proposers M) * length (receivers M) /\
  (exists later, run M P (later ++ R) /\ finished M P (later ++ R)) /\
  (finished M P R -> proposer_optimal M P (standing M R)).
Proof.
  intros M P R WF Run. split; [apply (runs_are_short WF Run)|]. split; [now apply runs_finish|].
  now apply finished_optimal.
Qed.

Lemma allowed_stays : forall M P R m w other,
  well_formed M -> may_reject M P R m w -> other <> (m, w) -> may_reject M P (other :: R) m w.
Proof.
  intros M P R m w other WF (I & E & Why) Other. split; auto. split.
  - destruct (@came_stays M R other m w (or_introl E)) as [|[|Again]]; [auto|easy|now destruct (standing_at E)].
  - pose proof (@more_comers M P WF R other w m). destruct Why; [auto|right; lia].
Qed.

Lemma optimal_is_reached : forall M P mu,
  well_formed M -> proposer_optimal M P mu ->
  exists R, run M P R /\ finished M P R /\ forall m, In m (proposers M) -> standing M R m = mu m.
Proof.
  intros M P mu WF [ST Best]. destruct (runs_finish WF [] (start M P)) as (R & Run & Done).
  exists (R ++ []). do 2 (split; auto). destruct (finished_optimal WF Run Done) as [SR BestR].
  intros m I. apply (same_place ST SR I), Nat.le_antisymm; auto.
Qed.

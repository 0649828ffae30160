(** * Theorem A: the pointers decide whether a stable matching is the only one *)

From Matchproof Require Export Stability.

Section Pointers.
  Context {M : market} {P : profile} {mu : matching} (WF : well_formed M) (ST : stable M P mu).

  Lemma favourite_exists {m w} : would_go M mu m w -> In m (P w) -> exists s, favourite_suitor M mu P w s.
  Proof.
    intros G%In_suitors I.
    destruct (least (position (P w)) (suitors M mu w)) as (s & S%In_suitors & L); [eauto using In_nonempty|].
    exists s. split; [auto|split].
    - apply position_In. apply position_In in I. specialize (L m G). lia.
    - intros k K%In_suitors%L. unfold prefers. lia.
  Qed.

  (** Along a cycle, each receiver takes her favourite suitor. *)
  Lemma up_cycle_not_optimal : has_cycle (points_up M mu P) -> ~ proposer_optimal M P mu.
  Proof.
    intros (C & NE & Cycle) [_ Best]. apply choose in Cycle as [g Cycle].
    destruct (choose (fun w s => favourite_suitor M mu P w s /\ mu s = Some (g w)) C) as [s Fav];
      [apply Cycle|].
    destruct (permuted_part g C NE) as (D & NED & Sub & ND & Perm); [apply Cycle|].
    assert (Old : Permutation (map mu (map s D)) (map Some D)).
    { rewrite map_map, (map_ext_in _ (fun w => Some (g w))) by (intros; now apply Fav, Sub).
      rewrite <- map_map. now apply Permutation_map. }
    assert (NS : NoDup (map s D)).
    { apply (NoDup_map_inv mu). rewrite Old. now apply NoDup_map_Some. }
    set (goal := fun m => find (fun w => N.eqb (s w) m) D).
    assert (Goal : forall w, In w D -> goal (s w) = Some w).
    { intros w I. unfold goal. destruct (find _ D) eqn:E.
      - apply find_some in E as [? ?%N.eqb_eq]. f_equal. eapply NoDup_map_inj; eauto.
      - apply find_none with (x := w) in E; auto. now rewrite N.eqb_refl in E. }
    set (nu := moved mu (map s D) goal).
    assert (Cases : forall m, nu m = mu m \/ exists w, nu m = Some w /\ favourite_suitor M mu P w m).
    { intros m. unfold nu, moved. destruct (memberP m (map s D)) as [(w & <- & I)%in_map_iff|]; auto.
      right. exists w. split; auto. now apply Fav, Sub. }
    assert (Loads : forall w, load M nu w = load M mu w).
    { intros. apply moved_load; auto.
      - intros m (v & <- & I)%in_map_iff. now apply Fav, Sub.
      - now rewrite Old, map_map, (map_ext_in _ _ _ Goal). }
    assert (SN : stable M P nu).
    { apply (stable_with_same_loads nu WF ST Loads).
      - intros m w I E. destruct (Cases m) as [K|(v & K & [_ G] & L & _)]; rewrite K in E.
        + now apply (couple ST).
        + injection E as ->. eauto using before_In.
      - intros m w [I G] [L T]. assert (Was : would_go M mu m w).
        { split; auto. destruct (Cases m) as [K|(v & K & [_ ?] & _)]; rewrite K in G; simpl in G; lia. }
        destruct T as [F|(k & [J E]%In_partners & Pr)].
        + apply (courted_full ST Was L). unfold has_free_seat in *. now rewrite <- Loads.
        + destruct (Cases k) as [K|(v & K & _ & _ & Top)]; rewrite K in E.
          * apply (no_block ST Was). split; auto. right. exists k. now rewrite In_partners.
          * injection E as ->. now apply (Top m). }
    destruct (inhabited_list D NED) as [w I]. destruct (Fav w (Sub w I)) as [[[J G] _] _].
    specialize (Best nu SN _ J). unfold nu, moved in Best.
    rewrite (proj2 (member_In _ _) (in_map s D w I)), Goal in Best by auto. simpl in Best. lia.
  Qed.

  (** The receivers who get a proposer who is better off are never left by the pointers. *)
  Lemma no_up_cycle_optimal : ~ has_cycle (points_up M mu P) -> proposer_optimal M P mu.
  Proof.
    intros Acyclic. split; auto. intros nu SN m0 I0. apply Nat.nlt_ge. intros Better. apply Acyclic.
    set (D := filter (fun w => existsb (fun m => is_with (nu m) w) (suitors M mu w)) (receivers M)).
    assert (InD : forall w, In w D -> exists m, would_go M mu m w /\ In m (partners M nu w) /\ In m (P w)).
    { intros w [_ (m & G%In_suitors & E%is_with_eq)%existsb_exists]%filter_In. exists m.
      rewrite In_partners. pose proof (couple SN (proj1 G) E). pose proof (proj1 G). tauto. }
    assert (Gains : forall m, In m (proposers M) ->
      place (choices M m) (nu m) < place (choices M m) (mu m) -> In m (placed_in M nu D)).
    { intros m I B. apply In_placed. split; auto. destruct (nu m) as [w|] eqn:E.
      - exists w. split; auto. apply filter_In. split; [now apply (couple SN I E)|].
        apply existsb_exists. exists m. now rewrite In_suitors, is_with_eq.
      - pose proof (place_le (choices M m) (mu m)). simpl in B. lia. }
    assert (Above : forall w m k, In w D -> In m (partners M nu w) -> In k (proposers M) ->
      In w (choices M k) -> position (choices M k) w <= place (choices M k) (mu k) ->
      prefers (P w) k m -> In k (placed_in M nu D)).
    { intros w m k W Mw K L Le Pr. destruct (taken_or_better SN K L) as [E|B].
      - split; eauto using prefers_In.
      - apply In_placed. eauto.
      - apply Gains; auto. lia. }
    destruct (squeeze mu nu D WF) as [Back _].
    - apply NoDup_filter, WF.
    - intros w (m & G & _ & L)%InD. pose proof (courted_full ST G L).
      pose proof (within_capacity SN (courted_receiver WF G)). unfold has_free_seat in *. lia.
    - intros k (K & w & E & W)%In_placed. destruct (InD w W) as (m & G & Mw & L).
      apply (Above w m); auto; [now apply (couple ST)|now rewrite E|].
      apply (partner_above_suitor ST G L). now apply In_partners.
    - exists D. split.
      + pose proof (Gains m0 I0 Better) as (_ & w & _ & W)%In_placed. eauto using In_nonempty.
      + intros w W. destruct (InD w W) as (m & G & Mw & L).
        destruct (favourite_exists G L) as [s Fav]. pose proof Fav as ([S Go] & Ls & Top).
        assert (H : In s (placed_in M nu D)).
        { specialize (Top m G). unfold prefers in Top.
          destruct (Nat.eq_dec (position (P w) m) (position (P w) s)) as [E|].
          - apply position_inj in E; auto. subst. apply In_partners in Mw as []. apply In_placed. eauto.
          - apply (Above w m); eauto using before_In; unfold prefers; lia. }
        apply Back, In_placed in H as (_ & v & ? & ?). exists v. split; auto. now exists s.
  Qed.

  (** Along a cycle, each proposer goes down to the next receiver who would take him. *)
  Lemma down_cycle_not_forced : has_cycle (points_down M mu P) -> ~ forces M P mu.
  Proof.
    intros (C & NE & Cycle) [_ Only]. apply choose in Cycle as [g Cycle].
    destruct (choose (fun m t =>
      next_taker M mu P m t /\ ~ has_free_seat M mu t /\ worst_partner M mu P t (g m)) C) as [t Next];
      [apply Cycle|].
    destruct (permuted_part g C NE) as (D & NED & Sub & ND & Perm); [apply Cycle|].
    assert (Seat : forall m, In m D -> mu (g m) = Some (t m)).
    { intros m I. now apply (In_partners M), Next, Sub. }
    set (nu := moved mu D (fun m => Some (t m))).
    assert (Loads : forall w, load M nu w = load M mu w).
    { intros. apply moved_load; auto; [intros m I; now apply Next, Sub|].
      rewrite <- (map_ext_in _ _ _ Seat), <- (map_map g mu). now apply Permutation_map. }
    assert (Pickier : forall w m, would_take M P nu w m -> would_take M P mu w m).
    { intros w m [L [F|(k & [K E]%In_partners & Pr)]]; split; auto.
      - left. unfold has_free_seat in *. now rewrite <- Loads.
      - unfold nu, moved in E. destruct (memberP k D) as [I|].
        + injection E as <-. destruct (Next k (Sub k I)) as ((_ & _ & [_ [|(j & ? & ?)]] & _) & _); auto.
          right. exists j. split; auto. unfold prefers in *. lia.
        + right. exists k. now rewrite In_partners. }
    assert (SN : stable M P nu).
    { apply (stable_with_same_loads nu WF ST Loads); unfold would_go.
      - intros m w I. unfold nu, moved. destruct (memberP m D) as [J|]; [|now apply (couple ST)].
        intros [= <-]. split; now apply Next, Sub.
      - intros m w [I G] T%Pickier. unfold nu, moved in G.
        destruct (memberP m D) as [J|]; [|apply (no_block ST (conj I G) T)].
        destruct (taken_or_better ST I (before_In _ _ _ G) T) as [E|B].
        + rewrite Perm in J. apply in_map_iff in J as (k & <- & K). rewrite Seat in E by auto.
          injection E as <-. destruct (Next k (Sub k K)) as (_ & Full & _ & Worst).
          destruct T as [_ [|(j & ? & ?)]]; [tauto|now apply (Worst j)].
        + destruct (Next m (Sub m J)) as ((_ & _ & _ & _ & First) & _). now apply (First w). }
    destruct (inhabited_list D NED) as [m J]. destruct (Next m (Sub m J)) as ((I & _ & _ & B & _) & _).
    rewrite <- (Only nu SN m I) in B. unfold nu, moved in B.
    rewrite (proj2 (member_In _ _) J) in B. simpl in B. lia.
  Qed.

  Lemma next_taker_exists {m w} :
    In m (proposers M) -> In w (choices M m) -> would_take M P mu w m ->
    place (choices M m) (mu m) < position (choices M m) w ->
    exists t, next_taker M mu P m t /\ (t = w \/ prefers (choices M m) t w).
  Proof.
    intros I. induction w as [w IH] using (induction_ltof1 _ (position (choices M m))). intros L T B.
    set (earlier := fun u => place (choices M m) (mu m) < position (choices M m) u /\
                             prefers (choices M m) u w /\ would_take M P mu u m).
    destruct (search earlier (fun u => ~ earlier u) (choices M m)) as [(u & U & ? & Pr & ?)|No].
    - intros u _. unfold earlier, prefers. destruct (would_take_dec M P mu u m); [|tauto].
      destruct (lt_dec (place (choices M m) (mu m)) (position (choices M m) u)),
        (lt_dec (position (choices M m) u) (position (choices M m) w)); tauto.
    - destruct (IH u) as (t & ? & Le); auto. exists t. split; auto. right.
      destruct Le as [->|]; unfold prefers in *; lia.
    - exists w. split; auto. do 4 (split; auto). intros u ? Pr ?. apply (No u); [eauto using prefers_In|].
      unfold earlier. auto.
  Qed.

  (** The proposers who are worse off in another stable matching are never left by the pointers. *)
  Lemma no_down_cycle_forced :
    proposer_optimal M P mu -> ~ has_cycle (points_down M mu P) -> forces M P mu.
  Proof.
    intros [_ Best] Acyclic. split; auto. intros nu SN m0 I0. specialize (Best nu SN).
    assert (Regrets : forall k w, In k (partners M mu w) -> nu k <> Some w -> would_go M nu k w /\ In k (P w)).
    { intros k w [K E]%In_partners Left. repeat split; auto; [|now apply (couple ST)].
      pose proof (Best k K) as Le. pose proof (same_place ST SN K) as Same. rewrite E in *. simpl in *.
      apply Nat.le_neq. split; auto. }
    assert (NoGain : forall w, In w (receivers M) -> load M mu w <= load M nu w).
    { intros w W. destruct (leaver M mu nu w) as [(k & K & Left)|Sub].
      - destruct (Regrets k w K Left) as [G L]. pose proof (courted_full SN G L).
        pose proof (within_capacity ST W). unfold has_free_seat in *. lia.
      - apply NoDup_incl_length; auto using NoDup_partners. }
    destruct (squeeze nu mu (receivers M) WF) as [StaysMatched NoLoss]; [apply WF|auto| |].
    { intros m (I & w & E & _)%In_placed. apply In_placed. split; auto. specialize (Best m I).
      destruct (mu m) as [v|] eqn:V; [exists v; split; auto; now apply (couple ST I)|].
      destruct (couple SN I E) as (_ & L%position_In & _). rewrite E in Best. simpl in Best. lia. }
    set (C := filter (fun m => place (choices M m) (mu m) <? place (choices M m) (nu m)) (proposers M)).
    apply (same_place ST SN I0), Nat.le_antisymm; auto. apply Nat.nlt_ge. intros Worse. apply Acyclic.
    exists C. split; [apply (In_nonempty m0), filter_In; now rewrite Nat.ltb_lt|].
    intros m [I B%Nat.ltb_lt]%filter_In.
    assert (Placed : In m (placed_in M nu (receivers M))).
    { apply StaysMatched, In_placed. split; auto. destruct (mu m) as [v|] eqn:V.
      - exists v. split; auto. now apply (couple ST I).
      - pose proof (place_le (choices M m) (nu m)). simpl in B. lia. }
    apply In_placed in Placed as (_ & w & E & W). rewrite E in B. simpl in B.
    assert (Mw : In m (partners M nu w)) by now apply In_partners.
    destruct (leaver M mu nu w) as [(k & K & Left)|Sub].
    2: { specialize (NoLoss w W). enough (load M mu w < load M nu w) by lia.
         apply (strictly_fewer _ _ m); auto using NoDup_partners.
         intros [_ V]%In_partners. rewrite V in B. simpl in B. lia. }
    destruct (Regrets k w K Left) as [G L]. destruct (couple SN I E) as (_ & Lw & Lm).
    destruct (@next_taker_exists m w) as (t & Next & Where); auto.
    { split; auto. right. exists k. split; auto. now apply (partner_above_suitor SN). }
    (* Some partner of [t] is no better than a proposer whom she turns away in [nu]. *)
    assert (Key : forall x, would_go M nu x t -> In x (P t) -> ~ has_free_seat M mu t).
    { intros x Gx Lx. pose proof (courted_full SN Gx Lx). specialize (NoLoss t (courted_receiver WF Gx)).
      unfold has_free_seat in *. lia. }
    assert (exists x j, would_go M nu x t /\ In x (P t) /\ In j (partners M mu t) /\
                        position (P t) x <= position (P t) j) as (x & j & Gx & Lx & J & Le).
    { destruct Where as [->|Pr]; [exists k, k; auto|].
      assert (Gm : would_go M nu m t) by (split; auto; now rewrite E).
      destruct Next as (_ & _ & [Lt [F|(j & J & Pj)]] & _); [now destruct (Key m)|].
      exists m, j. auto using Nat.lt_le_incl. }
    destruct (last_listed (P t) (partners M mu t)) as (z & Z & Last); [eauto using In_nonempty|].
    exists z. split.
    - exists t. split; auto. split; [eauto|]. split; auto. intros y Y%Last. unfold prefers. lia.
    - destruct (Regrets z t Z) as [[Iz Gz] _].
      + intros Stays. apply In_partners in Z as [Iz _]. specialize (Last j J).
        assert (Pr : prefers (P t) z x) by now apply (partner_above_suitor SN), In_partners.
        unfold prefers in Pr. lia.
      + apply In_partners in Z as [_ V]. apply filter_In. now rewrite Nat.ltb_lt, V.
  Qed.
End Pointers.

Lemma pointers_decide : forall M P mu,
  well_formed M -> stable M P mu ->
  (forces M P mu <-> ~ has_cycle (points_up M mu P) /\ ~ has_cycle (points_down M mu P)) /\
  (proposer_optimal M P mu <-> ~ has_cycle (points_up M mu P)).
Proof.
  intros M P mu WF ST. pose proof (up_cycle_not_optimal WF ST). pose proof (no_up_cycle_optimal WF ST).
  pose proof (down_cycle_not_forced WF ST). pose proof (no_down_cycle_forced WF ST).
  pose proof (@forces_optimal M P mu). tauto.
Qed.

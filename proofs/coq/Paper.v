(** * The paper's Theorems 4 and 6, with their corollaries *)

From Matchproof Require Export Optimum.

Lemma In_matched M mu w :
  In w (matched_receivers M mu) <-> In w (receivers M) /\ exists m, In m (partners M mu w).
Proof. unfold matched_receivers, partners. rewrite filter_In, existsb_exists. now setoid_rewrite filter_In. Qed.

Lemma In_helped M mu w :
  In w (helped M mu) <->
  In w (matched_receivers M mu) /\ exists m, In m (proposers M) /\ mu m = None /\ In w (choices M m).
Proof.
  unfold helped. rewrite filter_In, existsb_exists. setoid_rewrite <- (member_In w (choices M _)).
  split; intros (? & m & ?); split; auto; exists m; destruct (mu m); intuition congruence.
Qed.

Lemma NoDup_comers {M} mu w : well_formed M -> NoDup (partners M mu w ++ suitors M mu w).
Proof.
  intros WF. apply NoDup_append. repeat split; auto using NoDup_partners, NoDup_suitors.
  intros m [_ E]%In_partners G%In_suitors. now apply (suitor_not_partner G).
Qed.

Lemma count_blacklists M P ws :
  length (with_blacklists M P ws) = sum (fun w => Nat.min 1 (length (blacklist M P w))) ws.
Proof. unfold with_blacklists. rewrite count_sum. apply sum_ext. intros w _. now destruct (length _). Qed.

Lemma fewer_lists_than_entries M P ws : length (with_blacklists M P ws) <= combined_size M P ws.
Proof. rewrite count_blacklists. apply sum_le. lia. Qed.

Lemma no_lists_no_entries M P ws : length (with_blacklists M P ws) = 0 -> combined_size M P ws = 0.
Proof.
  rewrite count_blacklists. unfold combined_size. induction ws; auto. rewrite !sum_cons. lia.
Qed.

Section OneToOne.
  (* Every lemma takes all three hypotheses, so that they are all called alike. *)
  #[local] Set Default Proof Using "WF One IM".
  Context {M : market} {mu : matching} (WF : well_formed M) (One : one_to_one M) (IM : is_matching M mu).

  Lemma matched_load w : In w (matched_receivers M mu) -> load M mu w = 1.
  Proof.
    intros (W & m & I)%In_matched. pose proof (proj2 IM w W) as Le. rewrite One in Le by auto.
    destruct (partners M mu w); [easy|cbn [length] in *; lia].
  Qed.

  Lemma matched_full w :
    In w (matched_receivers M mu) <-> In w (receivers M) /\ ~ has_free_seat M mu w.
  Proof.
    unfold has_free_seat. split.
    - intros W. rewrite (matched_load w W). apply In_matched in W as [W _]. now rewrite One.
    - intros [W Full]. apply In_matched. split; auto. apply inhabited_list. intros E. apply Full. now rewrite E, One.
  Qed.

  Lemma as_many_partners G : incl G (matched_receivers M mu) -> length (placed_in M mu G) = length G.
  Proof.
    rewrite length_placed. induction G; auto. intros [W Sub]%incl_cons_inv.
    now rewrite sum_cons, matched_load, IHG.
  Qed.

  Lemma group_matched {G} : closed_group M mu G -> incl G (matched_receivers M mu).
  Proof. intros [_ C] w W%C. now apply matched_full. Qed.

  Lemma group_outnumbers_suitors G w : closed_group M mu G -> In w G -> length (suitors M mu w) < length G.
  Proof.
    intros C W. rewrite <- (as_many_partners G (group_matched C)).
    enough (H : length (partners M mu w ++ suitors M mu w) <= length (placed_in M mu G)).
    { now rewrite app_length, (matched_load w (group_matched C w W)) in H. }
    apply NoDup_incl_length; [now apply NoDup_comers|].
    intros m [[]%In_partners|Go%In_suitors]%in_app_iff; apply In_placed; eauto.
    split; [apply Go|now apply (proj2 C w W)].
  Qed.

  Lemma small_blacklists :
    proposer_rational M mu ->
    let W := matched_receivers M mu in
    exists P, is_profile M P /\ forces M P mu /\ disjoint_blacklists M P W /\
      (forall w m, In w W -> In m (blacklist M P w) -> mu m <> None) /\
      combined_size M P W + length (with_blacklists M P W) + length (helped M mu) <= length W.
  Proof.
    intros PR W. destruct (optimal_lists WF IM PR) as (P & led & IP & F & [[ND Closed] Led] & Black).
    assert (NW : NoDup W) by apply NoDup_filter, WF.
    assert (Group : forall h G, In (h, G) led -> In G (map snd led)) by (intros h G; apply (in_map snd)).
    assert (Leader : forall w m, In w W -> In m (blacklist M P w) ->
      exists G v, In (w, G) led /\ mu m = Some v /\ In v G).
    { intros w m [_ Full]%matched_full. rewrite Black.
      destruct (memberP w (free_receivers M mu ++ map fst led))
        as [[?%In_free|([h G] & <- & I)%in_map_iff]%in_app_iff|]; [tauto| |easy].
      intros Go%In_suitors. exists G. destruct (proj2 (Closed G (Group h G I)) h) as (_ & _ & Inside);
        [now apply Led|]. destruct (Inside m Go) as (v & ? & ?). eauto. }
    exists P. do 2 (split; auto). repeat split.
    - intros w u m Iw Iu (G & v & Lw & E & V)%Leader (H & x & Lu & E' & X)%Leader; auto.
      replace x with v in X by congruence.
      assert (G = H) as <- by (apply (same_group _ G H v ND); eauto).
      enough (Once : NoDup (map snd led)) by now injection (NoDup_map_inj snd led _ _ Once Lw Lu eq_refl).
      clear - ND Closed. induction (map snd led) as [|K groups IH]; [constructor|].
      apply NoDup_append in ND as (_ & ND & Apart). constructor; [|auto with datatypes].
      intros Again. destruct (Closed K) as [[x X]%inhabited_list _]; [now left|].
      apply (Apart x X), in_concat. eauto.
    - intros w m I (G & v & _ & E & _)%Leader; congruence.
    - rewrite count_blacklists. unfold combined_size. rewrite <- sum_plus.
      assert (Swap : forall a b c d, b + c <= d -> a <= b -> a + c <= d) by lia.
      eapply Swap; [|apply (sum_within _ W NW (map fst led))].
      + rewrite sum_map. eapply Swap; [|apply (sum_le _ (fun pair => length (snd pair)))].
        * rewrite <- (sum_map (@length N) snd), <- length_concat, <- app_length. apply NoDup_incl_length.
          -- apply NoDup_append. repeat split; auto; [now apply NoDup_filter|].
             intros w (G & [_ C]%Closed & I)%in_concat (_ & m & J & E & L%position_In)%In_helped.
             destruct (C w I) as (_ & _ & Inside). destruct (Inside m) as (v & ? & _); [|congruence].
             split; auto. now rewrite E.
          -- apply incl_app; [|apply incl_filter]. intros w (G & C%Closed & I)%in_concat.
             now apply (group_matched C).
        * intros [h G] I. cbn [fst snd]. rewrite Black.
          pose proof (group_outnumbers_suitors G h (Closed G (Group h G I)) (proj1 (Led h G I))).
          destruct (member h _); cbn [length]; lia.
      + intros w I NZ. destruct (inhabited_list (blacklist M P w)) as [m B]; [intros E; now rewrite E in NZ|].
        destruct (Leader w m I B) as (G & _ & L & _). apply (in_map fst _ _ L).
  Qed.
End OneToOne.

Lemma partial_targets : forall M mu,
  well_formed M -> one_to_one M -> is_matching M mu -> proposer_rational M mu ->
  let W := matched_receivers M mu in
  let n_mu := length W in
  let n_h := length (helped M mu) in
  exists P, is_profile M P /\
    let n_b := length (with_blacklists M P W) in
    (* 1 *) forces M P mu /\
    (* 2 *) disjoint_blacklists M P W /\
            (forall w m, In w W -> In m (blacklist M P w) -> mu m <> None) /\
    (* 3 *) n_b <= (n_mu - n_h) / 2 /\
    (* 4 *) combined_size M P W <= n_mu - n_h - n_b /\
    (* Corollary 2, part 1 *) combined_size M P W <= n_mu - n_h - 1 /\
    (* Corollary 2, part 2 *)
    (incl (receivers M) W ->
     forall exception,
       (forall w, In w (receivers M) -> w <> exception ->
          exists m, In m (proposers M) /\ mu m = None /\ In w (choices M m)) ->
       forall w, In w (receivers M) -> blacklist M P w = []).
Proof.
  intros M mu WF One IM PR W n_mu n_h.
  destruct (small_blacklists WF One IM PR) as (P & ? & ? & ? & ? & Size). fold W n_mu n_h in Size.
  pose proof (fewer_lists_than_entries M P W). pose proof (no_lists_no_entries M P W).
  exists P. do 4 (split; auto). repeat split; try lia; [apply Nat.div_le_lower_bound; lia|].
  intros All exception Helped w I%All.
  assert (n_mu <= S n_h).
  { apply (@NoDup_incl_length _ W (exception :: helped M mu)); [apply NoDup_filter, WF|].
    intros v V. destruct (N.eq_dec v exception); [now left|right]. apply In_helped. split; auto.
    apply Helped; auto. now apply In_matched in V. }
  assert (Zero : combined_size M P W = 0) by lia. apply length_zero_iff_nil.
  destruct (in_split _ _ I) as (a & b & E). unfold combined_size in Zero.
  rewrite E, sum_app, sum_cons in Zero. lia.
Qed.

Lemma perfect_targets : forall M mu,
  well_formed M -> one_to_one M -> is_matching M mu -> proposer_rational M mu -> perfect M mu ->
  let n := length (receivers M) in
  exists P, is_profile M P /\
    let n_b := length (with_blacklists M P (receivers M)) in
    (* 1 *) forces M P mu /\
    (* 2 *) disjoint_blacklists M P (receivers M) /\
    (* 3 *) n_b <= n / 2 /\
    (* 4 *) total M P <= n - n_b /\
    (* Corollary 1 *) total M P <= n - 1.
Proof.
  intros M mu WF One IM PR [_ All] n.
  assert (E : matched_receivers M mu = receivers M).
  { unfold matched_receivers in *. rewrite (filter_ext_in _ (fun _ => true)).
    - clear. induction (receivers M); simpl; congruence.
    - now intros w I%All%filter_In. }
  destruct (small_blacklists WF One IM PR) as (P & ? & ? & Apart & _ & Size). rewrite E in Apart, Size.
  pose proof (fewer_lists_than_entries M P (receivers M)). pose proof (no_lists_no_entries M P (receivers M)).
  exists P. do 3 (split; auto). change (total M P) with (combined_size M P (receivers M)).
  repeat split; [apply Nat.div_le_lower_bound| |]; lia.
Qed.

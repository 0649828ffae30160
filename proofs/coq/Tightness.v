(** * The paper's Theorems 5 and 7, with their remarks

    The matched receivers fall into blocks. Each matched proposer ranks first the unmatched
    receivers and the rest of his partner's block, and then his partner. *)

From Matchproof Require Export Paper.

Lemma blocks_exist sizes : forall pool : list N,
  list_sum sizes + length sizes <= length pool ->
  exists blocks rest, pool = concat blocks ++ rest /\ Forall2 (fun l G => length G = S l) sizes blocks.
Proof.
  induction sizes as [|l sizes IH]; intros pool Room; [now exists [], pool|]. simpl in Room.
  destruct (IH (skipn (S l) pool)) as (blocks & rest & E & F); [rewrite skipn_length; lia|].
  exists (firstn (S l) pool :: blocks), rest. cbn [concat]. rewrite <- app_assoc, <- E, firstn_skipn.
  split; auto. constructor; auto. rewrite firstn_length. lia.
Qed.

Definition pairs_off (Mt Wt : list N) (mu : matching) : Prop :=
  (forall m, mu m <> None <-> In m Mt) /\ (forall w, In w Wt <-> exists m, mu m = Some w) /\
  forall m k w, mu m = Some w -> mu k = Some w -> m = k.

Lemma pairing_exists Mt : forall Wt, NoDup Mt -> NoDup Wt -> length Wt = length Mt -> exists mu, pairs_off Mt Wt mu.
Proof.
  induction Mt as [|a Mt IH]; intros [|b Wt]; try easy.
  - exists (fun _ => None). repeat split; try easy. now intros [].
  - intros [Fa NM]%NoDup_cons_iff [Fb NW]%NoDup_cons_iff [= L]. destruct (IH Wt NM NW L) as (mu & A & B & C).
    exists (fun m => if N.eqb a m then Some b else mu m). split; [|split]; simpl.
    + intros m. rewrite <- A. destruct (N.eqb_spec a m); intuition congruence.
    + intros w. rewrite B. split.
      * intros [<-|[m E]]; [exists a; now rewrite N.eqb_refl|]. exists m.
        destruct (N.eqb_spec a m); auto. destruct Fa. apply A. congruence.
      * intros [m E]. destruct (N.eqb a m); [left; congruence|eauto].
    + intros m k w. destruct (N.eqb_spec a m), (N.eqb_spec a k); eauto; try congruence;
        intros; destruct Fb; apply B; [exists k|exists m]; congruence.
Qed.

Section Blocks.
  Variables (Ms Ws Mt Wt : list N) (Bm : N -> list N) (mu : matching) (blocks : list (list N)).
  Hypotheses (NM : NoDup Ms) (NW : NoDup Ws) (SM : incl Mt Ms) (SW : incl Wt Ws).
  Hypotheses (Pairs : pairs_off Mt Wt mu) (Apart : NoDup (concat blocks)).
  Hypothesis Large : forall G, In G blocks -> 1 < length G.
  Hypothesis Unlisted : forall G w, In G blocks -> In w G ->
    In w Wt /\ forall m, In m Ms -> ~ In m Mt -> In w (Bm m).

  Definition above (v w : N) : bool :=
    negb (member w Wt) || negb (N.eqb v w) && existsb (fun G => member v G && member w G) blocks.

  Definition block_choices (m : N) : list N :=
    match mu m with
    | Some v => tiers (above v) (N.eqb v) Ws
    | None => filter (fun w => negb (member w (Bm m))) Ws
    end.

  Let M := one_to_one_market Ms Ws block_choices.

  Lemma above_iff v w :
    above v w = true <-> ~ In w Wt \/ v <> w /\ exists G, In G blocks /\ In v G /\ In w G.
  Proof.
    unfold above. rewrite orb_true_iff, andb_true_iff, !negb_true_iff, N.eqb_neq, existsb_exists.
    rewrite <- not_true_iff_false, member_In. setoid_rewrite andb_true_iff. now setoid_rewrite member_In.
  Qed.

  Lemma wed {m w} : mu m = Some w -> In m Mt /\ In w Wt.
  Proof. destruct Pairs as (A & B & _). intros E. rewrite <- A, B. split; [congruence|eauto]. Qed.

  Lemma single {m} : mu m = None -> ~ In m Mt.
  Proof. intros E I. now apply Pairs in I. Qed.

  Lemma block_lists m w : In w (block_choices m) <-> In w Ws /\ (In m Mt \/ ~ In w (Bm m)).
  Proof.
    unfold block_choices. destruct (mu m) eqn:E.
    - rewrite In_tiers. apply wed in E. tauto.
    - rewrite filter_In, negb_true_iff, <- not_true_iff_false, member_In. apply single in E. tauto.
  Qed.

  Lemma block_market : well_formed M.
  Proof.
    do 2 (split; auto). intros m _. split; [|now intros w I%block_lists]. simpl. unfold block_choices.
    destruct (mu m); auto using NoDup_tiers, NoDup_filter.
  Qed.

  Lemma block_matching : is_matching M mu.
  Proof.
    split; [intros m w _ []%wed; simpl; auto|]. intros w _. simpl capacity. enough (load M mu w <= 1) by lia.
    pose proof (NoDup_partners mu w block_market) as ND. pose proof (In_partners M mu w) as I.
    destruct (partners M mu w) as [|a [|b l]]; auto. apply NoDup_cons_iff in ND as [[] _]. left.
    apply (proj2 (proj2 Pairs) b a w); apply I; simpl; auto.
  Qed.

  Lemma block_matched w : In w (matched_receivers M mu) <-> In w Wt.
  Proof.
    rewrite In_matched. setoid_rewrite In_partners. split; [now intros (_ & m & _ & E%wed)|].
    intros W. split; [now apply SW|]. apply Pairs in W as [m E]. exists m. split; auto. apply SM, (wed E).
  Qed.

  Lemma block_full w : In w Wt <-> In w Ws /\ ~ has_free_seat M mu w.
  Proof. rewrite <- block_matched. now apply (matched_full block_market), block_matching. Qed.

  Lemma block_goes {m v} w : mu m = Some v -> would_go M mu m w <-> In w Ws /\ above v w = true.
  Proof.
    intros E. destruct (wed E) as [I V]. unfold would_go. simpl. unfold block_choices. rewrite E. simpl. split.
    - intros [_ Pr]. split; [now apply prefers_In, In_tiers in Pr|].
      destruct (above v w) eqn:A; auto. destruct (N.eqb_spec v w) as [->|NE]; [lia|].
      apply N.eqb_neq in NE. pose proof (second_tier (above v) (N.eqb v) Ws v w (SW v V) (N.eqb_refl v) A NE).
      unfold prefers in *. lia.
    - intros [W A]. split; auto. apply first_tier; auto. apply not_true_is_false. rewrite above_iff. tauto.
  Qed.

  Lemma block_suitor {G w} m :
    In G blocks -> In w G -> would_go M mu m w <-> exists v, mu m = Some v /\ In v G /\ v <> w.
  Proof.
    intros B W. destruct (Unlisted G w B W) as [Wm Shunned]. destruct (mu m) as [v|] eqn:E.
    - rewrite (block_goes w E), above_iff. split.
      + intros [_ [|(NE & H & ? & ? & ?)]]; [tauto|]. rewrite (same_group blocks G H w); eauto.
      + intros (u & [= <-] & ? & ?). eauto 8.
    - split; [|now intros (v & ? & _)]. intros [I L%before_In%block_lists]. apply single in E.
      specialize (Shunned m I E). tauto.
  Qed.

  Lemma block_head {G} : In G blocks -> In (hd 0%N G) G.
  Proof. intros B%Large. destruct G; simpl in *; [lia|auto]. Qed.

  Lemma block_closed G : In G blocks -> closed_group M mu G.
  Proof.
    intros B. split; [apply (In_nonempty _ _ (block_head B))|]. intros w W.
    destruct (proj1 (block_full w)); [now apply (Unlisted G)|]. repeat split; auto.
    intros m (v & ? & ? & _)%(block_suitor m B W). eauto.
  Qed.

  Lemma block_size {G w} : In G blocks -> In w G -> length G = S (length (suitors M mu w)).
  Proof.
    intros B W. assert (One : one_to_one M) by easy. pose proof (block_closed G B) as C.
    apply Nat.le_antisymm; [|now apply (group_outnumbers_suitors block_market One block_matching)].
    pose proof (group_matched block_market One block_matching C) as Matched.
    rewrite <- (as_many_partners block_market One block_matching G Matched), <- Nat.add_1_l.
    rewrite <- (matched_load block_market One block_matching w (Matched w W)), <- app_length.
    apply NoDup_incl_length; [apply (NoDup_placed mu G block_market), (group_NoDup blocks); auto|].
    intros m (I & v & E & V)%In_placed. rewrite in_app_iff, In_partners, In_suitors, (block_suitor m B W).
    destruct (N.eq_dec v w) as [->|]; eauto.
  Qed.

  Let heads := map (hd 0%N) blocks.

  Lemma block_profile :
    exists P, is_profile M P /\ forces M P mu /\
      (forall w, ~ In w Wt -> incl Ms (blacklist M P w)) /\
      forall w, In w Wt -> blacklist M P w = if member w heads then suitors M mu w else [].
  Proof.
    assert (PR : proposer_rational M mu) by (intros m w _ []%wed; apply block_lists; auto).
    destruct (lists_exist block_market block_matching PR
      (fun w => negb (member w Wt) || member w heads || (length (suitors M mu w) =? 0))
      (fun w m => negb (member w Wt) || (position (choices M m) w <? place (choices M m) (mu m))))
      as (P & IP & F & Black).
    - intros w W Free. destruct (memberP w Wt) as [?%block_full|]; [tauto|auto].
    - intros C [[w W]%inhabited_list Closed]. destruct (Closed w W) as (? & ? & Inside).
      destruct (suitors M mu w) as [|m l] eqn:E; [exists w; now rewrite E, orb_true_r|].
      assert (Go : would_go M mu m w) by (apply In_suitors; rewrite E; now left).
      destruct (Inside m Go) as (v & V & _).
      pose proof (proj1 (block_goes w V) Go) as [_ [[]|(_ & G & B & _ & WG)]%above_iff]; [now apply block_full|].
      exists (hd 0%N G). rewrite (proj2 (member_In _ heads) (in_map _ _ _ B)), orb_true_r. split; auto.
      destruct (N.eq_dec (hd 0%N G) w) as [->|NE]; auto.
      destruct (Unlisted G _ B (block_head B)) as [Hw _]. apply Pairs in Hw as [k K].
      destruct (Inside k) as (u & ? & ?); [|congruence]. apply (block_suitor k B WG). eauto using block_head.
    - intros w m [_ ->%Nat.ltb_lt]. apply orb_true_r.
    - intros w m [_ E]%In_partners. rewrite E, (proj2 (member_In w Wt) (proj2 (wed E))). apply Nat.ltb_irrefl.
    - exists P. do 2 (split; auto). split; intros w W; rewrite Black; destruct (memberP w Wt); try tauto.
      + intros m I. now apply filter_In.
      + cbn [negb orb]. fold (suitors M mu w). destruct (member w heads); auto. now destruct (suitors M mu w).
  Qed.

  Lemma block_forcing sizes :
    Forall2 (fun l G => length G = S l) sizes blocks ->
    exists P, is_profile M P /\ forces M P mu /\ (forall w, ~ In w Wt -> incl Ms (blacklist M P w)) /\
      blacklist_sizes M P Wt sizes /\ disjoint_blacklists M P Wt /\
      forall w, In w Wt -> incl (blacklist M P w) Mt.
  Proof.
    intros Sizes. destruct block_profile as (P & IP & F & All & Black). exists P. do 3 (split; auto).
    assert (Head : forall G, In G blocks -> In (hd 0%N G) Wt /\ length G = S (length (blacklist M P (hd 0%N G)))).
    { intros G B. destruct (Unlisted G _ B (block_head B)) as [W _].
      rewrite Black, (proj2 (member_In _ heads) (in_map _ _ _ B)); auto using block_size, block_head. }
    assert (Owner : forall w m, In w Wt -> In m (blacklist M P w) ->
      exists G v, In G blocks /\ w = hd 0%N G /\ mu m = Some v /\ In v G).
    { intros w m W. rewrite Black by auto. destruct (memberP w heads) as [(G & <- & B)%in_map_iff|]; [|easy].
      intros (v & ? & ? & _)%In_suitors%(block_suitor m B (block_head B)). eauto 6. }
    split; [exists heads; split; [|split]|split].
    - destruct (representatives (fun G w => w = hd 0%N G) blocks Apart) as (ws & ND & _ & Each);
        [eauto using block_head|].
      enough (ws = heads) by congruence. unfold heads. clear - Each. induction Each; simpl; congruence.
    - intros w. unfold with_blacklists. rewrite filter_In, Nat.ltb_lt. split.
      + intros (G & <- & B)%in_map_iff. destruct (Head G B). specialize (Large G B). split; auto. lia.
      + intros [W L]. rewrite Black in L by auto. now destruct (memberP w heads).
    - unfold heads. clearbody M. clear - Sizes Head. induction Sizes as [|l G]; auto. simpl.
      f_equal; [destruct (Head G); [now left|lia]|auto with datatypes].
    - intros w u m Iw Iu Bw Bu. destruct (Owner w m Iw Bw) as (G & v & ? & -> & ? & ?).
      destruct (Owner u m Iu Bu) as (K & x & ? & -> & ? & ?).
      f_equal. apply (same_group blocks G K v); auto. congruence.
    - now intros w W m (G & v & _ & _ & E%wed & _)%(Owner w m W).
  Qed.

  Lemma block_no_less sizes Q :
    Forall2 (fun l G => length G = S l) sizes blocks -> proposer_optimal M Q mu ->
    (forall w m, ~ In w Wt -> In m Ms -> In w (block_choices m) -> In m (blacklist M Q w)) /\
    exists ws, NoDup ws /\ incl ws Wt /\
      Forall2 (fun l w => l <= length (filter (fun m => member m Mt) (blacklist M Q w))) sizes ws.
  Proof.
    intros Sizes Best. split.
    - intros w m Single I L. destruct (proj1 (block_lists m w) L) as [W _]. apply (free_blacklists Best).
      + destruct (free_dec M mu w); auto. destruct Single. now apply block_full.
      + apply In_suitors. destruct (mu m) eqn:E; [rewrite (block_goes w E), above_iff; auto|].
        split; auto. rewrite E. now apply position_In.
    - destruct (representatives
        (fun G w => length G <= S (length (filter (fun m => member m Mt) (blacklist M Q w)))) blocks Apart)
        as (ws & ND & Sub & Each).
      + intros G B. destruct (group_blacklists block_market Best G (block_closed G B)) as (w & W & Black).
        exists w. split; auto. rewrite (block_size B W).
        apply le_n_S, NoDup_incl_length; [apply NoDup_suitors, block_market|].
        intros m I. apply filter_In. split; auto.
        apply In_suitors, (block_suitor m B W) in I as (v & E%wed & _). now apply member_In.
      + exists ws. repeat split; auto; [intros w (G & ? & ?)%Sub%in_concat; now apply (Unlisted G)|].
        clearbody M. clear - Sizes Each. revert ws Each.
        induction Sizes; inversion 1; constructor; auto. lia.
  Qed.
End Blocks.

Lemma partial_tightness : forall (Ms Ws Mt Wt : list N) (Bw Bm : N -> list N) (sizes : list nat),
  NoDup Ms -> NoDup Ws -> NoDup Mt -> NoDup Wt -> incl Mt Ms -> incl Wt Ws -> length Wt = length Mt ->
  let n_mu := length Wt in
  let n_h := length (filter (fun w => existsb (fun m => negb (member m Mt || member w (Bm m))) Ms) Wt) in
  let n_b := length sizes in
  n_b <= (n_mu - n_h) / 2 -> (forall l, In l sizes -> 0 < l) -> list_sum sizes <= n_mu - n_h - n_b ->
  exists lists mu,
    let M := one_to_one_market Ms Ws lists in
    well_formed M /\ is_matching M mu /\
    (* An unmatched proposer [m] blacklists [Bm m], and a matched one nobody. *)
    (forall m w, In w Ws -> In w (lists m) <-> In m Mt \/ ~ In w (Bm m)) /\
    (forall m, mu m <> None <-> In m Mt) /\ (forall w, In w (matched_receivers M mu) <-> In w Wt) /\
    (* 1 *)
    exists P, is_profile M P /\ forces M P mu /\
      (forall w m, ~ In w Wt -> In m Ms -> In m (Bw w) -> In m (blacklist M P w)) /\
      blacklist_sizes M P Wt sizes /\ disjoint_blacklists M P Wt /\
      (forall w, In w Wt -> incl (blacklist M P w) Mt) /\
    (* 2, and Remark 2 *)
    forall Q, forces M Q mu \/ proposer_optimal M Q mu ->
      (forall w m, ~ In w Wt -> In m (blacklist M P w) -> In w (lists m) -> In m (blacklist M Q w)) /\
      exists ws, NoDup ws /\ incl ws Wt /\
        Forall2 (fun l w => l <= length (filter (fun m => member m Mt) (blacklist M Q w))) sizes ws.
Proof.
  intros * NM NW NMt NWt SM SW Equal n_mu n_h n_b Few Positive Room.
  set (listed := fun w => existsb (fun m => negb (member m Mt || member w (Bm m))) Ms) in *.
  destruct (pairing_exists Mt Wt NMt NWt Equal) as [mu Pairs].
  destruct (blocks_exist sizes (filter (fun w => negb (listed w)) Wt)) as (blocks & rest & Pool & Sizes).
  { assert (n_mu = n_h + length (filter (fun w => negb (listed w)) Wt)).
    { unfold n_mu, n_h. clear. induction Wt as [|w l]; auto. simpl. destruct (listed w); simpl; lia. }
    pose proof (Nat.mul_div_le (n_mu - n_h) 2). lia. }
  assert (Apart : NoDup (concat blocks)).
  { apply (NoDup_append _ rest). rewrite <- Pool. now apply NoDup_filter. }
  assert (Large : forall G, In G blocks -> 1 < length G).
  { clear - Sizes Positive. induction Sizes as [|l G ? ? E]; [easy|].
    intros H [<-|]; [rewrite E; apply le_n_S, Positive; now left|auto with datatypes]. }
  assert (Unlisted : forall G w, In G blocks -> In w G -> In w Wt /\ forall m, In m Ms -> ~ In m Mt -> In w (Bm m)).
  { intros G w B W. assert (I : In w (concat blocks ++ rest)) by (rewrite in_app_iff, in_concat; eauto).
    rewrite <- Pool in I. apply filter_In in I as [I No%negb_true_iff%not_true_iff_false]. split; auto.
    intros m J Single. destruct (memberP w (Bm m)); auto. destruct No. apply existsb_exists. exists m.
    now destruct (memberP m Mt), (memberP w (Bm m)). }
  exists (block_choices Ws Wt Bm mu blocks), mu.
  split; [eapply block_market; eauto|]. split; [eapply block_matching; eauto|].
  split; [intros; erewrite block_lists by eauto; tauto|].
  split; [apply Pairs|]. split; [eapply block_matched; eauto|].
  destruct block_forcing with (Ms := Ms) (Ws := Ws) (Mt := Mt) (Wt := Wt) (Bm := Bm) (mu := mu) (blocks := blocks)
    (sizes := sizes) as (P & ? & ? & All & ? & ? & ?); auto.
  exists P. do 2 (split; auto). split; [intros; now apply All|]. do 3 (split; auto). intros Q Either.
  destruct block_no_less with (Ms := Ms) (Ws := Ws) (Mt := Mt) (Wt := Wt) (Bm := Bm) (mu := mu) (blocks := blocks)
    (sizes := sizes) (Q := Q); auto; [destruct Either; auto using forces_optimal|].
  split; auto. intros w m ? [? _]%In_blacklist. auto.
Qed.

Lemma perfect_tightness : forall (Ms Ws : list N) (sizes : list nat),
  NoDup Ms -> NoDup Ws -> length Ws = length Ms ->
  let n := length Ws in
  let n_b := length sizes in
  n_b <= n / 2 -> (forall l, In l sizes -> 0 < l) -> list_sum sizes <= n - n_b ->
  exists lists mu,
    let M := one_to_one_market Ms Ws lists in
    well_formed M /\ (forall m, In m Ms -> incl Ws (lists m)) /\ is_matching M mu /\ perfect M mu /\
    (* 1 *)
    (exists P, is_profile M P /\ forces M P mu /\ blacklist_sizes M P Ws sizes /\ disjoint_blacklists M P Ws) /\
    (* 2, and Remark 1 *)
    forall Q, forces M Q mu \/ proposer_optimal M Q mu ->
      exists ws, NoDup ws /\ incl ws Ws /\ Forall2 (fun l w => l <= length (blacklist M Q w)) sizes ws.
Proof.
  intros * NM NW Equal n n_b Few Positive Room.
  pose proof (partial_tightness Ms Ws Ms Ws (fun _ => []) (fun _ => []) sizes NM NW NM NW
                (incl_refl _) (incl_refl _) Equal) as Partial. cbv zeta in Partial.
  replace (length (filter _ Ws)) with 0 in Partial.
  2: { rewrite (filter_ext _ (fun _ => false)); [clear; now induction Ws|]. intros w.
       apply not_true_is_false. intros (m & I%member_In & E)%existsb_exists. now rewrite I in E. }
  rewrite Nat.sub_0_r in Partial.
  destruct Partial as (lists & mu & WF & IM & Lists & Men & Women & P & ? & ? & _ & ? & ? & _ & NoLess); auto.
  exists lists, mu. split; auto. split; [intros m I w W; apply Lists; auto|]. split; auto.
  split; [split; [apply Men|intros w; apply Women]|]. split; [eauto|].
  intros Q (_ & ws & ? & ? & Each)%NoLess. exists ws. repeat split; auto.
  clear - Each. induction Each as [|l w ? ? Le]; constructor; auto. rewrite Le.
  clear. induction (blacklist _ Q w) as [|m]; simpl; [|destruct (member m Ms); simpl]; lia.
Qed.

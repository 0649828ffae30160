(** * Theorem C: some profile meets the lower bound

    The written proof takes the sinks of the suitor graph. This one takes minimal closed groups,
    which are the same sets, and needs no theory of graphs. *)

From Matchproof Require Export Bound.

Section Optimum.
  Context {M : market} {mu : matching} (WF : well_formed M).

  Definition leads_out (U : list N) (m : N) : Prop := forall v, mu m = Some v -> ~ In v U.

  Lemma closed_or_open U :
    incl U (receivers M) ->
    U = [] \/ closed_group M mu U \/
    exists w, In w U /\ (has_free_seat M mu w \/ exists m, In m (suitors M mu w) /\ leads_out U m).
  Proof.
    intros Sub. destruct (list_eq_dec N.eq_dec U []) as [|NE]; auto. right.
    assert (Nonempty : forall Open Closed : Prop, Open \/ Closed -> (U <> [] /\ Closed) \/ Open) by tauto.
    apply Nonempty, search.
    intros w W. destruct (free_dec M mu w); auto.
    destruct (search (leads_out U) (fun m => exists v, mu m = Some v /\ In v U) (suitors M mu w)) as [|All]; auto.
    - intros m _. unfold leads_out. destruct (mu m) as [v|]; [|now left].
      destruct (memberP v U); [eauto|left; congruence].
    - right. repeat split; auto. now intros m G%In_suitors%All.
  Qed.

  Lemma closed_receivers {G} : closed_group M mu G -> incl G (receivers M).
  Proof. intros [_ C] w W. now apply C. Qed.

  Lemma incl_without (G U : list N) x : incl G U -> ~ In x G -> incl G (without x U).
  Proof. intros S N y I. apply In_without. split; [auto|congruence]. Qed.

  Lemma without_incl (U : list N) x : incl (without x U) U.
  Proof. now intros y I%In_without. Qed.

  Lemma holds_group_dec U :
    incl U (receivers M) ->
    (exists G, closed_group M mu G /\ incl G U) \/ forall G, closed_group M mu G -> ~ incl G U.
  Proof.
    induction U as [U IH] using shrinking. intros Sub.
    destruct (closed_or_open U Sub) as [->|[C|(w & W & Open)]]; [|eauto using incl_refl|].
    - right. now intros G [NE _] E%incl_l_nil.
    - destruct (IH w W) as [(G & ? & ?)|No]; eauto using incl_tran, without_incl.
      right. intros G C S. apply (No G C), incl_without; auto. intros I.
      destruct (proj2 C w I) as (_ & Full & Inside). destruct Open as [|(m & Go%In_suitors & Out)]; auto.
      destruct (Inside m Go) as (v & ? & ?). apply (Out v); auto.
  Qed.

  Lemma minimal_group G :
    closed_group M mu G ->
    exists H, closed_group M mu H /\ incl H G /\ NoDup H /\
              forall K, closed_group M mu K -> incl K H -> incl H K.
  Proof.
    induction G as [G IH] using (induction_ltof1 _ (fun G => length (nodup N.eq_dec G))). intros C.
    destruct (search (fun x => exists K, closed_group M mu K /\ incl K (without x G))
                     (fun x => forall K, closed_group M mu K -> ~ incl K (without x G)) G)
      as [(x & X & Yes)|No].
    - intros x _. apply (holds_group_dec (without x G)). eauto using incl_tran, without_incl, closed_receivers.
    - destruct Yes as (K & CK & Sub). destruct (IH K) as (H & ? & ? & ?); auto.
      + apply (strictly_fewer _ _ x); [apply NoDup_nodup|intros y| |]; rewrite !nodup_In; auto.
        * now intros I%Sub%In_without.
        * now intros I%Sub%In_without.
      + exists H. eauto 6 using incl_tran, without_incl.
    - exists (nodup N.eq_dec G). split; [|split; [|split]].
      + destruct C as [[x X]%inhabited_list C]. split; [now apply (In_nonempty x), nodup_In|].
        now setoid_rewrite nodup_In.
      + now intros x I%nodup_In.
      + apply NoDup_nodup.
      + intros K CK Sub x X%nodup_In. destruct (memberP x K); auto. destruct (No x X K CK).
        apply incl_without; auto. now intros y I%Sub%nodup_In.
  Qed.

  Lemma closed_meet G H x :
    closed_group M mu G -> closed_group M mu H -> In x G -> In x H ->
    closed_group M mu (filter (fun w => member w H) G).
  Proof.
    intros [_ CG] [_ CH] XG XH. split; [apply (In_nonempty x), filter_In; now rewrite member_In|].
    intros w [WG WH%member_In]%filter_In. destruct (CG w WG) as (? & ? & IG), (CH w WH) as (_ & _ & IH).
    repeat split; auto. intros m Go. destruct (IG m Go) as (v & ? & ?), (IH m Go) as (u & ? & ?).
    exists v. rewrite filter_In, member_In. intuition congruence.
  Qed.

  (** Disjoint closed groups, each with a leader who has the fewest suitors in it. *)
  Definition led_groups (led : list (N * list N)) : Prop :=
    disjoint_closed_groups M mu (map snd led) /\
    forall h G, In (h, G) led -> In h G /\ length (suitors M mu h) = fewest_suitors M mu G.

  Lemma leaders_exist U :
    incl U (receivers M) ->
    exists led, led_groups led /\ incl (concat (map snd led)) U /\
      forall G, closed_group M mu G -> incl G U -> exists h, In h G /\ In h (map fst led).
  Proof.
    induction U as [U IH] using shrinking. intros Sub.
    destruct (holds_group_dec U Sub) as [(G0 & C0 & S0)|No].
    2: { exists []. split; [|split]; [|easy|intros G C S; now destruct (No G)].
         split; [split; [constructor|easy]|easy]. }
    destruct (minimal_group G0 C0) as (H & CH & SH & NH & Minimal).
    destruct (fewest_attained M mu H (proj1 CH)) as (h & Ih & Few).
    destruct (IH h) as (led & [[ND Closed] Led] & Inside & Hits); eauto using incl_tran, without_incl.
    exists ((h, H) :: led). split; [split; [split|]|split]; simpl.
    - apply NoDup_append. split; auto. split; auto. intros x X (K & IK & XK)%in_concat.
      assert (Both : In h (filter (fun w => member w K) H)).
      { apply Minimal; eauto using closed_meet, incl_filter. }
      apply filter_In in Both as [_ HK%member_In].
      apply (remove_In N.eq_dec U h), Inside, in_concat. eauto.
    - intros G [<-|]; auto.
    - intros k K [[= <- <-]|]; auto.
    - apply incl_app; eauto using incl_tran, without_incl.
    - intros G C S. destruct (memberP h G); [eauto|].
      destruct (Hits G C) as (k & ? & ?); eauto using incl_without.
  Qed.

  (** ** The converse of Theorem B *)

  Section Lists.
    Context (IM : is_matching M mu) (PR : proposer_rational M mu).
    Variables (chosen : N -> bool) (banned : N -> N -> bool).
    Hypothesis free_chosen : forall w, In w (receivers M) -> has_free_seat M mu w -> chosen w = true.
    Hypothesis group_chosen : forall G, closed_group M mu G -> exists w, In w G /\ chosen w = true.
    Hypothesis suitor_banned : forall w m, would_go M mu m w -> banned w m = true.
    Hypothesis partner_kept : forall w m, In m (partners M mu w) -> banned w m = false.

    (** Everyone else can pick a suitor, in such a way that the picks lead out of every set. *)
    Lemma picks_exist U :
      incl U (receivers M) ->
      exists pick, forall C, C <> [] -> incl C U ->
        exists w, In w C /\ (chosen w = true \/ would_go M mu (pick w) w /\ leads_out C (pick w)).
    Proof.
      induction U as [U IH] using shrinking. intros Sub.
      assert (U = [] \/ exists w m, In w U /\ (chosen w = true \/ would_go M mu m w /\ leads_out U m))
        as [->|(w & m & W & Exit)].
      { destruct (closed_or_open U Sub) as [|[(w & ? & ?)%group_chosen|(w & ? & [|(m & ?%In_suitors & ?)])]];
          auto; right; exists w; [exists w|exists w|exists m]; auto. }
      { exists (fun w => w). now intros C NE E%incl_l_nil. }
      destruct (IH w W) as [pick Picks]; [eauto using incl_tran, without_incl|].
      exists (fun v => if N.eqb v w then m else pick v). intros C NE S. destruct (memberP w C).
      - exists w. rewrite N.eqb_refl. split; auto. destruct Exit as [|[Go Out]]; auto.
        right. split; auto. intros v E I. apply (Out v); auto.
      - destruct (Picks C) as (v & ? & ?); auto using incl_without.
        exists v. destruct (N.eqb_spec v w); [congruence|auto].
    Qed.

    Lemma lists_exist :
      exists P, is_profile M P /\ forces M P mu /\
        forall w, blacklist M P w = if chosen w then filter (banned w) (proposers M) else [].
    Proof.
      destruct (picks_exist (receivers M) (incl_refl _)) as [pick Picks].
      set (kept := fun w => filter (fun m => negb (chosen w && banned w m)) (proposers M)).
      set (P := fun w => tiers (fun m => is_with (mu m) w) (N.eqb (pick w)) (kept w)).
      assert (Listed : forall w m, In m (P w) <-> In m (proposers M) /\ chosen w && banned w m = false).
      { intros. unfold P, kept. now rewrite In_tiers, filter_In, negb_true_iff. }
      assert (Kept : forall w m, In m (partners M mu w) -> In m (P w)).
      { intros w m I. apply Listed. rewrite partner_kept, andb_false_r by auto. now apply In_partners in I. }
      assert (Apart : forall w m, mu m <> Some w -> is_with (mu m) w = false).
      { intros. apply not_true_is_false. now rewrite is_with_eq. }
      assert (Top : forall w m, mu m <> Some w -> would_take M P mu w m -> has_free_seat M mu w).
      { intros w m E [_ [|(k & K & Pr)]]; auto. enough (prefers (P w) k m) by (unfold prefers in *; lia).
        apply first_tier; auto; [apply Kept, In_tiers in K; auto|]. now apply is_with_eq, (In_partners M). }
      assert (Open : forall w m, would_go M mu m w -> In m (P w) -> chosen w <> true).
      { intros w m Go [_ B]%Listed C. now rewrite C, suitor_banned in B. }
      assert (ST : stable M P mu).
      { do 3 (split; auto); [intros m w I E; now apply Kept, In_partners|].
        intros m w [Go T]. apply (Open w m Go (proj1 T)), free_chosen; [apply (courted_receiver WF Go)|].
        apply (Top w m (suitor_not_partner Go) T). }
      exists P. split; [|split].
      - intros w _. split; [apply NoDup_tiers, NoDup_filter, WF|now intros m I%Listed].
      - apply (no_down_cycle_forced WF ST); [apply (no_up_cycle_optimal WF ST)|].
        + intros (C & NE & Cycle). destruct (Picks C NE) as (w & W & Exit).
          { intros w (v & (s & [Go _] & _) & _)%Cycle. apply (courted_receiver WF Go). }
          destruct (Cycle w W) as (v & (s & (Go & L & First) & E) & V). pose proof (Open w s Go L) as NC.
          destruct Exit as [|[Gp Out]]; auto.
          destruct (N.eqb_spec (pick w) s) as [<-|Other]; [now apply (Out v)|].
          apply (First _ Gp), second_tier; [|apply N.eqb_refl|apply Apart, (suitor_not_partner Go)|now apply N.eqb_neq].
          apply filter_In. split; [apply Gp|now destruct (chosen w)].
        + intros (C & [m I]%inhabited_list & Cycle).
          destruct (Cycle m I) as (k & (t & (_ & _ & T & B & _) & Full & _) & _).
          apply Full, (Top t m); auto. intros E. rewrite E in B. simpl in B. lia.
      - intros w. unfold blacklist. rewrite (filter_ext_in _ (fun m => chosen w && banned w m)).
        + destruct (chosen w); auto. simpl. clear. now induction (proposers M).
        + intros m I. specialize (Listed w m).
          destruct (memberP m (P w)), (chosen w && banned w m); simpl; intuition congruence.
    Qed.
  End Lists.

  (** The receivers with a free seat and the leaders blacklist their suitors, and nobody else anyone. *)
  Lemma optimal_lists :
    is_matching M mu -> proposer_rational M mu ->
    exists P led, is_profile M P /\ forces M P mu /\ led_groups led /\
      forall w, blacklist M P w =
                if member w (free_receivers M mu ++ map fst led) then suitors M mu w else [].
  Proof.
    intros IM PR. destruct (leaders_exist _ (incl_refl _)) as (led & Led & _ & Hits).
    destruct (lists_exist IM PR (fun w => member w (free_receivers M mu ++ map fst led))
                (fun w m => position (choices M m) w <? place (choices M m) (mu m))) as (P & ? & ? & ?).
    - intros w W F. apply member_In, in_app_iff. left. now apply In_free.
    - intros G C. destruct (Hits G C (closed_receivers C)) as (h & ? & ?).
      exists h. rewrite member_In, in_app_iff. auto.
    - intros w m [_ Go]. now apply Nat.ltb_lt.
    - intros w m [_ ->]%In_partners. apply Nat.ltb_irrefl.
    - exists P, led. auto.
  Qed.
End Optimum.

Lemma bound_is_met : forall M mu,
  well_formed M -> is_matching M mu -> proposer_rational M mu ->
  exists P groups,
    is_profile M P /\ forces M P mu /\
    disjoint_closed_groups M mu groups /\ total M P = lower_bound M mu groups /\
    forall Q, forces M Q mu \/ proposer_optimal M Q mu ->
      total M P <= total M Q /\ forall k, longer_than M k P <= longer_than M k Q.
Proof.
  intros M mu WF IM PR. destruct (optimal_lists WF IM PR) as (P & led & IP & F & [Groups Led] & Black).
  assert (Cost : forall f, f 0 = 0 ->
    sum (fun w => f (length (blacklist M P w))) (receivers M)
    <= sum (fun w => f (length (suitors M mu w))) (free_receivers M mu)
       + sum (fun G => f (fewest_suitors M mu G)) (map snd led)).
  { intros f Zero. rewrite (sum_within _ _ (proj1 (proj2 WF)) (free_receivers M mu ++ map fst led)).
    - rewrite (sum_ext _ (fun w => f (length (suitors M mu w))))
        by (intros w I%member_In; now rewrite Black, I).
      rewrite sum_app, !sum_map. apply Nat.add_le_mono_l, sum_le. intros [h G] [_ E]%Led. simpl. now rewrite E.
    - intros w _. rewrite Black, <- member_In. now destruct (member w _). }
  exists P, (map snd led). do 3 (split; auto). split.
  - apply Nat.le_antisymm; [now apply (Cost (fun n => n))|apply groups_bound; auto].
  - intros Q H. assert (Best : proposer_optimal M Q mu) by (destruct H; auto using forces_optimal). split.
    + eapply Nat.le_trans; [now apply (Cost (fun n => n))|now apply (priced_bound WF Best (fun n => n))].
    + intros k. unfold longer_than. rewrite !count_sum.
      eapply Nat.le_trans; [now apply (Cost (fun n => Nat.b2n (k <? n)))|].
      apply (priced_bound WF Best (fun n => Nat.b2n (k <? n))); auto.
      intros a b ?. destruct (Nat.ltb_spec k a), (Nat.ltb_spec k b); simpl; lia.
Qed.

(** * Weak stability, Theorem L and the lotteries *)

From Coq Require Import QArith_base.
From Standalone Require Export Pointers Breakings.
Local Close Scope Q_scope.

(** The receivers in ties above that of his partner, and if [also] in that tie too. *)
Fixpoint down_to (also : bool) (own : option N) (ties : list (list N)) : list N :=
  match ties with
  | [] => []
  | tie :: rest => if match own with Some o => member o tie | None => false end then if also then tie else []
                   else tie ++ down_to also own rest
  end.

Lemma In_down_to also own ties w :
  In w (down_to also own ties) <-> In w (concat ties) /\ forall o, own = Some o ->
    tier ties w < Nat.b2n also + tier ties o.
Proof.
  destruct own as [o|].
  - transitivity (In w (concat ties) /\ tier ties w < Nat.b2n also + tier ties o);
      [|split; intros [? H]; split; auto; congruence].
    induction ties as [|tie ties IH]; [simpl; tauto|]. cbn [down_to concat tier].
    destruct (member o tie), (memberP w tie), also; rewrite ?in_app_iff, ?IH; simpl; intuition lia.
  - replace (down_to also None ties) with (concat ties) by (induction ties; simpl; congruence). intuition easy.
Qed.

Lemma NoDup_down_to also own ties : NoDup (concat ties) -> NoDup (down_to also own ties).
Proof.
  induction ties as [|tie ties IH]; simpl; auto. intros (A & B & Apart)%NoDup_append.
  destruct (match own with Some _ => _ | None => _ end); [destruct also; auto; constructor|].
  apply NoDup_append. repeat split; auto. intros x I []%In_down_to. eauto.
Qed.

Record tied := { base : scene; his : N -> list (list N); written_list : N -> list N; her_tiers : N -> table N }.

Definition no_lottery : lottery := fun _ _ => None.

Section Tests.
  Variable X : tied.
  Let S := base X.

  Definition surely (m : N) : list N := down_to false (lot S m) (his X m).
  Definition possibly (m : N) : list N := down_to true (lot S m) (his X m).
  Definition drawn (draw : lottery) : taste :=
    {| listed := fun w => has (her_tiers X w); above := fun w => precedes (her_tiers X w) (draw w) |}.
  Definition weakly_steady (draw : lottery) : bool := steady S (drawn draw) surely.

  Definition only_breaks (draw : lottery) (lists P : N -> list N) : bool :=
    forallb (fun m => breaks_by (wants S m) (tiers_of (his X m)) (fun _ => None) (lists m)) (ms S) &&
    forallb (fun w => breaks_by (written_list X w) (her_tiers X w) (draw w) (P w)) (ws S).

  Definition gives (draw : lottery) (lists P : N -> list N) : bool :=
    only_breaks draw lists P &&
    let S' := wanting S lists in let T := strict_taste (ws S) P in is_stable S' T && none_better S' T.

  (** Each member has a sure suitor, and all her candidates are matched in the group. *)
  Definition traps (draw : lottery) (group : list N) : bool :=
    let T := drawn draw in
    let within := among group in
    let sure := inverse surely (ms S) in
    let possible := inverse possibly (ms S) in
    negb (is_empty group) && forallb (fun w =>
      match favourite T w (sure w), pick (fun a b => above T w b a) (held S w) with
      | Some best, Some worst =>
          forallb (fun m => match lot S m with Some v => within v | None => false end
                            || negb (listed T w m) || above T w best m || above T w m worst) (possible w)
      | _, _ => false
      end) group.

  (** [s] is a sure suitor of the partner of [p], and she ties the two. *)
  Definition loses_tie (p s : N) : bool :=
    match lot S p with
    | Some w => member w (surely s) &&
        match fetch (her_tiers X w) p, fetch (her_tiers X w) s with Some a, Some b => N.eqb a b | _, _ => false end
    | None => false
    end.

  Fixpoint each_beats_next (first : N) (l : list N) : bool :=
    match l with [] => true | p :: rest => loses_tie p (hd first rest) && each_beats_next first rest end.

  Definition circles (cycle : list N) : bool :=
    match cycle with [] => false | first :: _ => each_beats_next first cycle end.

  Definition in_order (order : list N) : lottery :=
    let places := places_of order in
    let size := count order in
    fun _ m => Some (inject_Z (Z.of_N (fetch_or size places m))).
End Tests.

Record ties_shown (X : tied) (M : market) (wishes priorities : N -> list (list N)) (mu : matching) : Prop := {
  based : shows (base X) M mu;
  choices_are : forall m, choices M m = concat (wishes m);
  his_is : forall m, his X m = wishes m;
  written_is : forall w, written_list X w = concat (priorities w);
  tiers_are : forall w, her_tiers X w = tiers_of (priorities w);
  priorities_formed : is_profile M (fun w => concat (priorities w))
}.

Lemma unlisted_last l x : member x l = false -> position l x = length l.
Proof. induction l as [|y l IH]; simpl; auto. destruct (N.eqb x y); [easy|auto]. Qed.

Section Ties.
  Context {X : tied} {M : market} {wishes priorities : N -> list (list N)} {mu : matching}.
  Context (Y : ties_shown X M wishes priorities mu).
  Let V := based _ _ _ _ _ Y.
  Let Choices := choices_are _ _ _ _ _ Y.
  Let Tiers := tiers_are _ _ _ _ _ Y.

  Lemma In_surely m w :
    In w (surely X m) <-> In w (concat (wishes m)) /\ forall o, mu m = Some o -> tier (wishes m) w < tier (wishes m) o.
  Proof. unfold surely. rewrite (his_is _ _ _ _ _ Y), (lot_is V). apply In_down_to. Qed.

  Lemma drawn_listed draw w m : listed (drawn X draw) w m = true <-> In m (concat (priorities w)).
  Proof. cbn [listed drawn]. unfold has. rewrite Tiers, fetch_tiers, <- member_In. now destruct (member _ _). Qed.

  Lemma wishes_once m : In m (proposers M) -> NoDup (concat (wishes m)).
  Proof. intros I. rewrite <- Choices. now apply (formed V). Qed.

  Lemma weakly_steady_iff : weakly_steady X no_lottery = true <-> weakly_stable M wishes priorities mu.
  Proof.
    assert (R : ranks (drawn X no_lottery) M (fun w => concat (priorities w)) (fun w => tier (priorities w))).
    { split; [intros; apply drawn_listed|]. intros w a b _ _ A B. cbn [above drawn].
      rewrite Tiers, (precedes_iff _ _ (fun _ => None)) by auto. unfold ahead. simpl. tauto. }
    unfold weakly_steady. rewrite (steady_iff V R).
    unfold is_feasible, weakly_stable, proposer_rational, receiver_rational.
    setoid_rewrite In_surely. setoid_rewrite Choices. split.
    - intros [(? & ? & ?) ?]. split; [|split]; auto.
    - intros (? & Both & ?). split; [split; [|split]; auto; intros; now apply Both|]. intros m w ? [] ?. auto.
  Qed.

  (** ** A yes *)

  Lemma only_breaks_ok draw draw' lists lists' P P' :
    (forall w m, draw w m = draw' w m) -> (forall m, lists m = lists' m) -> (forall w, P w = P' w) ->
    only_breaks X draw lists P = true -> tie_breaking M wishes priorities lists' P' /\ follows M priorities draw' P'.
  Proof.
    intros D HL HP [His Hers]%andb_true_iff. rewrite (ms_is V) in His. rewrite (ws_is V) in Hers.
    assert (Each : forall w, In w (receivers M) -> breaks (priorities w) (P' w) /\
      forall a b, In a (P' w) -> In b (P' w) -> ahead (priorities w) (draw' w) a b -> prefers (P' w) a b).
    { intros w W. pose proof (all Hers w W) as H. cbv beta in H. rewrite Tiers, (written_is _ _ _ _ _ Y), HP in H.
      eapply breaks_by_ok, H; auto. now apply (priorities_formed _ _ _ _ _ Y). }
    split; [split; [|apply Each]|intros w a b W ? ? ? ?; apply Each; auto; now right].
    intros m I. pose proof (all His m I) as H. cbv beta in H.
    rewrite (wants_is V), Choices, (his_is _ _ _ _ _ Y), HL in H.
    apply (breaks_by_ok _ _ (fun _ => None)) in H as [H _]; auto using wishes_once.
  Qed.

  Lemma broken_formed {lists P} : tie_breaking M wishes priorities lists P -> well_formed (with_choices M lists).
  Proof.
    intros [His _]. destruct (formed V) as (? & ? & Lists). do 2 (split; auto). intros m I.
    destruct (His m I) as [Perm _], (Lists m I) as [ND Sub].
    rewrite Choices in *. cbn [choices with_choices]. split; [now rewrite <- Perm|]. intros w.
    rewrite <- Perm. apply Sub.
  Qed.

  Lemma gives_ok draw draw' lists P :
    (forall w m, draw w m = draw' w m) -> gives X draw lists P = true -> given_by M wishes priorities mu draw'.
  Proof.
    intros D [Breaks [ST Best]%andb_true_iff]%andb_true_iff.
    apply (only_breaks_ok _ draw' _ lists _ P) in Breaks as [Breaks Follows]; auto.
    exists lists, P. do 2 (split; auto).
    pose proof (wanting_shows lists lists V (broken_formed Breaks) (fun _ => eq_refl)) as V'.
    pose proof (strict_orders (ws (base X)) P (with_choices M lists) P (fun _ => eq_refl)) as R.
    apply (none_better_ok V' R); auto. now apply (is_stable_iff V' R).
  Qed.

  Lemma given_is_reachable draw : given_by M wishes priorities mu draw -> reachable M wishes priorities mu.
  Proof. intros (lists & P & ? & _ & ?). now exists lists, P. Qed.

  Lemma in_order_ok order lists P :
    rearranges (ms (base X)) order = true -> gives X (in_order order) lists P = true ->
      by_one_lottery M wishes priorities mu.
  Proof.
    rewrite (ms_is V). intros Perm%rearranges_ok Gives; [|apply V]. exists order. split; auto. eapply gives_ok, Gives.
    intros w m. unfold in_order, fetch_or. rewrite fetch_places, count_is. do 2 f_equal.
    destruct (member m order) eqn:E; cbn [provided]; [|rewrite unlisted_last by auto]; lia.
  Qed.

  (** ** A no *)

  Section Broken.
    Context {lists : N -> list N} {P : profile} (Breaks : tie_breaking M wishes priorities lists P).
    Let M' := with_choices M lists.
    Context (ST : stable M' P mu).

    Lemma he_lists m w : In m (proposers M) -> In w (lists m) <-> In w (concat (wishes m)).
    Proof. intros [Perm _]%(proj1 Breaks). now rewrite Perm. Qed.

    Lemma she_lists w m : In w (receivers M) -> In m (P w) <-> In m (concat (priorities w)).
    Proof. intros [Perm _]%(proj2 Breaks). now rewrite Perm. Qed.

    Lemma sure_would_go m w : In m (proposers M) -> In w (surely X m) -> would_go M' mu m w.
    Proof.
      intros I [L%he_lists Above]%In_surely; auto. split; auto. cbn [M' with_choices choices].
      destruct (mu m) as [o|] eqn:E; [|now apply position_In]. apply (proj1 Breaks m I); auto. apply (couple ST I E).
    Qed.

    Lemma goer_is_possible m w : would_go M' mu m w -> In w (possibly X m).
    Proof.
      intros [I Go]. pose proof (before_In _ _ _ Go) as L. unfold possibly. rewrite (his_is _ _ _ _ _ Y), (lot_is V).
      apply In_down_to. split; [now apply he_lists|]. intros o E. rewrite E in Go. apply Nat.lt_succ_r, Nat.nlt_ge.
      intros Above.
      apply (proj1 Breaks m I) in Above; auto; [|apply (couple ST I E)]. unfold prefers in Above. simpl in Go. lia.
    Qed.

    Let WF : well_formed M' := broken_formed Breaks.

    Lemma partner_listed w k : In k (partners M mu w) -> In k (P w).
    Proof. intros [I E]%In_partners. apply (couple ST I E). Qed.

    Context {draw draw' : lottery} (D : forall w m, draw w m = draw' w m) (Follows : follows M priorities draw' P).

    Lemma drawn_above w a b :
      In w (receivers M) -> In a (P w) -> In b (P w) -> above (drawn X draw) w a b = true -> prefers (P w) a b.
    Proof.
      intros W A B. cbn [above drawn]. rewrite Tiers, (precedes_iff _ _ (draw' w)) by (auto; now apply she_lists).
      intros [|[]]; [now apply (proj2 Breaks)|now apply Follows].
    Qed.

    Lemma stable_is_steady : weakly_steady X draw = true.
    Proof.
      apply steady_is. split.
      - apply (feasible_iff V (P := fun w => concat (priorities w))); [intros; apply drawn_listed|].
        split; [apply ST|]. split; intros m w I E; destruct (couple ST I E) as (W & ? & ?);
          [rewrite Choices; now apply he_lists|now apply she_lists].
      - rewrite (ms_is V). intros m w I Go%(sure_would_go _ _ I).
        pose proof (courted_receiver WF Go) as W.
        intros [L%drawn_listed%(she_lists _ _ W) Takes%orb_true_iff]%andb_true_iff. apply (no_block ST Go). split; auto.
        destruct Takes as [F%(free_is V)|Above]; [now left|right]. unfold worst_of in Above.
        rewrite memo_is, (held_is V) in Above.
        destruct (pick _ _) as [z|] eqn:Z; [apply pick_In in Z|easy]. exists z. auto using drawn_above, partner_listed.
    Qed.

    Lemma In_suitors_by also m w :
      In m (inverse (fun m => down_to also (lot (base X) m) (his X m)) (ms (base X)) w) <->
      In m (proposers M) /\ In w (down_to also (lot (base X) m) (his X m)).
    Proof.
      rewrite (ms_is V), inverse_is; [now rewrite filter_In, member_In|].
      intros. rewrite (his_is _ _ _ _ _ Y). now apply NoDup_down_to, wishes_once.
    Qed.

    Lemma trap_is_cycle group : traps X draw group = true -> has_cycle (points_up M' mu P).
    Proof.
      intros [NE Trapped]%andb_true_iff. exists group. split; [now destruct group|]. intros w H%(all Trapped).
      destruct (favourite _ _ _) as [b|] eqn:B; [|easy]. destruct (pick _ (held _ _)) as [z|] eqn:Z; [|easy].
      apply pick_In in B, Z. rewrite (held_is V) in Z. rewrite those_is in B.
      apply filter_In in B as [[Ib Sure]%(In_suitors_by false) Lb%drawn_listed].
      pose proof (sure_would_go b w Ib Sure) as Gb. pose proof (courted_receiver WF Gb) as W.
      apply she_lists in Lb; auto.
      destruct (favourite_exists Gb Lb) as [s Fav]. pose proof Fav as (Gs & Ls & Top).
      apply all with (x := s) in H; [|apply (In_suitors_by true); split; [apply Gs|now apply goer_is_possible]].
      rewrite !orb_true_iff, (lot_is V) in H.
      destruct H as [[[Inside|Unlisted%negb_true_iff%not_true_iff_false]|Above]|Above].
      - destruct (mu s) as [v|] eqn:E; [|easy]. exists v. split; [now exists s|now apply among_In].
      - destruct Unlisted. now apply drawn_listed, she_lists.
      - destruct (Top b Gb). now apply drawn_above.
      - destruct (no_block ST Gs). split; auto. right. exists z. auto using drawn_above, partner_listed.
    Qed.

    Lemma tie_is_won p s : In p (proposers M) -> In s (proposers M) -> loses_tie X p s = true ->
      s <> p /\ exists w, ~ earlier (draw' w s) (draw' w p).
    Proof.
      intros Ip Is. unfold loses_tie. rewrite (lot_is V). destruct (mu p) as [w|] eqn:E; [|easy].
      rewrite Tiers, !fetch_tiers.
      intros [Go%member_In%(sure_would_go _ _ Is) Tied]%andb_true_iff. destruct (couple ST Ip E) as (W & _ & Lp).
      destruct (member p _); [|easy]. destruct (memberP s (concat (priorities w))) as [Ls%(she_lists _ _ W)|]; try easy.
      apply N.eqb_eq, Nat2N.inj in Tied. split; [intros ->; now apply (suitor_not_partner Go)|].
      exists w. intros Earlier. apply (no_block ST Go). split; auto. right. exists p.
      split; [now apply In_partners|now apply Follows].
    Qed.
  End Broken.

  Lemma unsteady_not_given draw draw' :
    (forall w m, draw w m = draw' w m) -> weakly_steady X draw = false -> ~ given_by M wishes priorities mu draw'.
  Proof.
    intros D H (lists & P & Breaks & Follows & ST & _). now rewrite (stable_is_steady Breaks ST D Follows) in H.
  Qed.

  Lemma trapped_not_given draw draw' group :
    (forall w m, draw w m = draw' w m) -> traps X draw group = true -> ~ given_by M wishes priorities mu draw'.
  Proof.
    intros D H (lists & P & Breaks & Follows & Best).
    apply (up_cycle_not_optimal (broken_formed Breaks) (proj1 Best)); auto.
    apply (trap_is_cycle Breaks (proj1 Best) D Follows _ H).
  Qed.

  Lemma each_has_next first l :
    each_beats_next X first l = true -> forall p, In p l -> exists s, In s (first :: l) /\ loses_tie X p s = true.
  Proof.
    induction l as [|q l IH]; [easy|]. intros [Here Rest]%andb_true_iff p [<-|I].
    - exists (hd first l). split; auto. destruct l; simpl; auto.
    - destruct (IH Rest p I) as (s & ? & ?). exists s. simpl in *. tauto.
  Qed.

  (** Whoever of the cycle is last in the order would have to come before the next. *)
  Lemma circles_ok cycle :
    incl cycle (proposers M) -> circles X cycle = true -> ~ by_one_lottery M wishes priorities mu.
  Proof.
    intros Sub H (order & Perm & lists & P & Breaks & Follows & ST & _). destruct cycle as [|first rest]; [easy|].
    destruct (last_listed order (first :: rest)) as (p & Ip & Last); [easy|].
    destruct (each_has_next _ _ H p Ip) as (s & I & Loses).
    assert (Is : In s (first :: rest)) by (simpl in *; tauto).
    destruct (tie_is_won Breaks ST Follows p s (Sub _ Ip) (Sub _ Is) Loses) as (Other & _ & Later).
    apply Other, (position_inj order); [rewrite <- Perm; auto|]. specialize (Last s Is).
    cbn [earlier] in Later. rewrite <- Zlt_Qlt in Later. lia.
  Qed.
End Ties.

(** * The certificate checker, which answers true exactly for true certificates *)

From Coq Require Import FMapPositive.
From Matchproof Require Export Bound.

(** ** Tools. Coq evaluates arguments first, so [if] stands wherever work can be saved. *)

Definition remembered {A} (keys : list N) (f : N -> A) : N -> A :=
  let table := fold_right (fun x => PositiveMap.add (N.succ_pos x) (f x)) (PositiveMap.empty A) keys in
  fun x => match PositiveMap.find (N.succ_pos x) table with Some y => y | None => f x end.

Lemma remembered_eq {A} keys (f : N -> A) x : remembered keys f x = f x.
Proof.
  unfold remembered. induction keys as [|y keys IH]; simpl; [now rewrite PositiveMap.gempty|].
  destruct (N.eq_dec x y) as [->|NE]; [now rewrite PositiveMap.gss|]. rewrite PositiveMap.gso; auto.
  intros E. apply NE. now rewrite <- (N.pos_pred_succ x), E, N.pos_pred_succ.
Qed.

Fixpoint distinct (l : list N) : bool :=
  match l with
  | [] => true
  | x :: rest => if member x rest then false else distinct rest
  end.

Lemma distinct_ok l : distinct l = true <-> NoDup l.
Proof.
  induction l as [|x l IH]; simpl; [intuition constructor|].
  rewrite NoDup_cons_iff. destruct (memberP x l); intuition congruence.
Qed.

Lemma forallb_ok {A} (p : A -> bool) (Q : A -> Prop) l :
  (forall x, In x l -> p x = true <-> Q x) -> forallb p l = true <-> forall x, In x l -> Q x.
Proof. intros H. rewrite forallb_forall. split; intros K x I; apply H; auto. Qed.

Lemma andb_ok a b (A B : Prop) : (a = true <-> A) -> (A -> b = true <-> B) -> a && b = true <-> A /\ B.
Proof. rewrite andb_true_iff. tauto. Qed.

Definition valid_list (others l : list N) : bool := distinct l && forallb (fun x => member x others) l.

Lemma valid_list_ok others l : valid_list others l = true <-> preference_list others l.
Proof. apply andb_ok; [apply distinct_ok|]. intros _. apply forallb_ok. intros. apply member_In. Qed.

Fixpoint before (l : list N) (a b : N) : bool :=
  match l with
  | [] => false
  | x :: rest => if N.eqb b x then false else if N.eqb a x then true else before rest a b
  end.

Lemma before_ok l a b : before l a b = true <-> prefers l a b.
Proof.
  unfold prefers. induction l as [|x l IH]; simpl; [lia|].
  destruct (N.eqb b x), (N.eqb a x); rewrite ?IH; lia.
Qed.

(** The member of [l] who stands last in [order]. *)
Fixpoint last_in (order l : list N) : option N :=
  match l with
  | [] => None
  | x :: rest =>
      match last_in order rest with
      | Some y => if before order x y then Some y else Some x
      | None => Some x
      end
  end.

Lemma last_in_ok order l :
  match last_in order l with
  | Some x => In x l /\ forall y, In y l -> position order y <= position order x
  | None => l = []
  end.
Proof.
  induction l as [|x l IH]; simpl; auto. destruct (last_in order l) as [z|].
  - pose proof (before_ok order x z) as B. unfold prefers in B. destruct IH as [I Last].
    destruct (before order x z); (split; [auto|intros y [<-|J%Last]; lia]).
  - subst. split; auto. now intros y [<-|[]].
Qed.

(** Follow every pointer at once. With no cycle, all run out within as many steps as there are nodes. *)
Definition follow (next : N -> option N) (nodes : list N) : list N :=
  flat_map (fun x => match next x with Some y => [y] | None => [] end) nodes.

Definition acyclic (nodes : list N) (next : N -> option N) : bool :=
  match Nat.iter (length nodes) (follow (remembered nodes next)) nodes with [] => true | _ => false end.

Lemma In_follow next nodes y : In y (follow next nodes) <-> exists x, In x nodes /\ next x = Some y.
Proof.
  unfold follow. rewrite in_flat_map.
  split; intros (x & I & H); exists x; destruct (next x); simpl in *; intuition congruence.
Qed.

Lemma acyclic_ok nodes next (points : N -> N -> Prop) :
  (forall x y, In x nodes -> next x = Some y <-> points x y) ->
  (forall x y, points x y -> In x nodes /\ In y nodes) ->
  acyclic nodes next = true <-> ~ has_cycle points.
Proof.
  intros Agree Within. unfold acyclic.
  set (left := fun n => Nat.iter n (follow (remembered nodes next)) nodes).
  assert (Step : forall n y, incl (left n) nodes -> In y (left (S n)) <-> exists x, In x (left n) /\ points x y).
  { intros n y Sub. unfold left at 1. simpl. rewrite In_follow. setoid_rewrite remembered_eq.
    split; intros (x & I & H); exists x; split; auto; apply Agree; auto. }
  assert (Sub : forall n, incl (left n) nodes).
  { induction n; [apply incl_refl|]. now intros y (x & _ & H%Within)%Step. }
  specialize (fun n y => Step n y (Sub n)) as Next. fold (left (length nodes)). split.
  - intros Empty (C & NE & Cycle).
    enough (H : forall n, exists x, In x C /\ In x (left n)).
    { destruct (H (length nodes)) as (x & _ & I). now destruct (left (length nodes)). }
    induction n as [|n (x & (y & ? & ?)%Cycle & ?)].
    + destruct (inhabited_list C NE) as [x I]. destruct (Cycle x I) as (y & [? _]%Within & _). eauto.
    + exists y. rewrite Next. eauto.
  - intros Acyclic.
    assert (Shrinks : forall n, incl (left (S n)) (left n)).
    { induction n; [apply Sub|]. intros y (x & ? & ?)%Next. apply Next. eauto. }
    assert (Size : forall n, length (nodup N.eq_dec (left n)) <= length nodes - n).
    { induction n; [rewrite Nat.sub_0_r; apply NoDup_incl_length; [apply NoDup_nodup|now intros x I%nodup_In]|].
      destruct (search (fun x => ~ In x (left (S n))) (fun x => In x (left (S n))) (left n)) as [(x & ? & ?)|Same].
      - intros x _. destruct (memberP x (left (S n))); auto.
      - enough (length (nodup N.eq_dec (left (S n))) < length (nodup N.eq_dec (left n))) by lia.
        apply (strictly_fewer _ _ x); [apply NoDup_nodup|intros y| |]; rewrite !nodup_In; auto. apply Shrinks.
      - destruct (list_eq_dec N.eq_dec (left (S n)) []) as [->|NE]; [apply Nat.le_0_l|]. destruct Acyclic.
        destruct (choose (fun y x => In x (left n) /\ points x y) (left (S n))) as [back Back];
          [intros y; apply Next|].
        destruct (permuted_part back _ NE) as (D & NED & SD & _ & Perm); [intros; now apply Same, Back|].
        exists D. split; auto. intros x I. rewrite Perm in I. apply in_map_iff in I as (y & <- & I).
        exists y. split; auto. now apply Back, SD. }
    specialize (Size (length nodes)). rewrite Nat.sub_diag in Size.
    destruct (left (length nodes)) as [|x l]; auto.
    assert (I : In x (nodup N.eq_dec (x :: l))) by (apply nodup_In; now left).
    destruct (nodup N.eq_dec (x :: l)); [easy|simpl in Size; lia].
Qed.

(** ** The checks *)

Section Checker.
  Variables (M : market) (P : profile) (mu : matching).

  Definition check_market : bool :=
    distinct (proposers M) &&
    (distinct (receivers M) && forallb (fun m => valid_list (receivers M) (choices M m)) (proposers M)).

  Definition check_profile : bool := forallb (fun w => valid_list (proposers M) (P w)) (receivers M).

  Definition free (w : N) : bool := (N.of_nat (load M mu w) <? capacity M w)%N.

  Definition worst (w : N) : option N := last_in (P w) (partners M mu w).

  Definition takes : N -> N -> bool :=
    remembered (receivers M) (fun w =>
      if free w then fun m => member m (P w)
      else match worst w with Some k => fun m => before (P w) m k | None => fun _ => false end).

  Definition check_couples : bool :=
    forallb (fun m => match mu m with
                      | Some w => member w (choices M m) && member m (P w)
                      | None => true
                      end) (proposers M).

  Definition check_seats : bool :=
    forallb (fun w => N.of_nat (load M mu w) <=? capacity M w)%N (receivers M).

  Definition check_pairs : bool :=
    let takes := takes in
    forallb (fun w => forallb (fun m => negb (takes w m)) (suitors M mu w)) (receivers M).

  Definition check_stable : bool := check_couples && (check_seats && check_pairs).

  Definition favourite (w : N) : option N :=
    let courting := suitors M mu w in find (fun m => member m courting) (P w).

  Definition up (w : N) : option N := match favourite w with Some s => mu s | None => None end.

  Definition taker (takes : N -> N -> bool) (m : N) : option N :=
    let own := place (choices M m) (mu m) in
    find (fun w => if own <? position (choices M m) w then takes w m else false) (choices M m).

  Definition down : N -> option N :=
    let takes := takes in
    let displaced := remembered (receivers M) (fun t => if free t then None else worst t) in
    fun m => match taker takes m with Some t => displaced t | None => None end.

  Definition check_unique : bool := acyclic (receivers M) up && acyclic (proposers M) down.

  Definition check_member (G : list N) (w : N) : bool :=
    member w (receivers M) &&
    (negb (free w) &&
     forallb (fun m => match mu m with Some v => member v G | None => false end) (suitors M mu w)).

  Definition check_groups (groups : list (list N)) : bool :=
    distinct (concat groups) &&
    forallb (fun G : list N => (if G then false else true) && forallb (check_member G) G) groups.

  (** The parts are kept apart so that a user can be told which of them failed. *)
  Definition checks (groups : list (list N)) (claimed bound : N) : list bool :=
    [check_market; check_profile; check_stable; check_unique; N.eqb (N.of_nat (total M P)) claimed;
     check_groups groups; N.eqb (N.of_nat (lower_bound M mu groups)) bound].

  Definition check (groups : list (list N)) (claimed bound : N) : bool :=
    forallb (fun passed => passed) (checks groups claimed bound).

  (** ** Each check decides what it should *)

  Lemma check_market_ok : check_market = true <-> well_formed M.
  Proof.
    do 2 (apply andb_ok; [apply distinct_ok|intros _]). apply forallb_ok. intros. apply valid_list_ok.
  Qed.

  Lemma check_profile_ok : check_profile = true <-> is_profile M P.
  Proof. apply forallb_ok. intros. apply valid_list_ok. Qed.

  Lemma freeP w : reflect (has_free_seat M mu w) (free w).
  Proof. apply N.ltb_spec0. Qed.

  Lemma takes_ok w m : takes w m = true <-> would_take M P mu w m.
  Proof.
    unfold takes, would_take, worst. rewrite remembered_eq. destruct (freeP w); [rewrite member_In; tauto|].
    pose proof (last_in_ok (P w) (partners M mu w)) as Last. destruct (last_in _ _) as [k|].
    - rewrite before_ok. destruct Last as [K Last]. split; [eauto 6 using prefers_In|].
      intros [_ [|(j & J%Last & ?)]]; [tauto|unfold prefers in *; lia].
    - rewrite Last. split; [easy|]. now intros [_ [|(j & [] & _)]].
  Qed.

  Lemma check_stable_ok : well_formed M -> check_stable = true <-> stable M P mu.
  Proof.
    intros WF. unfold check_stable, check_couples, check_seats, check_pairs.
    rewrite !andb_true_iff, !forallb_forall. split.
    - intros (Couples & Seats & Pairs).
      assert (L : forall m w, In m (proposers M) -> mu m = Some w -> In w (choices M m) /\ In m (P w)).
      { intros m w I%Couples E. now rewrite E, andb_true_iff, !member_In in I. }
      repeat split; try (intros m w I E; now apply L).
      + intros m w I E. now apply (proj2 (proj2 WF) m I), L.
      + intros. now apply N.leb_le, Seats.
      + intros m w [G T%takes_ok]. specialize (Pairs w (courted_receiver WF G)).
        rewrite forallb_forall in Pairs. apply In_suitors, Pairs in G. now rewrite T in G.
    - intros ST. repeat split.
      + intros m I. destruct (mu m) eqn:E; auto. rewrite andb_true_iff, !member_In. now apply (couple ST).
      + intros. now apply N.leb_le, (within_capacity ST).
      + intros w _. apply forallb_forall. intros m G%In_suitors. apply negb_true_iff, not_true_is_false.
        intros T%takes_ok. apply (no_block ST G T).
  Qed.

  Lemma favourite_ok w s : favourite w = Some s <-> favourite_suitor M mu P w s.
  Proof.
    unfold favourite. split.
    - intros E. destruct (find_some _ _ E) as [L G%member_In%In_suitors]. do 2 (split; auto).
      intros m Go%In_suitors%member_In Pr. change (position (P w) m < place (P w) (Some s)) in Pr.
      rewrite <- E in Pr. apply find_first in Pr. congruence.
    - intros (G & L & First). apply find_is; auto; [now apply member_In, In_suitors|].
      intros m Pr Go%member_In%In_suitors. now apply (First m).
  Qed.

  Lemma taker_ok m t : In m (proposers M) -> taker takes m = Some t <-> next_taker M mu P m t.
  Proof.
    intros I. unfold taker. set (p := fun w : N => if _ <? _ then takes w m else false).
    assert (Test : forall w, p w = true <->
      place (choices M m) (mu m) < position (choices M m) w /\ would_take M P mu w m).
    { intros w. unfold p. rewrite <- takes_ok, <- Nat.ltb_lt. destruct (_ <? _); intuition congruence. }
    split.
    - intros E. destruct (find_some _ _ E) as [L [B T]%Test]. do 4 (split; auto). intros u Bu Pr Tu.
      change (position (choices M m) u < place (choices M m) (Some t)) in Pr. rewrite <- E in Pr.
      apply find_first, not_true_iff_false in Pr. now apply Pr, Test.
    - intros (_ & L & T & B & First). apply find_is; auto; [now apply Test|].
      intros u Pr []%Test. now apply (First u).
  Qed.

  Lemma worst_ok w k : stable M P mu -> worst w = Some k <-> worst_partner M mu P w k.
  Proof.
    intros ST. unfold worst, worst_partner, prefers.
    pose proof (last_in_ok (P w) (partners M mu w)) as Last. destruct (last_in _ _) as [z|].
    - destruct Last as [Z Last]. split.
      + intros [= <-]. split; auto. intros j J%Last. lia.
      + intros [K%Last Worst]. specialize (Worst z Z). f_equal. apply In_partners in Z as [I E].
        apply (position_inj (P w)); [now apply (couple ST)|lia].
    - rewrite Last. simpl. intuition congruence.
  Qed.

  Lemma check_unique_ok : well_formed M -> stable M P mu -> check_unique = true <-> forces M P mu.
  Proof.
    intros WF ST. rewrite (proj1 (pointers_decide M P mu WF ST)). apply andb_ok; [|intros _]; apply acyclic_ok.
    - intros w v _. unfold up, points_up. setoid_rewrite <- favourite_ok.
      destruct (favourite w); split; eauto; try easy; intros (? & ? & ?); congruence.
    - intros w v (s & [G _] & E). split; [apply (courted_receiver WF G)|apply (couple ST (proj1 G) E)].
    - intros m k I. unfold down, points_down. cbv zeta. split.
      + destruct (taker takes m) as [t|] eqn:T; [|easy]. rewrite remembered_eq. destruct (freeP t); [easy|].
        intros W. exists t. now rewrite <- taker_ok, <- worst_ok.
      + intros (t & ->%taker_ok & Full & W%worst_ok); auto. rewrite remembered_eq. now destruct (freeP t).
    - now intros m k (t & [I _] & _ & [K%In_partners _]).
  Qed.

  Lemma check_groups_ok groups : check_groups groups = true <-> disjoint_closed_groups M mu groups.
  Proof.
    apply andb_ok; [apply distinct_ok|intros _]. apply forallb_ok. intros G _.
    apply andb_ok; [now destruct G|intros _]. apply forallb_ok. intros w _.
    apply andb_ok; [apply member_In|intros _]. apply andb_ok; [now destruct (freeP w)|intros _].
    setoid_rewrite <- In_suitors. apply forallb_ok. intros m _. destruct (mu m) as [v|].
    - rewrite member_In. split; [eauto|]. now intros (u & [= ->] & ?).
    - split; [easy|]. now intros (u & ? & _).
  Qed.
End Checker.

Lemma check_decides : forall M P mu groups claimed bound,
  check M P mu groups claimed bound = true <->
  well_formed M /\ is_profile M P /\ forces M P mu /\ N.of_nat (total M P) = claimed /\
  disjoint_closed_groups M mu groups /\ N.of_nat (lower_bound M mu groups) = bound.
Proof.
  intros. unfold check, checks. cbn [forallb].
  rewrite !andb_true_iff, !N.eqb_eq, check_market_ok, check_profile_ok, check_groups_ok.
  pose proof (check_stable_ok M P mu). pose proof (check_unique_ok M P mu).
  assert (forces M P mu -> stable M P mu) by now intros []. intuition.
Qed.

Lemma check_certifies : forall M P mu groups claimed bound,
  check M P mu groups claimed bound = true -> certified M P mu claimed bound.
Proof.
  intros * (WF & ? & ? & ? & Groups & <-)%check_decides. do 4 (split; auto). intros Q F.
  enough (lower_bound M mu groups <= total M Q) by lia. apply groups_bound; auto.
Qed.

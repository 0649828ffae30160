(** * The pointers of Theorem A, and whether they have a cycle *)

From Standalone Require Export Scenes Pessimal.

(** ** Cycles *)

(** How many steps each node is from the end of its path, if it has one. This search is not trusted. *)
Definition distances (next : N -> option N) (nodes : list N) : table N :=
  let sources := inverse (fun x => one_or_none (next x)) nodes in
  let visit (state : list N * table N) (_ : N) :=
    match state with
    | (x :: waiting, found) =>
        let further := N.succ (fetch_or 0%N found x) in
        (rev_append (sources x) waiting, tabulate (fun _ => further) (sources x) found)
    | _ => state
    end in
  let ends := those (fun x => negb (is_some (next x))) nodes in
  snd (fold_left visit nodes (ends, tabulate (fun _ => 0%N) ends Empty)).

Definition acyclic (next : N -> option N) (nodes : list N) : bool :=
  let distance := fetch_or 0%N (distances next nodes) in
  forallb (fun x => match next x with Some y => N.ltb (distance y) (distance x) | None => true end) nodes.

Definition cyclic (next : N -> option N) (nodes : list N) : bool :=
  let found := distances next nodes in
  let endless := those (fun x => negb (has found x)) nodes in
  let stays := among endless in
  negb (is_empty endless) && forallb (fun x => match next x with Some y => stays y | None => false end) endless.

Lemma acyclic_ok (points : N -> N -> Prop) next nodes :
  (forall x y, points x y -> In x nodes /\ next x = Some y) -> acyclic next nodes = true -> ~ has_cycle points.
Proof.
  unfold acyclic. generalize (fetch_or 0%N (distances next nodes)). intros distance Points Falls (C & NE & Cycle).
  destruct (least (fun x => N.to_nat (distance x)) C NE) as (x & X%Cycle & Least).
  destruct X as (y & [I E]%Points & Y%Least). apply (all Falls) in I. rewrite E, N.ltb_lt in I. lia.
Qed.

Lemma cyclic_ok (points : N -> N -> Prop) next nodes :
  (forall x y, In x nodes -> next x = Some y -> points x y) -> cyclic next nodes = true -> has_cycle points.
Proof.
  unfold cyclic. rewrite those_is. set (C := filter _ nodes). intros Points [NE Stays]%andb_true_iff.
  exists C. split; [now destruct C|]. intros x X. pose proof (all Stays x X) as Y. cbv beta in Y.
  destruct (next x) as [y|] eqn:E; [|easy]. exists y. apply filter_In in X as []. rewrite <- among_In. auto.
Qed.

(** ** Pointers *)

Definition favourite (T : taste) (w : N) (suitors : list N) : option N := pick (above T w) (those (listed T w) suitors).

Definition up (S : scene) (T : taste) : N -> option N :=
  let suitors := suitors_of S in
  memo (ws S) (fun w => match favourite T w (suitors w) with Some s => lot S s | None => None end).

Definition down (S : scene) (T : taste) : N -> option N :=
  let worst := worst_of S T in
  let keen := by_receiver S (wants S) (takes S T worst) in
  memo (ms S) (fun m =>
    let own := lot S m in
    match find (fun w => negb (is_with own w) && keen w m) (wants S m) with
    | Some t => if free S t then None else worst t
    | None => None
    end).

Definition none_better (S : scene) (T : taste) : bool := acyclic (up S T) (ws S).
Definition none_worse (S : scene) (T : taste) : bool := acyclic (down S T) (ms S).
Definition some_worse (S : scene) (T : taste) : bool := cyclic (down S T) (ms S).

Section Pointers.
  Context {S : scene} {M : market} {mu : matching} (V : shows S M mu) {T : taste} {P : profile} (R : orders T M P).

  Lemma favourite_is w :
    match favourite T w (suitors M mu w) with
    | Some s => favourite_suitor M mu P w s
    | None => forall m, would_go M mu m w -> ~ In m (P w)
    end.
  Proof.
    unfold favourite. rewrite those_is. set (l := filter _ _).
    assert (Listed : forall m, In m l <-> would_go M mu m w /\ In m (P w)).
    { intros m. unfold l. rewrite filter_In, In_suitors.
      split; intros [G L]; split; auto; now apply (listed_is R); [apply G|]. }
    lapply (pick_least (fun k => Z.of_nat (position (P w) k)) (above T w) l).
    - destruct (pick _ l) as [s|].
      + intros [[G L]%Listed Least]. do 2 (split; auto). intros m Gm Pr.
        specialize (Least m (proj2 (Listed m) (conj Gm (prefers_In _ _ _ Pr)))). unfold prefers in Pr. lia.
      + intros E m G L. pose proof (proj2 (Listed m) (conj G L)) as I. now rewrite E in I.
    - intros a b [[] ?]%Listed [[] ?]%Listed. rewrite (above_is R) by auto. lia.
  Qed.

  Lemma up_is w v : points_up M mu P w v -> In w (ws S) /\ up S T w = Some v.
  Proof.
    intros (s & (G & L & Top) & E). unfold up. rewrite memo_is, (suitors_of_is V). plainly V.
    split; [apply (courted_receiver (formed V) G)|].
    pose proof (favourite_is w) as F. destruct (favourite _ _ _) as [f|]; [|now destruct (F s)].
    destruct F as (Gf & _ & Topf). plainly V. replace f with s; auto. apply (position_inj (P w)); auto.
    specialize (Top f Gf). specialize (Topf s G). unfold prefers in *. lia.
  Qed.

  Context (ST : stable M P mu).

  Lemma taker_iff m t : In m (proposers M) ->
    find (fun w => negb (is_with (lot S m) w) && by_receiver S (wants S) (takes S T (worst_of S T)) w m)
      (wants S m) = Some t
    <-> next_taker M mu P m t.
  Proof.
    intros I. plainly V. set (p := fun w => _ && _).
    assert (Test : forall w, In w (choices M m) ->
      p w = true <-> would_take M P mu w m /\ place (choices M m) (mu m) < position (choices M m) w).
    { intros w L. unfold p. rewrite by_receiver_is by now plainly V.
      rewrite andb_true_iff, negb_true_iff, <- not_true_iff_false, is_with_eq.
      rewrite (takes_iff V R w m (proj1 (proj2 (proj2 ST))) I). split.
      - intros [? Takes]. split; auto. now destruct (taken_or_better ST I L Takes).
      - intros [? B]. split; auto. intros E. rewrite E in B. simpl in B. lia. }
    split.
    - intros E. destruct (find_some _ _ E) as [L [? ?]%Test]; auto. do 4 (split; auto). intros u B Pr Takes.
      enough (p u = true /\ p u = false) by (destruct (p u); easy). split; [apply Test; eauto using prefers_In|].
      apply (find_first p (choices M m)). now rewrite E.
    - intros (_ & L & Takes & B & First). apply find_is; auto; [now apply Test|].
      intros u Pr []%Test; eauto using prefers_In. now apply (First u).
  Qed.

  Lemma worst_iff t k : worst_of S T t = Some k <-> worst_partner M mu P t k.
  Proof.
    pose proof (partners_listed t (proj1 (proj2 (proj2 ST)))) as Listed. pose proof (worst_is V R t Listed) as W.
    unfold worst_partner, prefers. destruct (worst_of S T t) as [z|]; [|now rewrite W].
    destruct W as [Z Last]. split.
    - intros [= <-]. split; auto. intros j J%Last. lia.
    - intros [K Worst]. f_equal. apply (position_inj (P t)); auto. specialize (Last k K). specialize (Worst z Z). lia.
  Qed.

  Lemma down_iff m k : points_down M mu P m k <-> In m (ms S) /\ down S T m = Some k.
  Proof.
    unfold down. rewrite memo_is, (ms_is V). split.
    - intros (t & Next & Full & Worst%worst_iff). pose proof (proj1 Next) as I. apply taker_iff in Next as ->; auto.
      rewrite <- (free_is V) in Full. now destruct (free S t).
    - intros [I H]. destruct (find _ _) as [t|] eqn:E; [|easy]. exists t.
      rewrite <- taker_iff, <- worst_iff, <- (free_is V) by auto. now destruct (free S t).
  Qed.

  Lemma none_better_ok : none_better S T = true -> proposer_optimal M P mu.
  Proof. intros H. apply (no_up_cycle_optimal (formed V) ST), (acyclic_ok _ _ _ up_is H). Qed.

  Lemma none_worse_ok : none_worse S T = true -> receiver_optimal M P mu.
  Proof.
    intros H. apply (no_down_cycle_pessimal (formed V) ST).
    apply (acyclic_ok _ (down S T) (ms S)); [apply down_iff|exact H].
  Qed.

  Lemma alone_ok : none_better S T = true -> none_worse S T = true -> forces M P mu.
  Proof.
    intros [_ Best]%none_better_ok [_ Worst]%none_worse_ok. split; auto. intros nu SN m I.
    apply (same_place ST SN I), Nat.le_antisymm; auto.
  Qed.

  Lemma some_worse_ok : some_worse S T = true -> ~ forces M P mu.
  Proof.
    intros H. apply (down_cycle_not_forced (formed V) ST).
    apply (cyclic_ok _ (down S T) (ms S)); [intros; now apply down_iff|exact H].
  Qed.
End Pointers.

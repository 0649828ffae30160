(** * Theorem J: reports that end in the target choose an edge for each receiver, with no cycle *)

From Standalone Require Export Pointers.

Record rules := { permitted : N -> bool; only_reordering : bool; per_liar : N; per_drop : N }.

(** Her edges, each with its head and its cost. [T] is the truth, and [None] the root. *)
Definition edges (S : scene) (T : taste) (L : rules) (w : N) (suitors : list N) : list (option N * N) :=
  let seatless := N.eqb (room S w) 0 in
  let best := favourite T w suitors in
  let drops := if seatless then 0%N else count (those (listed T w) suitors) in
  let honest := forallb (listed T w) (held S w) &&
    match best with Some s => negb (free S w) && forallb (fun k => above T w k s) (held S w) | None => true end in
  (if honest then [(match best with Some s => if seatless then None else lot S s | None => None end, 0%N)] else []) ++
  (if permitted L w && (negb (only_reordering L) || N.eqb drops 0)
   then [(None, (per_liar L + per_drop L * drops)%N)] else []) ++
  (if permitted L w && negb (free S w) && negb (N.eqb drops 0)
   then each (fun s => (lot S s, per_liar L)) suitors else []).

Definition lies (truth Q : profile) (w : N) : bool := if list_eq_dec N.eq_dec (Q w) (truth w) then false else true.
Definition drops (truth Q : profile) (w : N) : nat := length (filter (fun m => negb (member m (Q w))) (truth w)).

Definition cost (L : rules) (truth Q : profile) (w : N) : nat :=
  N.to_nat (per_liar L) * Nat.b2n (lies truth Q w) + N.to_nat (per_drop L) * drops truth Q w.

Lemma sum_times {A} k (f : A -> nat) l : sum (fun x => k * f x) l = k * sum f l.
Proof. induction l; [now rewrite Nat.mul_0_r|]. rewrite !sum_cons. lia. Qed.

Lemma whole_cost L M truth Q :
  sum (cost L truth Q) (receivers M) =
  N.to_nat (per_liar L) * length (liars M truth Q) + N.to_nat (per_drop L) * dropped M truth Q.
Proof. unfold cost, liars. now rewrite sum_plus, !sum_times, count_sum. Qed.

Lemma choose_heads (R : N -> option N -> Prop) l :
  (forall x, In x l -> exists y, R x y) -> exists f, forall x, In x l -> R x (f x).
Proof.
  intros H. destruct (choose (fun x n => R x (if N.eqb n 0 then None else Some (N.pred n))) l) as [f F];
    [|eexists; exact F].
  intros x [[v|] Y]%H; [exists (N.succ v)|now exists 0%N]. rewrite N.pred_succ. now destruct v.
Qed.

Section Edges.
  Context {S : scene} {M : market} {mu : matching} (V : shows S M mu) {T : taste} {truth : profile}.
  Context (R : orders T M truth).
  Context {L : rules} {may_lie : N -> Prop} (Permitted : forall w, may_lie w -> permitted L w = true).
  Context {Q : profile} (Succeed : succeed M truth may_lie (only_reordering L) mu Q).

  Let ST : stable M Q mu := proj1 (proj2 (proj2 Succeed)).

  Definition chosen (w : N) (head : option N) : Prop :=
    (forall v, head = Some v -> points_up M mu Q w v) /\
    exists c, In (head, c) (edges S T L w (suitors M mu w)) /\ N.to_nat c <= cost L truth Q w.

  Lemma full_if_courted w m : would_go M mu m w -> In m (Q w) -> free S w = false.
  Proof. intros G I. apply not_true_iff_false. rewrite (free_is V). apply (courted_full ST G I). Qed.

  Lemma honest_edge w : Q w = truth w -> exists head, chosen w head.
  Proof.
    intros Same. unfold chosen, edges. cbv zeta. rewrite (held_is V).
    assert (Listed : forall k, In k (partners M mu w) -> In k (proposers M) /\ In k (truth w)).
    { intros k [I E]%In_partners. rewrite <- Same. split; auto. now apply (couple ST). }
    replace (forallb (listed T w) _) with true by (symmetry; apply forallb_forall; intros k []%Listed;
      now apply (listed_is R)).
    pose proof (favourite_is (mu := mu) R w) as Fav. destruct (favourite T w _) as [s|].
    2: { exists None. split; [easy|]. exists 0%N. split; [now left|lia]. }
    assert (FavQ : favourite_suitor M mu Q w s) by (unfold favourite_suitor; now rewrite Same).
    pose proof FavQ as (G & I & _). rewrite (full_if_courted w s G I).
    replace (forallb (fun k => above T w k s) _) with true.
    - exists (if N.eqb (room S w) 0 then None else lot S s). split; [|exists 0%N; split; [now left|lia]].
      plainly V. destruct (N.eqb _ 0); [easy|]. intros v E. now exists s.
    - symmetry. apply forallb_forall. intros k K. destruct (Listed k K). apply (above_is R); auto; [apply G|apply Fav|].
      rewrite <- Same. now apply (partner_above_suitor ST).
  Qed.

  Lemma lying_edge w : In w (receivers M) -> lies truth Q w = true -> exists head, chosen w head.
  Proof.
    intros W Lies. pose proof Succeed as (May & Reorder & _). unfold chosen, edges, cost. cbv zeta.
    rewrite Lies, (Permitted w) by now apply May, filter_In.
    set (d := if N.eqb (room S w) 0 then 0%N else _). cbn [andb Nat.b2n].
    assert (Dropping : N.to_nat d <= drops truth Q w \/ d <> 0%N /\ exists m, would_go M mu m w /\ In m (Q w)).
    { destruct (N.eq_dec d 0) as [->|NZ]; [left; lia|].
      destruct (search (fun m => In m (Q w)) (fun m => ~ In m (Q w)) (suitors M mu w)) as [(m & ?%In_suitors & ?)|None];
        [|eauto|left].
      - intros m _. destruct (memberP m (Q w)); auto.
      - unfold d. destruct (N.eqb _ 0); [lia|]. rewrite count_is, those_is, Nat2N.id.
        apply NoDup_incl_length; [apply NoDup_filter, NoDup_suitors, V|]. intros m [G Li]%filter_In.
        apply filter_In. split.
        + apply (listed_is R); auto. now apply In_suitors in G as [].
        + destruct (memberP m (Q w)); auto. now destruct (None m). }
    destruct Dropping as [Paid|(NZ%N.eqb_neq & m & G & I)].
    - exists None. split; [easy|]. exists (per_liar L + per_drop L * d)%N. split; [|nia].
      replace (negb _ || _) with true; [apply in_app_iff; right; now left|].
      destruct (only_reordering L); auto. symmetry. apply N.eqb_eq. specialize (Reorder eq_refl).
      unfold dropped in Reorder. destruct (in_split _ _ W) as (a & b & E). rewrite E, sum_app, sum_cons in Reorder.
      unfold drops in Paid. lia.
    - destruct (favourite_exists G I) as [s Fav]. exists (mu s). split; [intros v E; now exists s|].
      exists (per_liar L). split; [|lia]. rewrite (full_if_courted w m G I), NZ, each_is, !in_app_iff. do 2 right.
      apply in_map_iff. exists s. plainly V. split; auto. apply In_suitors, Fav.
  Qed.

  Theorem reports_choose_edges : exists head,
    ~ has_cycle (fun w v => In w (receivers M) /\ head w = Some v) /\
    (forall w v, In w (receivers M) -> head w = Some v -> In v (receivers M)) /\
    forall w, In w (receivers M) -> exists c, In (head w, c) (edges S T L w (suitors_of S w)) /\
      N.to_nat c <= cost L truth Q w.
  Proof.
    destruct (choose_heads chosen (receivers M)) as [head Chosen].
    { intros w W. pose proof (lying_edge w W) as Lying. unfold lies in Lying.
      destruct (list_eq_dec _ _ _); auto using honest_edge. }
    exists head. repeat split.
    - intros (C & NE & Cycle). apply (up_cycle_not_optimal (formed V) ST); [|apply Succeed]. exists C. split; auto.
      intros w (v & [W E] & ?)%Cycle. exists v. split; auto. now apply Chosen.
    - intros w v W E. apply (Chosen w W) in E as (s & [[I _] _] & E). now apply (couple ST I).
    - intros w W. rewrite (suitors_of_is V). now apply Chosen.
  Qed.
End Edges.

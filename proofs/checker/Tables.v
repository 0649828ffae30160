(** * Tables by number, and list functions that need no stack

    Each comes with a lemma that says which plain function it equals. *)

From Matchproof Require Export Finite.
From Standalone Require Export Grammar Claims.

(** ** Lists *)

Definition reversed {A} (l : list A) : list A := rev_append l [].
Definition append {A} (a b : list A) : list A := rev_append (reversed a) b.
Definition gather {A B} (f : A -> list B) (l : list A) : list B :=
  reversed (fold_left (fun done x => rev_append (f x) done) l []).
Definition each {A B} (f : A -> B) : list A -> list B := gather (fun x => [f x]).
Definition those {A} (p : A -> bool) : list A -> list A := gather (fun x => if p x then [x] else []).
Definition flatten {A} : list (list A) -> list A := gather (fun l => l).
Definition add_up {A} (f : A -> N) (l : list A) : N := fold_left (fun n x => (f x + n)%N) l 0%N.
Definition count {A} : list A -> N := add_up (fun _ => 1%N).
Definition is_empty {A} (l : list A) : bool := if l then true else false.
Definition is_some {A} (o : option A) : bool := if o then true else false.

Lemma reversed_is {A} (l : list A) : reversed l = rev l.
Proof. symmetry. apply rev_alt. Qed.

Lemma append_is {A} (a b : list A) : append a b = a ++ b.
Proof. unfold append. now rewrite rev_append_rev, reversed_is, rev_involutive. Qed.

Lemma gather_is {A B} (f : A -> list B) l : gather f l = flat_map f l.
Proof.
  unfold gather. rewrite reversed_is. change (flat_map f l) with (rev [] ++ flat_map f l). generalize (@nil B).
  induction l; intros; simpl; [now rewrite app_nil_r|].
  now rewrite IHl, rev_append_rev, rev_app_distr, rev_involutive, app_assoc.
Qed.

Lemma each_is {A B} (f : A -> B) l : each f l = map f l.
Proof. unfold each. rewrite gather_is. induction l; simpl; congruence. Qed.

Lemma those_is {A} (p : A -> bool) l : those p l = filter p l.
Proof. unfold those. rewrite gather_is. induction l; simpl; [|destruct (p a); simpl]; congruence. Qed.

Lemma flatten_is {A} (l : list (list A)) : flatten l = concat l.
Proof. unfold flatten. now rewrite gather_is, flat_map_concat_map, map_id. Qed.

Lemma add_up_is {A} (f : A -> N) g l : (forall x, In x l -> f x = N.of_nat (g x)) -> add_up f l = N.of_nat (sum g l).
Proof.
  unfold add_up. rewrite <- (N.add_0_r (N.of_nat (sum g l))). generalize 0%N.
  induction l; intros n H; auto. rewrite sum_cons. simpl fold_left. rewrite IHl, H by auto with datatypes. lia.
Qed.

Lemma count_is {A} (l : list A) : count l = N.of_nat (length l).
Proof.
  unfold count. rewrite (add_up_is _ (fun _ => 1)) by auto. f_equal. induction l; auto. rewrite sum_cons. simpl. lia.
Qed.

Lemma all {A} {p : A -> bool} {l} : forallb p l = true -> forall x, In x l -> p x = true.
Proof. apply forallb_forall. Qed.

Lemma not_all {A} {p : A -> bool} {l} : forallb p l = false -> exists x, In x l /\ p x = false.
Proof. induction l; simpl; [easy|]. destruct (p a) eqn:E; [intros (x & ? & ?)%IHl|]; eauto. Qed.

Lemma member_app x a b : member x (a ++ b) = member x a || member x b.
Proof. induction a; simpl; [|destruct (N.eqb _ _)]; auto. Qed.

Lemma same_iff a b : same a b = true <-> a = b.
Proof.
  revert b. induction a; intros [|y b]; simpl; try easy.
  rewrite andb_true_iff, N.eqb_eq, IHa. intuition congruence.
Qed.

Lemma sameP a b : reflect (a = b) (same a b).
Proof. apply iff_reflect. symmetry. apply same_iff. Qed.

(** A member whom no later one beats. *)
Definition pick (beats : N -> N -> bool) (l : list N) : option N :=
  match l with
  | [] => None
  | first :: rest => Some (fold_left (fun best x => if beats x best then x else best) rest first)
  end.

Lemma pick_In {beats l x} : pick beats l = Some x -> In x l.
Proof.
  destruct l as [|a l]; [easy|]. intros [= <-]. revert a. induction l as [|b l IH]; intros a; simpl in *; auto.
  destruct (beats b a); [destruct (IH b)|destruct (IH a)]; auto.
Qed.

Lemma pick_least (key : N -> Z) beats l :
  (forall a b, In a l -> In b l -> beats a b = true <-> (key a < key b)%Z) ->
  match pick beats l with
  | Some x => In x l /\ forall y, In y l -> (key x <= key y)%Z
  | None => l = []
  end.
Proof.
  intros H. destruct (pick beats l) as [x|] eqn:E; [|now destruct l]. split; [apply (pick_In E)|].
  destruct l as [|a l]; [easy|]. injection E as <-. revert a H.
  induction l as [|b l IH]; intros a H y I; simpl; [destruct I as [->|[]]; lia|].
  assert (B := H b a ltac:(simpl; auto) ltac:(simpl; auto)).
  destruct (beats b a); [specialize (IH b)|specialize (IH a)];
    (lapply IH; [clear IH; intros IH|intros; apply H; simpl in *; tauto]);
    pose proof (IH _ (or_introl eq_refl)); destruct I as [<-|[<-|I]]; auto with datatypes; lia.
Qed.

(** ** Tables

    A key that is alone in its branch stays in one piece, which saves most of the memory. *)

Inductive table (A : Type) :=
  Empty | One (key : positive) (value : A) | Fork (even : table A) (here : option A) (odd : table A).
Arguments Empty {A}.
Arguments One {A}.
Arguments Fork {A}.

Section Tables.
  Context {A : Type}.

  Fixpoint descend (t : table A) (k : positive) : option A :=
    match t with
    | Empty => None
    | One j v => if Pos.eqb k j then Some v else None
    | Fork l o r => match k with xH => o | xO k => descend l k | xI k => descend r k end
    end.

  Definition opened (t : table A) : table A * option A * table A :=
    match t with
    | Empty => (Empty, None, Empty)
    | One xH v => (Empty, Some v, Empty)
    | One (xO k) v => (One k v, None, Empty)
    | One (xI k) v => (Empty, None, One k v)
    | Fork l o r => (l, o, r)
    end.

  Fixpoint insert (k : positive) (v : A) (t : table A) : table A :=
    match t with
    | Empty => One k v
    | _ => let '(l, o, r) := opened t in
           match k with xH => Fork l (Some v) r | xO k => Fork (insert k v l) o r | xI k => Fork l o (insert k v r) end
    end.

  Definition fetch (t : table A) (x : N) : option A := descend t (N.succ_pos x).
  Definition store (x : N) : A -> table A -> table A := insert (N.succ_pos x).
  Definition fetch_or (default : A) (t : table A) (x : N) : A := match fetch t x with Some v => v | None => default end.

  Lemma descend_insert k : forall v t j, descend (insert k v t) j = if Pos.eqb j k then Some v else descend t j.
  Proof. induction k; intros v [|[] ?|] []; simpl; rewrite ?IHk; auto. Qed.

  Lemma fetch_store x v t y : fetch (store x v t) y = if N.eqb y x then Some v else fetch t y.
  Proof.
    unfold fetch, store. rewrite descend_insert.
    destruct (N.eqb_spec y x) as [->|Other]; [now rewrite Pos.eqb_refl|].
    destruct (Pos.eqb_spec (N.succ_pos y) (N.succ_pos x)) as [E|]; auto.
    apply (f_equal Pos.pred_N) in E. now rewrite !N.pos_pred_succ in E.
  Qed.

  Definition tabulate (f : N -> A) (keys : list N) (start : table A) : table A :=
    fold_left (fun t x => store x (f x) t) keys start.

  Lemma fetch_tabulate f keys t x : fetch (tabulate f keys t) x = if member x keys then Some (f x) else fetch t x.
  Proof.
    revert t. induction keys as [|y keys IH]; intros; simpl; auto. rewrite IH, fetch_store.
    destruct (N.eqb_spec x y) as [->|], (member _ keys); auto.
  Qed.

  Definition recall (t : table A) (f : N -> A) (x : N) : A := match fetch t x with Some v => v | None => f x end.

  (** The same function, worked out beforehand for the keys. *)
  Definition memo (keys : list N) (f : N -> A) : N -> A := recall (tabulate f keys Empty) f.

  Lemma memo_is keys f x : memo keys f x = f x.
  Proof. unfold memo, recall. rewrite fetch_tabulate. now destruct (member x keys). Qed.
End Tables.

(** ** Sets *)

Definition has {A} (t : table A) (x : N) : bool := is_some (fetch t x).
Definition among (l : list N) : N -> bool := has (tabulate (fun _ => tt) l Empty).

Lemma among_is l x : among l x = member x l.
Proof. unfold among, has. rewrite fetch_tabulate. now destruct (member x l). Qed.

Lemma among_In l x : among l x = true <-> In x l.
Proof. rewrite among_is. apply member_In. Qed.

Fixpoint all_new (seen : table unit) (l : list N) : bool :=
  match l with
  | [] => true
  | x :: rest => negb (has seen x) && all_new (store x tt seen) rest
  end.

Definition distinct : list N -> bool := all_new Empty.

Lemma distinct_NoDup l : distinct l = true -> NoDup l.
Proof.
  enough (H : forall seen, all_new seen l = true -> NoDup l /\ forall x, In x l -> has seen x = false) by apply H.
  induction l as [|y l IH]; simpl; intros seen; [now repeat constructor|].
  intros [New%negb_true_iff [ND Rest]%IH]%andb_true_iff. unfold has in *. split.
  - constructor; auto. intros I%Rest. now rewrite fetch_store, N.eqb_refl in I.
  - intros x [<-|I%Rest]; auto. rewrite fetch_store in I. now destruct (N.eqb x y).
Qed.

(** Whether [b] has the members of [a], which has no repeats, each once. *)
Definition rearranges (a b : list N) : bool := N.eqb (count a) (count b) && forallb (among b) a.

Lemma rearranges_ok a b : NoDup a -> rearranges a b = true -> Permutation a b.
Proof.
  intros ND [Size%N.eqb_eq Sub]%andb_true_iff. rewrite !count_is in Size.
  apply NoDup_Permutation_bis; auto; [lia|]. intros x I. now apply among_In, (all Sub).
Qed.

(** ** Places in a list *)

Fixpoint number_from {A} (names : A -> list N) (l : list A) (next : N) (t : table N) : table N :=
  match l with
  | [] => t
  | a :: rest => number_from names rest (N.succ next) (tabulate (fun x => fetch_or next t x) (names a) t)
  end.

Definition tiers_of (ties : list (list N)) : table N := number_from (fun tie => tie) ties 0 Empty.
Definition places_of (l : list N) : table N := number_from (fun x => [x]) l 0 Empty.

Lemma fetch_numbered {A} (names : A -> list N) l x : forall next t,
  fetch (number_from names l next t) x =
  match fetch t x with
  | Some i => Some i
  | None => provided (member x (concat (map names l))) (next + N.of_nat (tier (map names l) x))%N
  end.
Proof.
  induction l as [|a l IH]; intros; cbn [number_from map concat tier]; [now destruct (fetch t x)|].
  rewrite IH, fetch_tabulate, member_app. unfold fetch_or.
  destruct (member x (names a)), (fetch t x); cbn [orb provided]; auto; f_equal; lia.
Qed.

Lemma fetch_tiers ties x : fetch (tiers_of ties) x = provided (member x (concat ties)) (N.of_nat (tier ties x)).
Proof. unfold tiers_of. now rewrite fetch_numbered, map_id. Qed.

Lemma fetch_places l x : fetch (places_of l) x = provided (member x l) (N.of_nat (position l x)).
Proof.
  unfold places_of. rewrite fetch_numbered. simpl. f_equal; [|f_equal];
    induction l; simpl; auto; destruct (N.eqb x a); auto.
Qed.

(** ** Turning lists round *)

Definition push (x : N) (t : table (list N)) (key : N) : table (list N) := store key (x :: fetch_or [] t key) t.

(** For each [y], the members of [l] whose [f] names it. *)
Definition inverse (f : N -> list N) (l : list N) : N -> list N :=
  fetch_or [] (fold_left (fun t x => fold_left (push x) (f x) t) (reversed l) Empty).

Lemma inverse_is f l y : (forall x, In x l -> NoDup (f x)) -> inverse f l y = filter (fun x => member y (f x)) l.
Proof.
  assert (Push : forall x keys, NoDup keys -> forall t,
    fetch_or [] (fold_left (push x) keys t) y = if member y keys then x :: fetch_or [] t y else fetch_or [] t y).
  { induction 1 as [|k keys New _ IH]; intros; simpl; auto. rewrite IH. unfold push, fetch_or. rewrite fetch_store.
    destruct (N.eqb_spec y k) as [->|]; auto. now destruct (memberP k keys). }
  unfold inverse. rewrite reversed_is. induction l as [|x l IH]; intros ND; simpl; auto.
  rewrite fold_left_app. simpl. rewrite Push, IH; auto with datatypes.
Qed.

Lemma In_inverse f l x y : In x l -> In y (f x) -> In x (inverse f l y).
Proof.
  assert (Push : forall z keys t, In x (fetch_or [] t y) \/ z = x /\ In y keys ->
    In x (fetch_or [] (fold_left (push z) keys t) y)).
  { induction keys as [|k keys IH]; intros t H; simpl in *; [tauto|]. apply IH. unfold push, fetch_or in *.
    rewrite fetch_store.
    destruct (N.eqb_spec y k) as [->|]; simpl; intuition congruence. }
  unfold inverse. rewrite reversed_is. induction l as [|z l IH]; [easy|]. intros I Y.
  simpl. rewrite fold_left_app. apply Push. destruct I as [->|]; auto.
Qed.

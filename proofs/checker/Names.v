(** * Quick forms of the specification's functions on names *)

From Standalone Require Export Messages.

Definition names_declared (j : json) : list text := append (each fst (members j)) (gather texts (items j)).

Lemma names_declared_is j : names_declared j = declared j.
Proof. unfold names_declared. now rewrite append_is, each_is, gather_is. Qed.

Fixpoint counting_up {A} (l : list A) (next : N) (done : list N) : list N :=
  match l with [] => reversed done | _ :: rest => counting_up rest (N.succ next) (next :: done) end.

Definition numbers_of {A} (l : list A) : list N := counting_up l 0 [].

Lemma numbers_of_is {A} (l : list A) : numbers_of l = map N.of_nat (seq 0 (length l)).
Proof.
  enough (H : forall n done, counting_up l (N.of_nat n) done = rev done ++ map N.of_nat (seq n (length l)))
    by apply (H 0 []).
  induction l; intros; simpl; [now rewrite app_nil_r, reversed_is|].
  rewrite <- Nat2N.inj_succ, IHl. simpl. now rewrite <- app_assoc.
Qed.

Lemma In_numbers n x : In x (map N.of_nat (seq 0 n)) <-> (x < N.of_nat n)%N.
Proof.
  rewrite in_map_iff. setoid_rewrite in_seq. split; [intros (i & ? & ?)|exists (N.to_nat x)]; lia.
Qed.

Lemma NoDup_numbers n : NoDup (map N.of_nat (seq 0 n)).
Proof. apply FinFun.Injective_map_NoDup; [exact Nat2N.inj|apply seq_NoDup]. Qed.

Lemma position_numbers n x : (x < N.of_nat n)%N -> position (map N.of_nat (seq 0 n)) x = N.to_nat x.
Proof.
  enough (H : forall from, from <= N.to_nat x < from + n -> position (map N.of_nat (seq from n)) x = N.to_nat x - from)
    by (intros; rewrite H; lia).
  induction n; intros from ?; [lia|]. simpl. destruct (N.eqb_spec x (N.of_nat from)); [|rewrite IHn]; lia.
Qed.

Lemma number_found side : forall t x, number side t = Some x -> In t side /\ In x (everyone side).
Proof.
  unfold everyone. setoid_rewrite In_numbers. induction side as [|u side IH]; intros t x; [easy|].
  cbn [number length In].
  destruct (sameP t u) as [->|]; [intros [= <-]; split; auto; lia|].
  destruct (number side t) eqn:E; [|easy]. intros [= <-]. apply IH in E. split; [tauto|lia].
Qed.

Lemma named_found side j x : named side j = Some x -> In x (everyone side).
Proof. destruct j as [[]| |]; try easy. apply number_found. Qed.

Lemma names_found side j : incl (names side j) (everyone side).
Proof.
  intros x (i & _ & I)%in_flat_map. destruct (named side i) eqn:E; [|easy]. destruct I as [<-|[]].
  now apply named_found in E.
Qed.

Lemma ties_found side j : incl (concat (ties side j)) (everyone side).
Proof.
  intros x (tie & (i & <- & _)%in_map_iff & [I|I%names_found]%in_app_iff)%in_concat; auto.
  destruct (named side i) eqn:E; [|easy]. destruct I as [<-|[]]. now apply named_found in E.
Qed.

(** ** One side of the market *)

Record roll := { called : list text; numbers : list N; index : dictionary N }.

Fixpoint indexed (side : list text) (next : N) (d : dictionary N) : dictionary N :=
  match side with
  | [] => d
  | name :: rest => indexed rest (N.succ next) (if look_up d name then d else enter name next d)
  end.

Definition roll_of (side : list text) : roll :=
  {| called := side; numbers := numbers_of side; index := indexed side 0 Blank |}.

Lemma index_is side t : look_up (index (roll_of side)) t = number side t.
Proof.
  enough (H : forall next d, look_up (indexed side next d) t =
    match look_up d t with Some x => Some x | None => option_map (N.add next) (number side t) end).
  { simpl. rewrite H, look_up_blank. now destruct (number side t). }
  induction side as [|u side IH]; intros; simpl; [now destruct (look_up d t)|]. rewrite IH.
  destruct (look_up d u) eqn:U; rewrite ?look_up_enter; destruct (sameP t u) as [->|]; rewrite ?U; auto;
    try (simpl; f_equal; lia); destruct (look_up d t), (number side t); simpl; auto; f_equal; lia.
Qed.

Lemma numbers_is side : numbers (roll_of side) = everyone side.
Proof. apply numbers_of_is. Qed.

Definition name_of (r : roll) (x : N) : text := shown (nth (N.to_nat x) (called r) []).

Definition read_name (r : roll) (j : json) : option N :=
  match j with Atom (Text t) => look_up (index r) t | _ => None end.
Definition read_names (r : roll) (j : json) : list N := gather (fun i => one_or_none (read_name r i)) (items j).
Definition read_ties (r : roll) (j : json) : list (list N) :=
  each (fun i => one_or_none (read_name r i) ++ read_names r i) (items j).

Lemma read_name_is side j : read_name (roll_of side) j = named side j.
Proof. destruct j as [[]| |]; auto. apply index_is. Qed.

Lemma read_names_is side j : read_names (roll_of side) j = names side j.
Proof. unfold read_names. rewrite gather_is. apply flat_map_ext. intros. now rewrite read_name_is. Qed.

Lemma read_ties_is side j : read_ties (roll_of side) j = ties side j.
Proof. unfold read_ties. rewrite each_is. apply map_ext. intros. now rewrite read_name_is, read_names_is. Qed.

(** For each participant, [read] of what the object holds under that name. *)
Definition by_name {A} (r : roll) (j : json) (read : json -> A) : N -> A :=
  fetch_or (read (Atom Null))
    (fold_left (fun t m => match look_up (index r) (fst m) with Some x => store x (read (snd m)) t | None => t end)
       (reversed (members j)) Empty).

Lemma by_name_is {A} side j (read : json -> A) x : by_name (roll_of side) j read x = read (entry side j x).
Proof.
  unfold by_name, entry, under, fetch_or. rewrite reversed_is. induction (members j) as [|m l IH]; auto.
  cbn [rev find]. rewrite fold_left_app. cbn [fold_left]. rewrite index_is.
  destruct (number side (fst m)) as [y|]; auto. rewrite fetch_store, N.eqb_sym. cbn [is_with]. now destruct (N.eqb y x).
Qed.

Definition read_replaced (owners others : roll) (j : json) (usual : N -> list N) : N -> list N :=
  let stated := by_name owners j (fun v => provided (given v) (read_names others v)) in
  memo (numbers owners) (fun x => match stated x with Some l => l | None => usual x end).

Lemma read_replaced_is owners others j usual usual' x :
  usual x = usual' x -> read_replaced (roll_of owners) (roll_of others) j usual x = replaced owners others j usual' x.
Proof. intros. unfold read_replaced, replaced. rewrite memo_is, by_name_is, read_names_is. now destruct (given _). Qed.

(** ** Complaints about repeats *)

Definition no_repeats (place : text) (l : list N) : list text := unless (distinct l) (place +++ " names someone twice").

Definition none_repeats (key : text) (owners : roll) (lists : N -> list N) : list text :=
  match find (fun x => negb (distinct (lists x))) (numbers owners) with
  | Some x => ["at " +++ shown key +++ " > " +++ name_of owners x +++ ": the list names someone twice"]
  | None => []
  end.

Lemma no_repeats_nil place l : no_repeats place l = [] -> NoDup l.
Proof. now intros H%unless_nil%distinct_NoDup. Qed.

Lemma none_repeats_nil key side lists :
  none_repeats key (roll_of side) lists = [] -> forall x, In x (everyone side) -> NoDup (lists x).
Proof.
  unfold none_repeats. rewrite numbers_is. destruct (find _ _) eqn:E; [easy|]. intros _ x I.
  now apply distinct_NoDup, negb_false_iff, (find_none _ _ E).
Qed.

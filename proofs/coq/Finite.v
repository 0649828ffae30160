(** * Facts about finite lists, which mention no market *)

From Coq Require Export Bool Arith Lia Permutation.
From Matchproof Require Export Notions.

Lemma member_In x l : member x l = true <-> In x l.
Proof.
  induction l as [|y l IH]; simpl; [easy|].
  destruct (N.eqb_spec x y); intuition congruence.
Qed.

Lemma memberP x l : reflect (In x l) (member x l).
Proof. apply iff_reflect. symmetry. apply member_In. Qed.

Lemma is_with_eq lot w : is_with lot w = true <-> lot = Some w.
Proof. destruct lot; simpl; [rewrite N.eqb_eq|]; intuition congruence. Qed.

Lemma lot_dec (a b : option N) : a = b \/ a <> b.
Proof. repeat decide equality. Qed.

Lemma position_le l x : position l x <= length l.
Proof. induction l; simpl; [|destruct (N.eqb _ _)]; lia. Qed.

Lemma place_le l lot : place l lot <= length l.
Proof. destruct lot; simpl; auto using position_le. Qed.

Lemma position_In l x : In x l <-> position l x < length l.
Proof.
  induction l as [|y l IH]; simpl; [lia|].
  destruct (N.eqb_spec x y); [intuition lia|]. rewrite IH. intuition (congruence || lia).
Qed.

Lemma before_In l x lot : position l x < place l lot -> In x l.
Proof. intros. apply position_In. pose proof (place_le l lot). lia. Qed.

Lemma prefers_In l x y : prefers l x y -> In x l.
Proof. apply (before_In l x (Some y)). Qed.

Lemma position_inj l x y : In x l -> position l x = position l y -> x = y.
Proof.
  induction l as [|z l IH]; simpl; [easy|].
  destruct (N.eqb_spec x z), (N.eqb_spec y z); try congruence.
  intros [|] [=]; [congruence|auto].
Qed.

Lemma place_inj l x lot : In x l -> position l x = place l lot -> lot = Some x.
Proof.
  intros I E. destruct lot; simpl in E; [f_equal; symmetry; eauto using position_inj|].
  apply position_In in I. lia.
Qed.

Lemma find_first p l x : position l x < place l (find p l) -> p x = false.
Proof.
  induction l as [|y l IH]; simpl; [lia|]. destruct (p y) eqn:E; simpl.
  - rewrite N.eqb_refl. lia.
  - destruct (N.eqb_spec x y); [congruence|]. intros H. apply IH.
    destruct (find p l) as [z|]; simpl in *; [destruct (N.eqb z y)|]; lia.
Qed.

Lemma find_is p l x :
  In x l -> p x = true -> (forall y, prefers l y x -> p y = true -> False) -> find p l = Some x.
Proof.
  intros I Px First. apply (place_inj l); auto.
  destruct (lt_eq_lt_dec (position l x) (place l (find p l))) as [[H|H]|H]; auto.
  - apply find_first in H. congruence.
  - destruct (find p l) as [y|] eqn:E; [|pose proof (position_le l x); simpl in H; lia].
    apply find_some in E. now destruct (First y).
Qed.

(** ** Searching and choosing *)

Lemma search {A} (yes no : A -> Prop) l :
  (forall x, In x l -> yes x \/ no x) -> (exists x, In x l /\ yes x) \/ forall x, In x l -> no x.
Proof.
  induction l as [|a l IH]; simpl; intros D; [now right|].
  destruct (D a); eauto. destruct IH as [(x & ? & ?)|]; eauto. right. intros x [<-|]; auto.
Qed.

Lemma choose (R : N -> N -> Prop) l :
  (forall x, In x l -> exists y, R x y) -> exists f, forall x, In x l -> R x (f x).
Proof.
  induction l as [|a l IH]; simpl; intros H; [now exists (fun x => x)|].
  destruct IH as [f F]; auto. destruct (H a) as [y Y]; auto.
  exists (fun x => if N.eqb a x then y else f x). intros x I.
  destruct (N.eqb_spec a x); [congruence|]. apply F. tauto.
Qed.

Lemma inhabited_list {A} (l : list A) : l <> [] -> exists x, In x l.
Proof. destruct l; simpl; [easy|eauto]. Qed.

Lemma In_nonempty {A} (x : A) l : In x l -> l <> [].
Proof. now destruct l. Qed.

Lemma least (key : N -> nat) l : l <> [] -> exists x, In x l /\ forall y, In y l -> key x <= key y.
Proof.
  intros H. destruct (inhabited_list l H) as [x I].
  induction x as [x IH] using (induction_ltof1 _ key).
  destruct (search (fun y => key y < key x) (fun y => key x <= key y) l) as [(y & ? & ?)|]; eauto.
  intros; lia.
Qed.

Lemma last_listed order l :
  l <> [] -> exists x, In x l /\ forall y, In y l -> position order y <= position order x.
Proof.
  intros H. destruct (least (fun x => length order - position order x) l H) as (x & I & L).
  exists x. split; auto. intros y J. specialize (L y J). pose proof (position_le order y). lia.
Qed.

Notation without := (remove N.eq_dec).

Lemma In_without x y l : In x (without y l) <-> In x l /\ x <> y.
Proof. split; [apply in_remove|intros []; now apply in_in_remove]. Qed.

Lemma shrinking (Q : list N -> Prop) :
  (forall l, (forall x, In x l -> Q (without x l)) -> Q l) -> forall l, Q l.
Proof.
  intros H l. induction l as [l IH] using (induction_ltof1 _ (@length N)).
  apply H. intros x I. now apply IH, remove_length_lt.
Qed.

(** A function from a finite set to itself permutes some part of it. *)
Lemma permuted_part (g : N -> N) C :
  C <> [] -> (forall x, In x C -> In (g x) C) ->
  exists D, D <> [] /\ incl D C /\ NoDup D /\ Permutation D (map g D).
Proof.
  induction C as [C IH] using shrinking. intros NE Into.
  destruct (search (fun y => ~ In y (map g C)) (fun y => In y (map g C)) C) as [(y & I & Missed)|Onto].
  - intros x _. destruct (memberP x (map g C)); auto.
  - assert (Stay : forall x, In x C -> In (g x) (without y C)).
    { intros x J. apply In_without. split; auto. intros <-. now apply Missed, in_map. }
    destruct (IH y I) as (D & ? & Sub & ?); [eauto using In_nonempty|intros x J%In_without; now apply Stay|].
    exists D. repeat split; try tauto. now intros x J%Sub%In_without.
  - exists (nodup N.eq_dec C). repeat split.
    + destruct (inhabited_list C NE) as [x I]. now apply (In_nonempty x), nodup_In.
    + now intros x I%nodup_In.
    + apply NoDup_nodup.
    + apply NoDup_Permutation_bis; [apply NoDup_nodup|now rewrite map_length|].
      intros x (y & <- & J)%nodup_In%Onto%in_map_iff. now apply in_map, nodup_In.
Qed.

(** ** Lists without repeats *)

Lemma NoDup_append {A} (a b : list A) :
  NoDup (a ++ b) <-> NoDup a /\ NoDup b /\ forall x, In x a -> In x b -> False.
Proof.
  induction a as [|y a IH]; simpl; [intuition constructor|].
  rewrite !NoDup_cons_iff, in_app_iff, IH. intuition (subst; eauto).
Qed.

Lemma NoDup_map_inj {A B} (f : A -> B) l x y :
  NoDup (map f l) -> In x l -> In y l -> f x = f y -> x = y.
Proof.
  induction l as [|a l IH]; simpl; [easy|]. intros [Fresh ND]%NoDup_cons_iff [->|I] [->|J] E; auto.
  - destruct Fresh. rewrite E. now apply in_map.
  - destruct Fresh. rewrite <- E. now apply in_map.
Qed.

Lemma NoDup_map_Some {A} (l : list A) : NoDup l -> NoDup (map Some l).
Proof.
  induction 1 as [|a l Fresh ND IH]; simpl; constructor; auto.
  intros (b & E & I)%in_map_iff. apply Fresh. congruence.
Qed.

Lemma same_group (groups : list (list N)) G H x :
  NoDup (concat groups) -> In G groups -> In H groups -> In x G -> In x H -> G = H.
Proof.
  induction groups as [|K groups IH]; simpl; [easy|].
  intros (_ & ND & Apart)%NoDup_append [->|I] [->|J] ? ?; auto;
    destruct (Apart x); auto; apply in_concat; eauto.
Qed.

Lemma group_NoDup (groups : list (list N)) G : NoDup (concat groups) -> In G groups -> NoDup G.
Proof.
  induction groups; simpl; [easy|]. intros (? & ? & _)%NoDup_append [<-|]; auto.
Qed.

(** One member from each of some disjoint groups gives distinct members. *)
Lemma representatives (R : list N -> N -> Prop) groups :
  NoDup (concat groups) -> (forall G, In G groups -> exists w, In w G /\ R G w) ->
  exists ws, NoDup ws /\ incl ws (concat groups) /\ Forall2 R groups ws.
Proof.
  induction groups as [|G groups IH]; simpl; [exists []; now repeat constructor|].
  intros (_ & ND & Apart)%NoDup_append H.
  destruct IH as (ws & ? & Sub & ?); auto. destruct (H G) as (w & ? & ?); auto.
  exists (w :: ws). repeat split; auto.
  - constructor; auto. intros I. eapply Apart; eauto.
  - intros x [<-|I]; apply in_app_iff; auto.
Qed.

(** ** Sums and counts *)

Lemma sum_cons {A} (f : A -> nat) x l : sum f (x :: l) = f x + sum f l.
Proof. reflexivity. Qed.

Lemma sum_app {A} (f : A -> nat) a b : sum f (a ++ b) = sum f a + sum f b.
Proof. unfold sum. now rewrite map_app, list_sum_app. Qed.

Lemma sum_map {A B} (f : B -> nat) (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. unfold sum. now rewrite map_map. Qed.

Lemma sum_plus {A} (f g : A -> nat) l : sum (fun x => f x + g x) l = sum f l + sum g l.
Proof. induction l; auto. rewrite !sum_cons. lia. Qed.

Lemma sum_le {A} (f g : A -> nat) l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
Proof.
  induction l; intros H; auto. rewrite !sum_cons. apply Nat.add_le_mono; auto with datatypes.
Qed.

Lemma sum_ext {A} (f g : A -> nat) l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
Proof. intros. unfold sum. f_equal. now apply map_ext_in. Qed.

Lemma sum_squeeze {A} (f g : A -> nat) l :
  (forall x, In x l -> f x <= g x) -> sum g l <= sum f l -> forall x, In x l -> g x <= f x.
Proof.
  intros H S x I. destruct (in_split _ _ I) as (a & b & ->). rewrite !sum_app, !sum_cons in S.
  assert (sum f a <= sum g a /\ sum f b <= sum g b) by (split; apply sum_le; auto with datatypes). lia.
Qed.

(** A sum is no larger than one over any list that holds all its nonzero terms. *)
Lemma sum_within {A} (f : A -> nat) a :
  NoDup a -> forall b, (forall x, In x a -> f x <> 0 -> In x b) -> sum f a <= sum f b.
Proof.
  induction 1 as [|x a Fresh _ IH]; intros b H; [apply Nat.le_0_l|]. rewrite sum_cons.
  destruct (Nat.eq_dec (f x) 0) as [->|NZ]; [auto with datatypes|].
  destruct (in_split x b) as (c & d & ->); auto with datatypes.
  enough (sum f a <= sum f (c ++ d)) by (rewrite !sum_app, sum_cons in *; lia).
  apply IH. intros y I Y. specialize (H y (or_intror I) Y). rewrite in_app_iff in *. simpl in H.
  intuition congruence.
Qed.

Lemma count_sum {A} (p : A -> bool) l : length (filter p l) = sum (fun x => Nat.b2n (p x)) l.
Proof. induction l; auto. rewrite sum_cons. simpl. destruct (p a); simpl; lia. Qed.

Lemma count_le {A} (p q : A -> bool) l :
  (forall x, In x l -> p x = true -> q x = true) -> length (filter p l) <= length (filter q l).
Proof.
  intros H. rewrite !count_sum. apply sum_le. intros x I. specialize (H x I).
  destruct (p x); [rewrite H|]; simpl; auto with arith.
Qed.

Lemma length_concat {A} (groups : list (list A)) : length (concat groups) = sum (@length A) groups.
Proof. induction groups; simpl; auto. rewrite app_length, sum_cons. lia. Qed.

Lemma sum_perm {A} (f : A -> nat) a b : Permutation a b -> sum f a = sum f b.
Proof. induction 1; rewrite ?sum_cons; lia. Qed.

Lemma sum_split {A} (f : A -> nat) p l :
  sum f l = sum f (filter p l) + sum f (filter (fun x => negb (p x)) l).
Proof. induction l; auto. simpl. destruct (p a); simpl; rewrite !sum_cons; lia. Qed.

Lemma strictly_fewer (a b : list N) x : NoDup a -> incl a b -> In x b -> ~ In x a -> length a < length b.
Proof. intros. apply (@NoDup_incl_length _ (x :: a)); [now constructor|now apply incl_cons]. Qed.

(** ** Lists in three tiers *)

Definition tiers (first second : N -> bool) (l : list N) : list N :=
  filter first l ++ filter second (filter (fun x => negb (first x)) l)
    ++ filter (fun x => negb (second x)) (filter (fun x => negb (first x)) l).

Lemma In_tiers p q l x : In x (tiers p q l) <-> In x l.
Proof. unfold tiers. rewrite !in_app_iff, !filter_In. destruct (p x), (q x); simpl; intuition. Qed.

Lemma NoDup_tiers p q l : NoDup l -> NoDup (tiers p q l).
Proof.
  intros. unfold tiers. rewrite !NoDup_append. repeat split; auto using NoDup_filter;
    intros x; rewrite ?in_app_iff, !filter_In; destruct (p x), (q x); simpl; intuition congruence.
Qed.

Lemma prefers_front a b x y : In x a -> ~ In y a -> prefers (a ++ b) x y.
Proof.
  unfold prefers. induction a as [|z a IH]; simpl; [easy|]. intros I J.
  destruct (N.eqb_spec y z); [intuition congruence|]. destruct (N.eqb_spec x z); [lia|].
  apply -> Nat.succ_lt_mono. intuition congruence.
Qed.

Lemma first_tier p q l x y : In x l -> p x = true -> p y = false -> prefers (tiers p q l) x y.
Proof. intros. apply prefers_front; rewrite filter_In; intuition congruence. Qed.

Lemma second_tier p q l x y :
  In x l -> q x = true -> p y = false -> q y = false -> prefers (tiers p q l) x y.
Proof.
  intros. unfold tiers. rewrite app_assoc.
  apply prefers_front; rewrite in_app_iff, !filter_In; destruct (p x); simpl; intuition congruence.
Qed.

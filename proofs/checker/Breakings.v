(** * Testing that a list breaks some ties, in the order of a lottery *)

From Coq Require Import QArith_base.
From Standalone Require Export Tables.
Local Close Scope Q_scope.

(** Most lotteries give every number as many places, and then nothing needs multiplying. *)
Definition sooner (a b : option Q) : bool :=
  match a, b with
  | Some x, Some y =>
      if Pos.eqb (Qden x) (Qden y) then Z.ltb (Qnum x) (Qnum y)
      else Z.ltb (Qnum x * Zpos (Qden y)) (Qnum y * Zpos (Qden x))
  | Some _, None => true
  | None, _ => false
  end.

Lemma sooner_iff a b : sooner a b = true <-> earlier a b.
Proof.
  destruct a as [x|], b as [y|]; simpl; try easy. unfold Qlt.
  destruct (Pos.eqb_spec (Qden x) (Qden y)) as [->|]; rewrite Z.ltb_lt; [|easy]. now apply Z.mul_lt_mono_pos_r.
Qed.

Lemma earlier_irreflexive a : ~ earlier a a.
Proof. destruct a; simpl; auto. apply Qlt_irrefl. Qed.

Lemma earlier_splits a b c : earlier a c -> earlier a b \/ earlier b c.
Proof.
  destruct a as [x|], b as [y|], c as [z|]; simpl; auto. intros H.
  destruct (Qlt_le_dec x y); auto. right. now apply (Qle_lt_trans _ x).
Qed.

Definition ahead (ties : list (list N)) (draw : N -> option Q) (a b : N) : Prop :=
  tier ties a < tier ties b \/ tier ties a = tier ties b /\ earlier (draw a) (draw b).

Definition precedes (tiers : table N) (draw : N -> option Q) (a b : N) : bool :=
  match N.compare (fetch_or 0%N tiers a) (fetch_or 0%N tiers b) with
  | Lt => true
  | Eq => sooner (draw a) (draw b)
  | Gt => false
  end.

Lemma precedes_iff ties draw draw' a b : (forall x, draw x = draw' x) -> In a (concat ties) -> In b (concat ties) ->
  precedes (tiers_of ties) draw a b = true <-> ahead ties draw' a b.
Proof.
  intros D A%member_In B%member_In. unfold precedes, ahead, fetch_or. rewrite !fetch_tiers, A, B, !D. cbn [provided].
  rewrite <- Nat2N.inj_compare.
  destruct (Nat.compare_spec (tier ties a) (tier ties b)); rewrite ?sooner_iff; intuition (lia || easy).
Qed.

Fixpoint ascending (ahead_of : N -> N -> bool) (l : list N) : bool :=
  match l with
  | a :: (b :: _) as rest => negb (ahead_of b a) && ascending ahead_of rest
  | _ => true
  end.

Lemma ascending_ok (R : N -> N -> Prop) test l :
  (forall a, ~ R a a) -> (forall a b c, R a c -> R a b \/ R b c) ->
    (forall a b, In a l -> In b l -> R a b -> test a b = true) ->
  ascending test l = true -> forall a b, In a l -> In b l -> R a b -> prefers l a b.
Proof.
  intros Irreflexive Splits. induction l as [|x l IH]; [easy|]. intros Test Sorted.
  lapply IH; [clear IH; intros IH|auto with datatypes].
  destruct l as [|y l]; [intros a b [<-|[]] [<-|[]] []%Irreflexive|].
  apply andb_true_iff in Sorted as [First%negb_true_iff Rest]. specialize (IH Rest). unfold prefers in *.
  intros a b A B Ahead. remember (y :: l) as k. cbn [position]. destruct (N.eqb_spec b x) as [->|].
  - exfalso. destruct A as [<-|A]; [now apply Irreflexive in Ahead|]. subst k. destruct (Splits _ y _ Ahead) as [H|H].
    + apply IH in H; auto with datatypes. simpl in H. rewrite N.eqb_refl in H. lia.
    + apply Test in H; auto with datatypes. congruence.
  - destruct (N.eqb_spec a x); [lia|]. apply -> Nat.succ_lt_mono.
    apply IH; auto; [destruct A|destruct B]; congruence || auto.
Qed.

Definition breaks_by (written : list N) (tiers : table N) (draw : N -> option Q) (l : list N) : bool :=
  rearranges written l && ascending (precedes tiers draw) l.

Lemma breaks_by_ok ties draw draw' l : NoDup (concat ties) -> (forall x, draw x = draw' x) ->
  breaks_by (concat ties) (tiers_of ties) draw l = true ->
  breaks ties l /\ forall a b, In a l -> In b l -> ahead ties draw' a b -> prefers l a b.
Proof.
  intros ND D [Perm%rearranges_ok Sorted]%andb_true_iff; auto.
  enough (H : forall a b, In a l -> In b l -> ahead ties draw' a b -> prefers l a b)
    by (unfold ahead in H; repeat split; auto).
  eapply ascending_ok, Sorted.
  - intros a [|[_ []%earlier_irreflexive]]. lia.
  - unfold ahead. intros a b c H. pose proof (earlier_splits (draw' a) (draw' b) (draw' c)).
    destruct (lt_eq_lt_dec (tier ties a) (tier ties b)) as [[|]|]; auto; destruct H as [|[]]; intuition lia.
  - intros a b A B. rewrite <- Perm in A, B. now apply precedes_iff.
Qed.

(** ** Sorting, which is not trusted. Equal numbers keep their order. *)

Section Sorting.
  Notation ticket := (option Q * N)%type.

  Fixpoint merge (a : list ticket) : list ticket -> list ticket -> list ticket :=
    match a with
    | [] => fun b done => rev_append done b
    | x :: a' => fix with_first b done :=
        match b with
        | [] => rev_append done a
        | y :: b' => if sooner (fst y) (fst x) then with_first b' (y :: done) else merge a' b (x :: done)
        end
    end.

  (** Runs whose lengths are the powers of two, latest first. *)
  Fixpoint carry (run : list ticket) (runs : list (list ticket)) : list (list ticket) :=
    match runs with
    | [] => [run]
    | [] :: older => run :: older
    | last :: older => [] :: carry (merge last run []) older
    end.

  Definition sorted_by (draw : N -> option Q) (tie : list N) : list N :=
    let runs := fold_left (fun runs m => carry [(draw m, m)] runs) tie [] in
    each snd (fold_left (fun later run => merge run later []) runs []).
End Sorting.

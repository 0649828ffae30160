(** * A file spells at most one value *)

From Standalone Require Export Tables.
Local Open Scope N_scope.

(** ** Characters *)

Lemma in_range_iff low high b : in_range low high b = true <-> low <= b <= high.
Proof. unfold in_range. now rewrite andb_true_iff, !N.leb_le. Qed.

(** The first two bytes of a character tell how many it has. *)
Definition width (bytes : list N) : nat :=
  let a := hd 0 bytes in
  if a =? 92 then if hd 0 (tl bytes) =? 117 then 6 else 2
  else if a <? 192 then 1 else if a <? 224 then 2 else if a <? 240 then 3 else 4.

Lemma character_width bytes c rest :
  character bytes = Some c -> width (bytes ++ rest) = length bytes /\ hd 34 bytes <> 34.
Proof.
  assert (Lead : forall a low high n, in_range low high a = true -> 92 < low ->
    (if high <? 224 then 192 <= low /\ n = 2 else if high <? 240 then 224 <= low /\ n = 3 else 240 <= low /\ n = 4)%N ->
    forall l, width (a :: l) = N.to_nat n /\ a <> 34).
  { intros a low high n B%in_range_iff L H l. unfold width. cbn [hd].
    destruct (N.eqb_spec a 92), (N.ltb_spec a 192), (N.ltb_spec a 224), (N.ltb_spec a 240); try lia;
      destruct (N.ltb_spec high 224), (N.ltb_spec high 240); lia. }
  destruct bytes as [|a [|b [|d [|e [|f [|g [|]]]]]]]; try easy; unfold character, provided.
  - destruct (_ && _) eqn:E; [intros _|easy].
    apply andb_true_iff in E as [[B%in_range_iff Q]%andb_true_iff S%negb_true_iff].
    apply negb_true_iff, N.eqb_neq in Q. unfold width. cbn [hd app]. rewrite S. destruct (N.ltb_spec a 192); [auto|lia].
  - destruct (N.eqb_spec a 92) as [->|].
    + unfold width. cbn [hd tl app]. now destruct (N.eqb_spec b 117) as [->|].
    + destruct (in_range _ _ a) eqn:B; [intros _|easy]. now apply (Lead _ _ _ 2 B).
  - destruct (in_range _ _ a) eqn:B; [intros _|easy]. now apply (Lead _ _ _ 3 B).
  - destruct (in_range _ _ a) eqn:B; [intros _|easy]. now apply (Lead _ _ _ 4 B).
  - destruct (N.eqb_spec a 92) as [->|], (N.eqb_spec b 117) as [->|]; easy.
Qed.

Lemma same_start {A} (a b r s : list A) : length a = length b -> a ++ r = b ++ s -> a = b /\ r = s.
Proof.
  revert b. induction a as [|x a IH]; intros [|y b]; try easy. intros [= L] [= -> E].
  now destruct (IH b L E) as [-> ->].
Qed.

Lemma one_text body t :
  characters body t -> forall other u r s, characters other u -> body ++ 34 :: r = other ++ 34 :: s -> t = u /\ r = s.
Proof.
  assert (Quote : forall bytes c r s, character bytes = Some c -> bytes ++ r <> 34 :: s).
  { intros [|a bytes] c r s [_ H]%(character_width _ _ []); simpl in *; congruence. }
  induction 1 as [|bytes c rest t C _ IH]; intros other u r s [|bytes' c' rest' t' C' Rest];
    rewrite <- ?app_assoc; intros E.
  - now injection E.
  - symmetry in E. now apply (Quote _ _ _ _ C') in E.
  - now apply (Quote _ _ _ _ C) in E.
  - destruct (character_width _ _ (rest ++ 34 :: r) C) as [W _], (character_width _ _ (rest' ++ 34 :: s) C') as [W' _].
    apply same_start in E as [-> E]; [|congruence]. destruct (IH _ _ _ _ Rest E) as [-> ->]. split; congruence.
Qed.

(** ** Words *)

Definition in_word (b : N) : Prop := separator b = None /\ b <> 34 /\ b <> 239.

Lemma digit_in_word b : is_digit b = true -> in_word b.
Proof.
  intros B%in_range_iff. assert (I : In b [48; 49; 50; 51; 52; 53; 54; 55; 56; 57]) by (simpl; lia).
  now repeat destruct I as [<-|I].
Qed.

Lemma word_bytes bytes a : word bytes = Some a -> bytes <> [] /\ Forall in_word bytes.
Proof.
  assert (Digits : forall l, natural l <> None -> Forall in_word l).
  { intros [|d l]; [constructor|]. unfold natural. destruct (forallb _ _) eqn:E; [intros _|easy].
    apply Forall_forall. intros b I. now apply digit_in_word, (all E). }
  intros W. split; [now intros ->|]. revert W. unfold word.
  do 3 (destruct (same bytes _) eqn:E; [apply same_iff in E as ->; now repeat constructor|clear E]).
  destruct (same _ _) eqn:E; intros W.
  - destruct bytes; [easy|]. apply same_iff in E as [= ->]. constructor; [easy|]. apply Digits. simpl in W.
    now destruct (natural bytes).
  - apply Digits. now destruct (natural bytes).
Qed.

Lemma one_word a : forall b r s, Forall in_word a -> Forall in_word b ->
  (forall x, hd_error r = Some x -> separator x <> None) -> (forall x, hd_error s = Some x -> separator x <> None) ->
  a ++ r = b ++ s -> a = b /\ r = s.
Proof.
  induction a as [|x a IH]; intros [|y b] r s A B R S; simpl; auto.
  - intros ->. destruct (R y); auto. apply (Forall_inv B).
  - intros <-. destruct (S x); auto. apply (Forall_inv A).
  - intros [= -> E]. apply IH in E as [-> ->]; eauto using Forall_inv_tail.
Qed.

(** ** Tokens *)

Lemma word_start {bytes a} rest : word bytes = Some a -> exists b later, bytes ++ rest = b :: later /\ in_word b.
Proof. intros [NE F]%word_bytes. destruct F; [easy|]. simpl. eauto. Qed.

Lemma one_reading bytes ts : tokens bytes ts -> forall other us, tokens other us -> bytes = other -> ts = us.
Proof.
  induction 1 as [|b marks rest ts S _ IH|body t rest ts C _ IH|bytes a rest ts W End _ IH];
    intros other us [|b' marks' rest' ts' S' T|body' t' rest' ts' C' T|bytes' a' rest' ts' W' End' T] E; try easy;
    try (destruct (word_start rest W) as (x & later & X & ? & ? & _); congruence);
    try (destruct (word_start rest' W') as (x & later & X & ? & ? & _); congruence).
  - injection E as -> ->. f_equal; [congruence|eauto].
  - now injection E as ->.
  - now injection E as <-.
  - injection E as E. destruct (one_text _ _ C _ _ _ _ C' E) as [-> ->]. f_equal. eauto.
  - apply one_word in E as [-> ->]; auto; try (eapply word_bytes; eauto). f_equal; [congruence|eauto].
Qed.

Lemma no_second_mark bytes ts : tokens bytes ts -> hd 0 bytes <> 239.
Proof.
  intros [|b ? ? ? S| |? ? rest ? W]; try easy.
  - simpl. now intros ->.
  - now destruct (word_start rest W) as (x & later & -> & _ & _ & ?).
Qed.

(** ** Values *)

Definition self_delimiting {A} (write : A -> list token) (x : A) : Prop :=
  forall y r s, write x ++ r = write y ++ s -> x = y /\ r = s.

Lemma one_sequence {A} (write : A -> list token) close :
  close <> Comma -> (forall x r s, write x ++ r <> close :: s) ->
  forall a, Forall (self_delimiting write) a -> forall b r s,
  (with_commas (map write a) ++ [close]) ++ r = (with_commas (map write b) ++ [close]) ++ s -> a = b /\ r = s.
Proof.
  intros NotComma NotClose.
  assert (Step : forall x l r, (with_commas (map write (x :: l)) ++ [close]) ++ r =
    write x ++ if l then close :: r else Comma :: (with_commas (map write l) ++ [close]) ++ r).
  { intros x [|y l] r; cbn [map with_commas]; rewrite <- !app_assoc; auto. }
  induction 1 as [|x a X _ IH]; intros [|y b] r s; rewrite ?Step; intros E.
  - now injection E.
  - symmetry in E. now apply NotClose in E.
  - now apply NotClose in E.
  - apply X in E as [-> E]. destruct a as [|x' a], b as [|y' b]; try (split; congruence).
    apply (f_equal (@tl _)), IH in E as [-> ->]. auto.
Qed.

Lemma one_value : forall j, self_delimiting written j.
Proof.
  fix IH 1. intros [a|l|l] [b|k|k] r s; try easy; cbn [written app]; intros [= E]; [now subst|..].
  - apply one_sequence in E as [-> ->]; try easy; [now intros []|]. clear E. induction l; constructor; auto.
  - apply one_sequence in E as [-> ->]; try easy. clear E. induction l as [|[key v] l]; constructor; auto.
    intros [key' v'] r' s' [= -> E]. now apply (IH v) in E as [-> ->].
Qed.

Theorem grammar_is_unambiguous file a b : spells file a -> spells file b -> a = b.
Proof.
  intros (_ & x & X & A) (_ & y & Y & B).
  assert (E : x = y).
  { pose proof (no_second_mark _ _ A). pose proof (no_second_mark _ _ B).
    destruct X as [->| ->], Y as [Y|Y]; subst; try easy. now injection Y. }
  apply (one_value a b [] []). f_equal. exact (one_reading _ _ A _ _ B E).
Qed.

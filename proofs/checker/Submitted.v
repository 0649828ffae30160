(** * The submitted lists, compared and counted without being spelled out *)

From Standalone Require Export Reading.

Record submission := { heads : N -> list N; refused : N -> list N; accepting : bool }.

Definition read_submission (doc : json) (R : reading) : submission :=
  {| heads := by_name (receiving R) doc@"lists" (read_names (proposing R));
     refused := by_name (receiving R) doc@"blacklists" (read_names (proposing R));
     accepting := is "acceptable" doc@"others" |}.

Definition submission_flaws (R : reading) (U : submission) : list text :=
  overfull R ++ none_repeats "lists" (receiving R) (heads U) ++ none_repeats "blacklists" (receiving R) (refused U).

(** A place in [mentioned] followed by everyone. *)
Definition rank_in (places : table N) (size m : N) : N :=
  match fetch places m with Some i => i | None => (size + m)%N end.
Definition ranking (mentioned : list N) : N -> N := rank_in (places_of mentioned) (count mentioned).

Definition submitted_taste (R : reading) (U : submission) : taste :=
  if accepting U then
    let barred := memo (ws (stage R)) (fun w => among (refused U w)) in
    let rank := memo (ws (stage R)) (fun w => ranking (append (heads U w) (true_list R w))) in
    {| listed := fun w m => negb (barred w m); above := fun w a b => let hers := rank w in N.ltb (hers a) (hers b) |}
  else strict_taste (ws (stage R)) (heads U).

Definition submitted_total (R : reading) (U : submission) : N :=
  let everybody := count (ms (stage R)) in
  add_up (fun w => if accepting U then count (refused U w) else (everybody - count (heads U w))%N) (ws (stage R)).

Lemma position_app a b x : position (a ++ b) x = if member x a then position a x else length a + position b x.
Proof. induction a as [|y a IH]; simpl; auto. destruct (N.eqb x y); auto. rewrite IH. now destruct (member x a). Qed.

Lemma prefers_filter p l a b : p a = true -> p b = true -> prefers (filter p l) a b <-> prefers l a b.
Proof.
  unfold prefers. intros A B. induction l as [|y l IH]; simpl; [easy|].
  destruct (p y) eqn:Y; simpl; destruct (N.eqb_spec a y), (N.eqb_spec b y); try congruence; lia.
Qed.

Lemma prefers_first_mentions l a b : prefers (first_mentions l) a b <-> prefers l a b.
Proof.
  induction l as [|y l IH]; [easy|].
  pose proof (prefers_filter (fun x => negb (N.eqb x y)) (first_mentions l) a b) as F.
  unfold prefers in *. simpl. destruct (N.eqb a y), (N.eqb b y); cbn [negb] in F; intuition lia.
Qed.

Lemma In_first_mentions l x : In x (first_mentions l) <-> In x l.
Proof.
  induction l as [|y l IH]; [easy|]. simpl. rewrite filter_In, IH.
  destruct (N.eqb_spec x y); simpl; intuition congruence.
Qed.

Lemma NoDup_first_mentions l : NoDup (first_mentions l).
Proof. induction l; constructor; auto using NoDup_filter. now rewrite filter_In, N.eqb_refl. Qed.

Lemma ranking_is mentioned side m :
  In m (everyone side) -> ranking mentioned m = N.of_nat (position (mentioned ++ everyone side) m).
Proof.
  intros I%In_numbers. unfold ranking, rank_in, everyone.
  rewrite fetch_places, count_is, position_app, position_numbers by auto.
  destruct (member m mentioned); simpl; lia.
Qed.

Lemma size_of_part (whole part : list N) p :
  NoDup whole -> NoDup part -> (forall x, In x part <-> In x whole /\ p x = true) ->
    length (filter p whole) = length part.
Proof.
  intros ? ? E. apply Permutation_length, NoDup_Permutation; auto using NoDup_filter. intros. now rewrite filter_In, E.
Qed.

Section Submitted.
  Context {doc : json} {R : reading} (Read : reads doc R).
  Let U := read_submission doc R.
  Let M := the_market doc.
  Context (Flawless : submission_flaws R U = []).

  Lemma heads_is w : heads U w = names (Ms doc) (entry (Ws doc) doc@"lists" w).
  Proof.
    cbn [U read_submission heads]. now rewrite (proposing_is Read), (receiving_is Read), by_name_is, read_names_is.
  Qed.

  Lemma refused_is w : refused U w = names (Ms doc) (entry (Ws doc) doc@"blacklists" w).
  Proof.
    cbn [U read_submission refused]. now rewrite (proposing_is Read), (receiving_is Read), by_name_is, read_names_is.
  Qed.

  Lemma submitted_is w : submitted doc w =
    if accepting U
    then filter (fun m => negb (member m (refused U w))) (first_mentions ((heads U w ++ truth doc w) ++ proposers M))
    else heads U w.
  Proof. now rewrite heads_is, refused_is. Qed.

  Lemma stated_lists w :
    In w (receivers M) -> preference_list (proposers M) (heads U w) /\ preference_list (proposers M) (refused U w).
  Proof.
    intros I. apply app_eq_nil in Flawless as [_ [A B]%app_eq_nil]. rewrite (receiving_is Read) in A, B.
    repeat split; try (eapply none_repeats_nil; eassumption); rewrite ?heads_is, ?refused_is; apply names_found.
  Qed.

  Lemma In_accepted w m :
    In m (proposers M) -> accepting U = true -> In m (submitted doc w) <-> member m (refused U w) = false.
  Proof. intros I A. rewrite submitted_is, A, filter_In, In_first_mentions, in_app_iff, negb_true_iff. tauto. Qed.

  Lemma submitted_orders : orders (submitted_taste R U) M (submitted doc).
  Proof.
    unfold submitted_taste. destruct (accepting U) eqn:A; [|apply strict_orders; intros; now rewrite submitted_is, A].
    split; cbn [listed above].
    - intros w a I. now rewrite memo_is, among_is, In_accepted, negb_true_iff.
    - intros w a b Ia Ib La%In_accepted Lb%In_accepted; auto.
      rewrite memo_is, append_is, (true_list_is Read), (ranking_is _ _ _ Ia), (ranking_is _ _ _ Ib), N.ltb_lt.
      fold (prefers (submitted doc w) a b).
      rewrite submitted_is, A, prefers_filter, prefers_first_mentions by now apply negb_true_iff.
      unfold prefers. change (proposers M) with (everyone (Ms doc)). lia.
  Qed.

  Lemma submitted_is_profile : is_profile M (submitted doc).
  Proof.
    intros w I. destruct (stated_lists w I) as [Heads _]. rewrite submitted_is. destruct (accepting U); auto.
    split; [apply NoDup_filter, NoDup_first_mentions|].
    intros m. rewrite filter_In, In_first_mentions, !in_app_iff. intros [[[|]|] _]; auto; [now apply Heads|].
    now apply (truth_is_profile Read w I).
  Qed.

  Lemma submitted_total_is : submitted_total R U = N.of_nat (total M (submitted doc)).
  Proof.
    pose proof (staged Read) as V. pose proof (proj1 (formed V)) as Once. unfold submitted_total. plainly V.
    apply add_up_is. intros w [[NDh Sh] [NDr Sr]]%stated_lists. rewrite !count_is. unfold blacklist. fold M.
    destruct (accepting U) eqn:A.
    - f_equal. symmetry. apply size_of_part; auto. intros m. rewrite negb_true_iff, <- not_true_iff_false, member_In.
      split; [intros I|intros [I H]]; [split; auto|]; rewrite In_accepted in * by auto;
        destruct (memberP m (refused U w)); easy.
    - rewrite submitted_is, A.
      pose proof (sum_split (fun _ => 1) (fun m => member m (heads U w)) (proposers M)) as Split.
      assert (Ones : forall l : list N, sum (fun _ => 1) l = length l)
        by (induction l; auto; rewrite sum_cons; simpl; auto).
      rewrite !Ones, (size_of_part _ (heads U w)) in Split; auto; [lia|]. intros m. rewrite member_In. intuition.
  Qed.
End Submitted.

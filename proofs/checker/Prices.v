(** * Theorem K: nested sets with prices bound the cost of leading everyone to the root

    The sets are numbered below [top], and each lies within a later one or within [top], which
    stands for no set. Nothing here depends on where the tables came from. *)

From Standalone Require Export Names.
Local Open Scope N_scope.

(** [depth] adds the prices from a set outwards. [jump] skips outwards, so that a climb takes logarithmic time. *)
Record nesting := {
  top : N; sets : list N; price : N -> N; outer : N -> N; home : N -> N; depth : N -> N; level : N -> N; jump : N -> N
}.

Definition clipped (top beyond : N) (f : N -> N) (i : N) : N := if i <? top then f i else beyond.

(** This is not trusted: [consistent] tests what it finds. *)
Definition climbing (top : N) (sets : list N) (price outer : N -> N) : N -> N * N * N :=
  let known := fetch_or (0, 0, top) in
  known (fold_left (fun t i =>
    let '(deep, high, far) := known t (outer i) in
    let '(_, high', far') := known t far in
    let '(_, high'', _) := known t far' in
    store i (price i + deep, N.succ high, if high - high' =? high' - high'' then far' else outer i) t)
      (reversed sets) Empty).

Definition nest (l : list json) (price outer home : N -> N) : nesting :=
  let top := count l in
  let sets := numbers_of l in
  let outer := clipped top top outer in
  let found := climbing top sets price outer in
  {| top := top; sets := sets; price := price; outer := outer; home := home;
     depth := clipped top 0 (fun i => fst (fst (found i))); level := fun i => snd (fst (found i));
     jump := clipped top top (fun i => snd (found i)) |}.

Record bounded (F : nesting) : Prop := {
  sets_once : NoDup (sets F);
  sets_are : forall i, In i (sets F) <-> i < top F;
  beyond : forall i, top F <= i -> outer F i = top F /\ jump F i = top F /\ depth F i = 0
}.

Lemma nest_bounded l price outer home : bounded (nest l price outer home).
Proof.
  split; cbn [nest top sets Prices.outer jump depth]; rewrite ?numbers_of_is, ?count_is;
    [apply NoDup_numbers|apply In_numbers|].
  intros i H%N.ltb_ge. unfold clipped. now rewrite H.
Qed.

Section Nesting.
  Variable F : nesting.

  Definition rising : bool := forallb (fun i => i <? outer F i) (sets F).

  Definition consistent : bool :=
    forallb (fun i => let o := outer F i in
      (depth F i =? price F i + depth F o) && ((jump F i =? o) || (jump F i =? jump F (jump F o)))) (sets F).

  Definition inhabited_sets (ws : list N) : bool :=
    forallb (among (append (each (home F) ws) (each (outer F) (sets F)))) (sets F).

  (** A set that holds both. It is the innermost, though nothing rests on that. *)
  Fixpoint meet (fuel : nat) (a b : N) : N :=
    match fuel with
    | O => top F
    | S fuel =>
        if a =? b then a
        else match level F a ?= level F b with
             | Lt => meet fuel a (if level F (jump F b) <? level F a then outer F b else jump F b)
             | Gt => meet fuel (if level F (jump F a) <? level F b then outer F a else jump F a) b
             | Eq => if jump F a =? jump F b then meet fuel (outer F a) (outer F b) else meet fuel (jump F a) (jump F b)
             end
    end.

  Definition home_of (head : option N) : N := match head with Some v => home F v | None => top F end.

  (** The prices of the sets that an edge leaves. No file is long enough to exhaust the fuel. *)
  Definition toll (w : N) (head : option N) : N :=
    let a := home F w in
    match head with Some v => depth F a - depth F (meet 400 a (home F v)) | None => depth F a end.

  Context (Bounded : bounded F) (Rising : rising = true) (Consistent : consistent = true).

  Lemma rises i : i < top F -> i < outer F i.
  Proof. intros I%Bounded. now apply N.ltb_lt, (all Rising). Qed.

  Lemma outwards (Q : N -> Prop) :
    (forall i, top F <= i -> Q i) -> (forall i, i < top F -> (forall j, i < j -> Q j) -> Q i) -> forall i, Q i.
  Proof.
    intros Top Step i. induction i as [i IH] using (induction_ltof1 _ (fun i => N.to_nat (top F - i))).
    destruct (N.lt_ge_cases i (top F)); auto. apply Step; auto. intros j J. apply IH. unfold ltof. lia.
  Qed.

  Fixpoint walk (fuel : nat) (i : N) : list N :=
    match fuel with S fuel => if i <? top F then i :: walk fuel (outer F i) else [] | O => [] end.

  (** The set and all that it lies within. *)
  Definition path (i : N) : list N := walk (N.to_nat (top F)) i.

  Lemma path_step i : path i = if i <? top F then i :: path (outer F i) else [].
  Proof.
    enough (H : forall fuel i, top F - i <= N.of_nat fuel -> walk fuel i = walk (S fuel) i) by (apply (H _ i); lia).
    clear i. induction fuel as [|fuel IH]; intros i H; cbn [walk] in *; destruct (N.ltb_spec i (top F)) as [L|];
      auto; [lia|].
    f_equal. apply IH. apply rises in L. lia.
  Qed.

  Lemma path_top i : top F <= i -> path i = [].
  Proof. intros H%N.ltb_ge. now rewrite path_step, H. Qed.

  Definition climbs (a c : N) : Prop := exists passed, path a = passed ++ path c.

  Lemma climbs_on a b c : climbs a b -> climbs b c -> climbs a c.
  Proof. intros [p E] [q G]. exists (p ++ q). now rewrite E, G, app_assoc. Qed.

  Lemma climbs_here a : climbs a a.
  Proof. now exists []. Qed.

  Lemma climbs_top a : climbs a (top F).
  Proof. exists (path a). now rewrite (path_top (top F)), app_nil_r. Qed.

  Lemma climbs_outer a : climbs a (outer F a).
  Proof.
    destruct (N.ltb_spec a (top F)) as [L%N.ltb_lt|[-> _]%Bounded]; [|apply climbs_top]. exists [a].
    now rewrite path_step, L.
  Qed.

  Lemma jump_and_depth a : climbs a (jump F a) /\ (a < top F -> a < jump F a) /\
    (top F <= a -> top F <= jump F a) /\ N.to_nat (depth F a) = sum (fun i => N.to_nat (price F i)) (path a).
  Proof.
    induction a as [a Top|a In IH] using outwards.
    - destruct (beyond _ Bounded a Top) as (_ & -> & ->). rewrite (path_top a) by auto.
      split; [apply climbs_top|]. cbn. lia.
    - pose proof (rises a In) as Up. pose proof (climbs_outer a) as Step. destruct (IH _ Up) as (C & Far & End & Deep).
      pose proof (all Consistent a (proj2 (sets_are _ Bounded a) In)) as [D%N.eqb_eq J%orb_true_iff]%andb_true_iff.
      rewrite (path_step a), (proj2 (N.ltb_lt _ _) In), sum_cons.
      destruct J as [->%N.eqb_eq| ->%N.eqb_eq]; [split; auto; lia|].
      destruct (IH (jump F (outer F a))) as (C' & ? & ? & _); [lia|]. split; [eauto using climbs_on|lia].
  Qed.

  Lemma meet_climbs fuel : forall a b, climbs a (meet fuel a b) /\ climbs b (meet fuel a b).
  Proof.
    assert (Jump : forall a, climbs a (jump F a)) by apply jump_and_depth.
    induction fuel as [|fuel IH]; intros a b; cbn [meet]; [auto using climbs_top|].
    assert (Go : forall a' b', climbs a a' -> climbs b b' -> climbs a (meet fuel a' b') /\ climbs b (meet fuel a' b')).
    { intros a' b'. destruct (IH a' b'). eauto using climbs_on. }
    destruct (N.eqb_spec a b) as [->|]; [auto using climbs_here|].
    destruct (_ ?= _); [destruct (_ =? _)|destruct (_ <? _)..]; auto using climbs_here, climbs_outer.
  Qed.

  Definition charge (w : N) (head : option N) (i : N) : nat :=
    if member i (path (home F w)) && negb (member i (path (home_of head))) then N.to_nat (price F i) else O.

  Lemma charged_at_most_toll w head : (sum (charge w head) (sets F) <= N.to_nat (toll w head))%nat.
  Proof.
    assert (exists c, climbs (home F w) c /\ climbs (home_of head) c /\ toll w head = depth F (home F w) - depth F c)
      as (c & [passed A] & [others B] & ->).
    { unfold toll. destruct head as [v|];
        [exists (meet 400 (home F w) (home F v)); now pose proof (meet_climbs 400 (home F w) (home F v))|].
      exists (top F). destruct (beyond _ Bounded (top F)) as (_ & _ & ->); [lia|]. rewrite N.sub_0_r.
      auto using climbs_top. }
    destruct (jump_and_depth (home F w)) as (_ & _ & _ & Da), (jump_and_depth c) as (_ & _ & _ & Dc).
    rewrite A, sum_app in Da. transitivity (sum (charge w head) passed).
    - apply sum_within; [apply Bounded|]. intros i _. unfold charge. rewrite A, B, !member_app.
      destruct (memberP i passed); auto. now destruct (member i (path c)), (member i others).
    - transitivity (sum (fun i => N.to_nat (price F i)) passed); [|lia]. apply sum_le. intros i _. unfold charge.
      destruct (_ && _); lia.
  Qed.

  Lemma path_continues a : forall i, In i (path a) -> outer F i < top F -> In (outer F i) (path a).
  Proof.
    induction a as [a Top|a L IH] using outwards; [now rewrite path_top|]. intros i.
    rewrite path_step, (proj2 (N.ltb_lt _ _) L). intros [<-|I] Inner; right; [|apply IH; auto using rises].
    rewrite path_step, (proj2 (N.ltb_lt _ _) Inner). now left.
  Qed.

  Lemma each_set_inhabited ws :
    inhabited_sets ws = true -> forall i, i < top F -> exists w, In w ws /\ In i (path (home F w)).
  Proof.
    intros H i. induction i as [i IH] using (induction_ltof1 _ N.to_nat). intros L.
    pose proof (all H i (proj2 (sets_are _ Bounded i) L)) as I.
    rewrite among_In, append_is, !each_is, in_app_iff, !in_map_iff in I.
    destruct I as [(w & <- & W)|(j & <- & J%Bounded)].
    - exists w. rewrite path_step, (proj2 (N.ltb_lt _ _) L). simpl. auto.
    - destruct (IH j) as (w & ? & ?); auto; [apply rises in J; unfold ltof; lia|]. eauto using path_continues.
  Qed.

  Lemma sum_swap {A B} (f : A -> B -> nat) a b : sum (fun x => sum (f x) b) a = sum (fun y => sum (fun x => f x y) a) b.
  Proof. induction a; [induction b; auto|]. rewrite sum_cons, IHa, <- sum_plus. auto. Qed.

  Theorem prices_bound ws (head : N -> option N) (cost : N -> nat) :
    inhabited_sets ws = true -> ~ has_cycle (fun w v => In w ws /\ head w = Some v) ->
    (forall w v, In w ws -> head w = Some v -> In v ws) ->
      (forall w, In w ws -> (N.to_nat (toll w (head w)) <= cost w)%nat) ->
    (N.to_nat (add_up (price F) (sets F)) <= sum cost ws)%nat.
  Proof.
    intros Inhabited Acyclic Heads Paid.
    rewrite (add_up_is _ (fun i => N.to_nat (price F i))), Nat2N.id by (intros; lia).
    transitivity (sum (fun w => sum (charge w (head w)) (sets F)) ws).
    2: { apply sum_le. intros w W. rewrite charged_at_most_toll. auto. }
    rewrite sum_swap. apply sum_le. intros i I%Bounded. set (C := filter (fun w => member i (path (home F w))) ws).
    destruct (search (fun w => member i (path (home_of (head w))) = false) (fun w =>
      member i (path (home_of (head w))) = true) C)
      as [(w & [W Inside]%filter_In & Leaves)|Stay].
    - intros w _. destruct (member _ _); auto.
    - destruct (in_split _ _ W) as (a & b & ->). rewrite sum_app, sum_cons. unfold charge at 2.
      rewrite Inside, Leaves. simpl. lia.
    - destruct Acyclic. exists C. split.
      + destruct (each_set_inhabited ws Inhabited i I) as (w & ? & ?%member_In). now apply (In_nonempty w), filter_In.
      + intros w W. specialize (Stay w W). apply filter_In in W as [W _].
        destruct (head w) as [v|] eqn:E; cbn [home_of] in Stay.
        * exists v. split; auto. apply filter_In. eauto.
        * now rewrite path_top in Stay.
  Qed.
End Nesting.

(** * The kind "divorces": the run, replayed by looking each night only at those who have moved *)

From Standalone Require Export Submitted.

Record plan := { asks_to : N -> N -> N -> bool; askers : list N; all_at_once : bool }.

Definition holdings := table (option N).
Definition holder (h : holdings) : N -> option N := fetch_or None h.

(** He comes to the first receiver left on his list, and the worse of two is turned out. *)
Definition propose (T : taste) (left : N -> list N) (state : holdings * list N) (m : N) : holdings * list N :=
  let (h, out) := state in
  match left m with
  | [] => state
  | w :: _ =>
      match holder h w with
      | None => (store w (Some m) h, out)
      | Some k => if above T w m k then (store w (Some m) h, k :: out)
                  else if above T w k m then (h, m :: out) else state
      end
  end.

Definition parting (A : plan) (h : holdings) (out : list N) (night divorces : N) : list N :=
  let asking moment w := match holder h w with Some m => asks_to A w m moment | None => false end in
  if all_at_once A then those (asking night) (askers A)
  else if out then one_or_none (find (asking (N.succ divorces)) (askers A)) else [].

Definition later := table (list N) -> holdings -> list N -> N -> N -> option (table (list N) * N).

(** [moved] has what is left of the lists that have changed. The result is that table and the number of divorces. *)
Definition one_night (T : taste) (A : plan) (wants : N -> list N) (go_on : later) : later :=
  fun moved h coming night divorces =>
  let left := recall moved wants in
  let (h, out) := fold_left (propose T left) coming (h, []) in
  let parted := parting A h out night divorces in
  let movers := rev_append (gather (fun w => one_or_none (holder h w)) parted) out in
  if movers then Some (moved, divorces)
  else go_on (tabulate (fun m => tl (left m)) movers moved) (tabulate (fun _ => None) parted h) movers
         (N.succ night) (divorces + count parted)%N.

(** Each night but the last takes an entry off some list, so the entries and one more are enough fuel. *)
Fixpoint replay (T : taste) (A : plan) (wants : N -> list N) (fuel : list N) moved h coming night divorces :=
  match fuel with
  | [] => None
  | _ :: fuel => one_night T A wants (replay T A wants fuel) moved h coming night divorces
  end.

Definition read_plan (doc : json) (R : reading) : plan :=
  let strategy := by_name (receiving R) doc@"strategies" (fun j =>
    let partners := read_names (proposing R) j@"partners" in
    let times := each amount (items j@(moments doc)) in
    provided (negb (is_empty partners && is_empty times)) (among partners, among times)) in
  let at_once := is_true doc@"at_once" in
  {| asks_to := fun w m moment =>
     match strategy w with Some (whom, times) => whom m || times moment | None => false end;
     askers := those (fun w => is_some (strategy w))
                 (if at_once then ws (stage R) else append (read_names (receiving R) doc@"priority") (ws (stage R)));
     all_at_once := at_once |}.

Definition judge_divorces (doc : json) (R : reading) : verdict :=
  let U := read_submission doc R in
  let S := stage R in
  demand submission_flaws R U ++
         unless (forallb (fun w => N.eqb (room S w) 1) (ws S)) "divorces need every capacity to be 1" ++
         no_repeats "'priority'" (read_names (receiving R) doc@"priority") ++
         none_repeats "strategies" (receiving R)
           (by_name (receiving R) doc@"strategies" (fun j => read_names (proposing R) j@"partners")) then
  if negb (N.eqb (submitted_total R U) 0) then Wrong [text_of "the lists have blacklists"] else
  let fuel := 0%N :: gather (wants S) (ms S) in
  match replay (submitted_taste R U) (read_plan doc R) (wants S) fuel Empty Empty (ms S) 1 0 with
  | Some (moved, divorces) =>
      judged (
        unless (forallb (fun m => same (firstn 1 (recall moved (wants S) m)) (one_or_none (lot S m))) (ms S))
          "the run does not end in the target" ++
        unless (N.eqb divorces (amount doc@"divorces"))
          ("the run has " +++ counted divorces "divorce" +++ ", not " +++ figure (amount doc@"divorces")))
  | None => Undecided "the run did not end"
  end.

Lemma filter_narrowed {A} (p q r : A -> bool) l : (forall x, q x && p x = r x) -> filter p (filter q l) = filter r l.
Proof. intros H. induction l as [|x l IH]; simpl; auto. rewrite <- H. destruct (q x); simpl; now rewrite IH. Qed.

Lemma find_filter {A} (p : A -> bool) l : find p l = hd_error (filter p l).
Proof. induction l; simpl; auto. now destruct (p a). Qed.

Section Run.
  Context {M : market} {P : profile} {T : taste} (Order : orders T M P).
  Context (Complete : forall w m, In w (receivers M) -> In m (proposers M) -> In m (P w)).

  Section Night.
    Variable left : N -> list N.
    Context (Within : forall m, In m (proposers M) -> incl (left m) (receivers M)).

    Definition comes (m w : N) : Prop := In m (proposers M) /\ stands left m = Some w.

    (** Everyone who stands at a receiver is her holder, is still to be looked at, or is out for a better one. *)
    Definition under_way (coming : list N) (h : holdings) (out : list N) : Prop :=
      incl coming (proposers M) /\ (forall w k, holder h w = Some k -> comes k w) /\
      (forall m w, comes m w -> holder h w = Some m \/ In m coming \/ In m out) /\
      (forall m, In m out -> exists w k, comes m w /\ holder h w = Some k /\ prefers (P w) k m).

    Lemma holder_store w v h u : holder (store w v h) u = if N.eqb u w then v else holder h u.
    Proof. unfold holder, fetch_or. rewrite fetch_store. now destruct (N.eqb u w). Qed.

    Lemma comer_listed m w : comes m w -> In m (P w).
    Proof.
      intros [I E]. apply Complete; auto. apply (Within m I). unfold stands in E. destruct (left m); [easy|]. left.
      now injection E.
    Qed.

    Lemma proposed left' m coming h out : (forall m, left' m = left m) -> under_way (m :: coming) h out ->
      let (h', out') := propose T left' (h, out) m in under_way coming h' out'.
    Proof.
      intros Same ([I Sub]%incl_cons_inv & Held & Where & Out). unfold propose. rewrite Same.
      destruct (left m) as [|w later] eqn:E.
      { do 2 (split; auto). split; auto. intros x u C. destruct (Where x u C) as [|[[<-|]|]]; auto. destruct C as [_ C].
        unfold stands in C. now rewrite E in C. }
      assert (C : comes m w) by (split; auto; unfold stands; now rewrite E).
      assert (Only : forall u, comes m u -> u = w) by (intros u []; destruct C; congruence).
      assert (Takes : forall out', (forall x, In x out' <-> In x out \/ holder h w = Some x) ->
        (forall k, holder h w = Some k -> prefers (P w) m k) -> under_way coming (store w (Some m) h) out').
      { intros out' Out' Better. split; auto. setoid_rewrite holder_store. setoid_rewrite Out'. split; [|split].
        - intros u k. destruct (N.eqb_spec u w) as [->|]; auto. now intros [= <-].
        - intros x u Cx. destruct (Where x u Cx) as [|[[<-|]|]]; auto; [destruct (N.eqb_spec u w) as [->|]; auto|].
          rewrite (Only u Cx), N.eqb_refl. auto.
        - intros x [(u & k & Cx & Hk & Pr)%Out|Hx]; [|exists w, m; rewrite N.eqb_refl; auto]. exists u.
          destruct (N.eqb_spec u w) as [->|]; [|eauto]. exists m. do 2 (split; auto). specialize (Better k Hk).
          unfold prefers in *. lia. }
      destruct (holder h w) as [k|] eqn:K; [|apply Takes; intuition easy]. pose proof (Held w k K) as Ck.
      pose proof (above_is Order w m k I (proj1 Ck) (comer_listed _ _ C) (comer_listed _ _ Ck)) as Mk.
      pose proof (above_is Order w k m (proj1 Ck) I (comer_listed _ _ Ck) (comer_listed _ _ C)) as Km.
      destruct (above T w m k); [apply Takes; [simpl; intuition congruence|intros ? [= <-]; now apply Mk]|].
      destruct (above T w k m); do 2 (split; auto); split; auto.
      - intros x u Cx. destruct (Where x u Cx) as [|[[<-|]|]]; simpl; auto.
      - intros x [<-|]; auto. exists w, k. do 2 (split; auto). now apply Km.
      - intros x u Cx. destruct (Where x u Cx) as [|[[<-|]|]]; auto. left. rewrite (Only u Cx), K. f_equal.
        apply (position_inj (P w)); [now apply comer_listed|]. intuition lia.
    Qed.

    Lemma all_proposed left' coming : (forall m, left' m = left m) -> forall h out, under_way coming h out ->
      let (h', out') := fold_left (propose T left') coming (h, out) in under_way [] h' out'.
    Proof.
      intros Same. induction coming as [|m coming IH]; intros h out H; auto. cbn [fold_left].
      apply (proposed left') in H; auto. destruct (propose _ _ _ _). now apply IH.
    Qed.

    Lemma beaten_iff m :
      beaten M P left m = true <-> exists w k, stands left m = Some w /\ comes k w /\ prefers (P w) k m.
    Proof.
      unfold beaten. destruct (stands left m) as [w|]; [|split; [easy|now intros (? & ? & ? & _)]].
      rewrite existsb_exists. setoid_rewrite In_partners. setoid_rewrite Nat.ltb_lt.
      split; [intros (k & ? & ?); now exists w, k|intros (? & k & [= <-] & ? & ?); now exists k].
    Qed.

    Context {h : holdings} {out : list N} (Done : under_way [] h out).

    Lemma holder_unbeaten w k : holder h w = Some k -> beaten M P left k = false.
    Proof.
      destruct Done as (_ & Held & Where & Out). intros K. apply not_true_iff_false.
      intros (u & j & E & Cj & Pr)%beaten_iff.
      replace u with w in * by (destruct (Held w k K); congruence). unfold prefers in *.
      destruct (Where j w Cj) as [|[[]|(v & i & [] & ? & ?)%Out]]; [replace j with k in * by congruence; lia|].
      replace v with w in * by (destruct Cj; congruence). replace i with k in * by congruence. lia.
    Qed.

    Lemma out_iff m : In m out <-> In m (proposers M) /\ beaten M P left m = true.
    Proof.
      pose proof holder_unbeaten as Unbeaten. destruct Done as (_ & Held & Where & Out). split.
      - intros (w & k & [] & ?%Held & ?)%Out. split; auto. apply beaten_iff. eauto.
      - intros [I B]. pose proof B as (w & _ & E & _)%beaten_iff.
        destruct (Where m w (conj I E)) as [K%Unbeaten|[[]|]]; congruence || auto.
    Qed.

    Lemma kept_is w : kept M P left w = holder h w.
    Proof.
      pose proof Done as (_ & Held & Where & _). unfold kept. destruct (find _ _) as [m|] eqn:E.
      - apply find_some in E as [C%In_partners B%negb_true_iff].
        destruct (Where m w C) as [|[[]|[]%out_iff]]; congruence.
      - destruct (holder h w) as [k|] eqn:K; auto. apply find_none with (x := k) in E; [|now apply In_partners, Held].
        now rewrite (holder_unbeaten w k K) in E.
    Qed.
  End Night.

  Context {asks : N -> N -> N -> bool} {priority : list N} {at_once : bool} {mu : matching} {A : plan}
    {active : N -> bool}.
  Context (Asks : forall w m t, asks_to A w m t = asks w m t) (AtOnce : all_at_once A = at_once).
  Context (Askers : askers A = filter active (if at_once then receivers M else priority ++ receivers M)).
  Context (Idle : forall w m t, active w = false -> asks w m t = false).

  Lemma parting_is left h out night divorces :
    under_way left [] h out -> parting A h out night divorces = divorcing M P asks priority at_once left night divorces.
  Proof.
    intros Done. unfold parting, divorcing. rewrite AtOnce, Askers, those_is, !find_filter.
    assert (Same : forall t w, active w &&
      match holder h w with Some m => asks_to A w m t | None => false end = asking M P asks left t w).
    { intros. unfold asking. rewrite (kept_is left Done).
      destruct (holder h w); [rewrite Asks|]; destruct (active w) eqn:E; auto. now rewrite Idle. }
    rewrite !(filter_narrowed _ _ _ _ (Same _)). destruct at_once; auto. pose proof (out_iff left Done) as Out.
    destruct (existsb _ _) eqn:E.
    - apply existsb_exists in E as (m & I%Out). now destruct out.
    - destruct out as [|m out]; auto. apply not_true_iff_false in E as []. apply existsb_exists. exists m.
      apply Out. now left.
  Qed.

  Lemma replay_ok wants fuel : forall moved h coming night divorces left final all,
    (forall m, recall moved wants m = left m) -> (forall m, In m (proposers M) -> incl (left m) (receivers M)) ->
    under_way left coming h [] -> replay T A wants fuel moved h coming night divorces = Some (final, all) ->
    (forall m, In m (proposers M) -> hd_error (recall final wants m) = mu m) ->
    run_ends M P asks priority at_once mu all left night divorces.
  Proof.
    induction fuel as [|spent fuel IH]; [easy|].
    intros moved h0 coming night divorces left final all Left Within Done%(all_proposed left Within _ _ Left) Replay
      Ends.
    cbn [replay] in Replay. unfold one_night in Replay. cbv zeta in Replay. destruct (fold_left _ _ _) as [h out].
    rewrite (parting_is left _ _ _ _ Done), count_is in Replay. set (parted := divorcing _ _ _ _ _ _ _ _) in *.
    pose proof Done as (_ & Held & Where & _). set (movers := rev_append _ _) in *.
    assert (Movers : forall m, In m movers <-> In m out \/ exists w, In w parted /\ holder h w = Some m).
    { intros m. unfold movers. rewrite rev_append_rev, in_app_iff, <- in_rev, gather_is, in_flat_map, or_comm.
      apply or_iff_compat_l.
      split; intros (w & ? & H); exists w; destruct (holder h w); simpl in *; intuition congruence. }
    assert (Moves : forall m, In m movers <->
      In m (proposers M) /\ moves_on M P asks priority at_once left night divorces m = true).
    { intros m. unfold moves_on. rewrite Movers, (out_iff left Done), orb_true_iff, existsb_exists.
      setoid_rewrite is_with_eq. setoid_rewrite (kept_is left Done). split; [|tauto]. intros [|(w & W & K)]; [tauto|].
      split; [apply (Held w m K)|eauto]. }
    clearbody movers. destruct movers as [|first rest] eqn:E.
    - injection Replay as <- <-. apply quiet. intros m I.
      split; [apply not_true_iff_false; intros H; now apply (Moves m)|].
      unfold stands. rewrite <- Left. auto.
    - apply restless; [exists first; apply Moves; now left|]. rewrite <- E in *. clear E.
      assert (Test : forall m, member m (proposers M) &&
        moves_on M P asks priority at_once left night divorces m = member m movers).
      { intros. apply eq_true_iff_eq. now rewrite andb_true_iff, !member_In, Moves. }
      assert (Holder : forall w, holder (tabulate (fun _ => None) parted h) w = if member w parted then None
        else holder h w).
      { intros. unfold holder, fetch_or. rewrite fetch_tabulate. now destruct (member w parted). }
      refine (IH _ _ _ _ _ _ _ _ _ _ _ Replay Ends).
      + intros m. rewrite Test, <- Left. unfold recall. rewrite fetch_tabulate. now destruct (member m movers).
      + intros m I%Within. destruct (_ && _); auto. destruct (left m); auto. now apply incl_cons_inv in I.
      + split; [now intros m []%Moves|]. unfold comes, stands.
        split; [|split; [|easy]]; intros x y; rewrite Test, Holder.
        * destruct (memberP x parted) as [|Stays]; [easy|]. intros K.
          destruct (memberP y movers) as [H%Movers|]; [exfalso|now apply Held].
          destruct H as [[_ B]%(out_iff left Done)|(u & U & Ku)]; [now rewrite (holder_unbeaten left Done x y K) in B|].
          destruct (Held _ _ K), (Held _ _ Ku). congruence.
        * destruct (memberP x movers) as [|Stays]; auto. rewrite Movers in Stays. intros [K|[[]|]]%Where; [|tauto].
          destruct (memberP y parted); auto. destruct Stays. eauto.
  Qed.
End Run.

Lemma judge_divorces_ok doc R : reads doc R -> judge_divorces doc R = Verified -> divorces_claim doc.
Proof.
  intros Read [[Flawless [Seats%unless_nil _]%app_eq_nil]%app_eq_nil H]%demanded. pose proof (staged Read) as V.
  rewrite (submitted_total_is Read Flawless) in H.
  destruct (N.eqb_spec (N.of_nat (total (the_market doc) (submitted doc))) 0) as [Total|]; [|easy].
  cbn [negb] in H. cbv zeta in H. destruct (replay _ _ _ _ _ _ _ _ _) as [[final all_of_them]|] eqn:Replay; [|easy].
  apply judged_nil, app_eq_nil in H as [Ends%unless_nil ->%unless_nil%N.eqb_eq]. rewrite (ws_is V) in Seats.
  rewrite (ms_is V) in Ends.
  split; [intros w W; rewrite <- (room_is V); now apply N.eqb_eq, (all Seats)|].
  split; [now apply (submitted_is_profile Read)|]. split; [lia|].
  assert (Complete : forall w m, In w (receivers (the_market doc)) -> In m (proposers (the_market doc)) ->
    In m (submitted doc w)).
  { intros w m (a & b & E)%in_split I. destruct (memberP m (submitted doc w)) as [|Out]; auto.
    pose proof (proj2 (In_blacklist (the_market doc) (submitted doc) w m) (conj I Out)) as B.
    unfold total in Total. rewrite E, sum_app, sum_cons in Total. destruct (blacklist _ _ w); [easy|].
    cbn [length] in Total. lia. }
  assert (Asks : forall w m t, asks_to (read_plan doc R) w m t = asks doc w m t).
  { intros. cbn [read_plan asks_to].
    rewrite (receiving_is Read), (proposing_is Read), by_name_is, read_names_is, each_is. unfold asks.
    destruct (names _ _), (map amount _); cbn [is_empty andb negb provided]; now rewrite ?among_is. }
  refine (replay_ok (submitted_orders Read) Complete Asks eq_refl _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ Replay _).
  - cbn [read_plan askers]. rewrite those_is, append_is, (ws_is V), (receiving_is Read), read_names_is. reflexivity.
  - intros w m t. rewrite <- Asks. cbn [read_plan asks_to]. rewrite (receiving_is Read). now destruct (by_name _ _ _ w).
  - apply V.
  - intros m I. now apply (formed V).
  - rewrite (ms_is V). split; [apply incl_refl|]. split; [easy|]. split; [intros m w []; auto|easy].
  - intros m Same%(all Ends)%same_iff. rewrite (lot_is V) in Same.
    destruct (recall _ _ m), (target doc m); simpl in *; congruence.
Qed.

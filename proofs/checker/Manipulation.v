(** * The kind "manipulation", with either answer *)

From Standalone Require Export Reading Edges Prices.

Definition read_rules (doc : json) (R : reading) : rules :=
  let coalition := among (read_names (receiving R) doc@"coalition") in
  let open := negb (given doc@"coalition") in
  let by_liars := is "liars" doc@"least" in
  {| permitted := fun w => open || coalition w; only_reordering := is_true doc@"reorder_only";
     per_liar := if by_liars then N.succ (add_up (fun w => count (true_list R w)) (ws (stage R))) else 1;
     per_drop := if by_liars then 1 else N.succ (count (ws (stage R))) |}.

(** ** No reports do it *)

Definition is_stuck (edges : N -> list (option N * N)) (stuck : list N) : bool :=
  let within := among stuck in
  forallb (fun w => forallb (fun e => match fst e with Some v => within v | None => false end) (edges w)) stuck.

Definition blocks (S : scene) (T : taste) (m w : N) : bool :=
  member w (courted S m) && listed T w m &&
    (free S w || existsb (fun k => negb (listed T w k) || above T w m k) (held S w)).

Definition judge_obstacle (doc : json) (R : reading) (T : taste) (edges : N -> list (option N * N)) : verdict :=
  let stuck := read_names (receiving R) doc@"stuck" in
  demand unless (negb (is_empty stuck)) "at 'stuck': the list is empty" ++ no_repeats "'stuck'" stuck then
  judged (
    unless (is_stuck edges stuck) "the set of receivers can be left" ++
    unless match map (read_name (proposing R)) (items doc@"blocking_pair"),
                 map (read_name (receiving R)) (items doc@"blocking_pair") with
           | [Some m; _], [_; Some w] => same stuck [w] && blocks (stage R) T m w
           | _, _ => true
           end "the pair does not block the target, or its receiver is not the whole set").

(** ** These reports are the cheapest *)

Definition read_nesting (R : reading) (l : list json) : nesting :=
  let none := count l in
  let enter_set (state : N * table N * table N * table N) (j : json) :=
    let '(i, prices, outers, homes) := state in
    (N.succ i, store i (amount j@"price") prices,
     (* A number past the last set is read as the set's own, which is refused. *)
     (if given j@"within" then store i (if N.ltb (amount j@"within") none then amount j@"within" else i) outers
       else outers),
     tabulate (fun _ => i) (read_names (receiving R) j@"receivers") homes) in
  let found := fold_left enter_set l (0%N, Empty, Empty, Empty) in
  nest l (fetch_or 0%N (snd (fst (fst found)))) (fetch_or none (snd (fst found))) (fetch_or none (snd found)).

Definition price_problems (F : nesting) (ws : list N) (edges : N -> list (option N * N)) (cost : N) : list text :=
  if negb (rising F && consistent F) then [text_of "a set must come before the one that it is within"]
  else if negb (inhabited_sets F ws) then [text_of "a set is empty"]
  else let sum := add_up (price F) (sets F) in
    unless (forallb (fun w => forallb (fun e => N.leb (toll F w (fst e)) (snd e)) (edges w)) ws)
      "a receiver can leave some sets for less than their prices" ++
    unless (N.eqb sum cost) ("the prices add up to " +++ figure sum +++ ", and the reports cost " +++ figure cost).

Definition judge_reports (doc : json) (R : reading) (L : rules) (edges : N -> list (option N * N)) : verdict :=
  let S := stage R in
  let reports := read_replaced (receiving R) (proposing R) doc@"lists" (true_list R) in
  let claimed := read_names (receiving R) doc@"liars" in
  let own := each (fun j => read_names (receiving R) j@"receivers") (items doc@"sets") in
  demand none_repeats "lists" (receiving R) reports ++ no_repeats "'liars'" claimed ++
         unless (forallb distinct own) "at 'sets': a set names someone twice" then
  let T := strict_taste (ws S) reports in
  let lying := those (fun w => negb (same (reports w) (true_list R w))) (ws S) in
  let lost := add_up (fun w => count (those (fun m => negb (listed T w m)) (true_list R w))) (ws S) in
  judged (
    (if is_stable S T && none_better S T
     then if is_true doc@"unique" then unless (none_worse S T) "the target is not the only stable matching"
          else unless (some_worse S T) "the target is the only stable matching"
     else [text_of "deferred acceptance does not end in the target under these reports"]) ++
    unless (rearranges lying claimed) "the liars are not those whose reports differ from their true lists" ++
    unless (forallb (permitted L) lying) "a liar is outside the coalition" ++
    unless (N.eqb lost (amount doc@"dropped"))
      ("the reports drop " +++ counted lost "proposer" +++ ", not " +++ figure (amount doc@"dropped")) ++
    unless (negb (only_reordering L) || N.eqb lost 0) "the reports drop someone, where only reordering is allowed" ++
    if distinct (flatten own)
    then price_problems (read_nesting R (items doc@"sets")) (ws S) edges (per_liar L * count lying + per_drop L * lost)
    else [text_of "a receiver is named by two sets"]).

Definition unlisted_partner (R : reading) : list text :=
  let S := stage R in
  match find (fun m => match lot S m with Some w => negb (member w (wants S m)) | None => false end) (ms S) with
  | Some m => ["at 'matching': " +++ name_of (proposing R) m +++ " does not list that partner"]
  | None => []
  end.

Definition judge_manipulation (doc : json) (R : reading) : verdict :=
  demand overfull R ++ unlisted_partner R ++ no_repeats "'coalition'" (read_names (receiving R) doc@"coalition") then
  let L := read_rules doc R in
  let T := strict_taste (ws (stage R)) (true_list R) in
  let suitors := suitors_of (stage R) in
  let hers := fun w => edges (stage R) T L w (suitors w) in
  if is_true doc@"possible" then judge_reports doc R L hers else judge_obstacle doc R T hers.

Lemma blocks_ok {S M mu T P} m w : shows S M mu -> orders T M P -> In m (proposers M) ->
  blocks S T m w = true -> would_go M mu m w /\ would_take M P mu w m.
Proof.
  intros V R I [[G%member_In Li]%andb_true_iff Takes%orb_true_iff]%andb_true_iff. apply (listed_is R _ _ I) in Li.
  split; [now apply (courted_iff V)|]. split; auto.
  destruct Takes as [?%(free_is V)|(k & K & Worse)%existsb_exists]; auto.
  right. exists k. plainly V. split; auto. apply In_partners in K as [K _]. pose proof (listed_is R w k K) as Lk.
  destruct (listed T w k); [apply (above_is R); tauto|]. unfold prefers. rewrite position_In in *. intuition lia.
Qed.

Lemma weighed (heavy a b c d : nat) : d < heavy -> heavy * a + b <= heavy * c + d -> a < c \/ a = c /\ b <= d.
Proof. nia. Qed.

Lemma shorter {A} (p : A -> bool) l : length (filter p l) <= length l.
Proof. induction l; simpl; [|destruct (p a); simpl]; lia. Qed.

Section Manipulation.
  Context {doc : json} {R : reading} (Read : reads doc R).
  Let M := the_market doc.
  Let L := read_rules doc R.
  Let T := strict_taste (ws (stage R)) (true_list R).
  Let hers := fun w => edges (stage R) T L w (suitors_of (stage R) w).
  Let V : shows (stage R) M (target doc) := staged Read.
  Let Truth : orders T M (truth doc) := strict_orders _ _ _ _ (true_list_is Read).
  Let succeeds := succeed M (truth doc) (may_lie doc) (only_reordering L) (target doc).

  Lemma permitted_iff w : may_lie doc w <-> permitted L w = true.
  Proof.
    unfold may_lie. cbn [L read_rules permitted]. rewrite (receiving_is Read), read_names_is, orb_true_iff, among_In.
    destruct (given _); simpl; intuition easy.
  Qed.

  Let Permitted w := proj1 (permitted_iff w).

  Lemma stuck_ok stuck Q : incl stuck (receivers M) -> negb (is_empty stuck) = true ->
    is_stuck hers stuck = true -> ~ succeeds Q.
  Proof.
    intros Sub NE Stays Succeed.
    destruct (reports_choose_edges V Truth Permitted Succeed) as (head & Acyclic & _ & Edge).
    apply Acyclic. exists stuck. split; [now destruct stuck|]. intros w W. destruct (Edge w (Sub w W)) as (c & I & _).
    apply (all (all Stays w W)) in I. cbn [fst] in I. destruct (head w) as [v|]; [|easy]. exists v.
    apply among_In in I. auto.
  Qed.

  Lemma prices_ok F c Q : bounded F -> price_problems F (receivers M) hers c = [] -> succeeds Q ->
    N.to_nat c <=
    N.to_nat (per_liar L) * length (liars M (truth doc) Q) + N.to_nat (per_drop L) * dropped M (truth doc) Q.
  Proof.
    unfold price_problems. intros Bounded H Succeed.
    destruct (rising F) eqn:Rising, (consistent F) eqn:Consistent, (inhabited_sets F _) eqn:Inhabited;
      try discriminate H.
    apply app_eq_nil in H as [Paid%unless_nil <-%unless_nil%N.eqb_eq].
    destruct (reports_choose_edges V Truth Permitted Succeed) as (head & Acyclic & Heads & Edge).
    rewrite <- whole_cost. apply (prices_bound F Bounded Rising Consistent _ head); auto.
    intros w W. destruct (Edge w W) as (e & I & ?). apply (all (all Paid w W)), N.leb_le in I. cbn [fst snd] in I. lia.
  Qed.

  Lemma judge_obstacle_ok :
    is_true doc@"possible" = false -> judge_obstacle doc R T hers = Verified -> manipulation_claim doc.
  Proof.
    unfold judge_obstacle, manipulation_claim.
    intros -> [[NE%unless_nil _]%app_eq_nil [Stuck%unless_nil Pair%unless_nil]%judged_nil%app_eq_nil]%demanded.
    rewrite (receiving_is Read), ?(proposing_is Read), read_names_is in *. split.
    - intros Q. exact (stuck_ok _ Q (names_found _ _) NE Stuck).
    - intros jm jw m w E Hm Hw. rewrite E in Pair. cbn [map] in Pair. rewrite !read_name_is, Hm, Hw in Pair.
      apply andb_true_iff in Pair as [_ Pair]. apply (blocks_ok m w V Truth (named_found _ _ _ Hm) Pair).
  Qed.

  Lemma judge_reports_ok :
    is_true doc@"possible" = true -> judge_reports doc R L hers = Verified -> manipulation_claim doc.
  Proof.
    unfold judge_reports, manipulation_claim. intros ->. cbv zeta. fold M.
    set (P := replaced _ _ _ _). set (reports := read_replaced _ _ _ _). set (T' := strict_taste _ reports).
    assert (Reports : forall w, reports w = P w).
    { intros. unfold reports. rewrite (receiving_is Read), (proposing_is Read). apply read_replaced_is, Read. }
    pose proof (strict_orders (ws (stage R)) _ M _ Reports : orders T' M P) as Order.
    replace (those _ (ws (stage R))) with (liars M (truth doc) P).
    2: { plainly V. apply filter_ext. intros w. rewrite Reports, (true_list_is Read).
         destruct (list_eq_dec _ _ _), (sameP (P w) (truth doc w)); easy. }
    replace (add_up _ (ws (stage R))) with (N.of_nat (dropped M (truth doc) P)).
    2: { symmetry. rewrite (ws_is V). apply add_up_is. intros w W. rewrite count_is, those_is, (true_list_is Read).
         do 2 f_equal.
         apply filter_ext_in. intros m I%(truth_is_profile Read w W). f_equal. apply eq_true_iff_eq.
         now rewrite member_In, (listed_is Order). }
    intros [[Once _]%app_eq_nil H%judged_nil]%demanded.
    apply app_eq_nil in H as [Run [Liars%unless_nil [May%unless_nil H]%app_eq_nil]%app_eq_nil].
    apply app_eq_nil in H as [Lost%unless_nil%N.eqb_eq [Reorder%unless_nil Prices]%app_eq_nil].
    destruct (_ && _) eqn:Ends in Run; [|easy]. apply andb_true_iff in Ends as [ST%(is_stable_iff V Order) Best].
    destruct (distinct _) in Prices; [|easy]. rewrite (ws_is V), count_is in Prices.
    pose proof (fun Q => prices_ok _ _ Q (nest_bounded _ _ _ _) Prices) as Least.
    assert (Succeed : succeeds P).
    { split; [intros w W; now apply permitted_iff, (all May)|]. split; [|now apply (none_better_ok V Order)].
      intros E. rewrite E in Reorder. apply N.eqb_eq in Reorder. lia. }
    rewrite (receiving_is Read) in Once, Liars. rewrite read_names_is in Liars. split; [|split; [|split; [auto|split]]].
    - intros w W. split; [rewrite <- Reports; now apply (none_repeats_nil _ _ _ Once)|].
      unfold P, replaced. destruct (given _); [apply names_found|apply ties_found].
    - apply rearranges_ok; auto. apply NoDup_filter, V.
    - intros _. destruct (is_true doc@"unique"); apply unless_nil in Run;
        [now apply (alone_ok V Order)|now apply (some_worse_ok V Order)].
    - cbn [L read_rules per_liar per_drop] in Least. rewrite (ws_is V), count_is in Least.
      rewrite (add_up_is _ (fun w => length (truth doc w))) in Least
        by (intros; now rewrite count_is, (true_list_is Read)).
      destruct (is "liars" _); (split; [exact Succeed|]); intros Q Bound%Least.
      + apply (weighed (S (sum (fun w => length (truth doc w)) (receivers M)))); [|lia].
        apply Nat.lt_succ_r, sum_le. intros. apply shorter.
      + apply (weighed (S (length (receivers M)))); [apply Nat.lt_succ_r, shorter|lia].
  Qed.

  Lemma judge_manipulation_ok : judge_manipulation doc R = Verified -> manipulation_claim doc.
  Proof.
    intros [_ H]%demanded. cbv zeta in H.
    destruct (is_true doc@"possible") eqn:E in H; [now apply judge_reports_ok|now apply judge_obstacle_ok].
  Qed.
End Manipulation.

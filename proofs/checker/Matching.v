(** * The kind "matching" *)

From Standalone Require Export Reading Ties.

Definition tied_of (R : reading) : tied :=
  {| base := stage R; his := his_ties R; written_list := true_list R;
     her_tiers := memo (ws (stage R)) (fun w => tiers_of (her_ties R w)) |}.

Definition read_lottery (doc : json) (R : reading) : lottery :=
  let drawn := by_name (proposing R) doc@"lottery" (fun j =>
    match j with
    | Object l => by_name (receiving R) (Object l) decimal
    | _ => let number := decimal j in fun _ => number
    end) in
  fun w m => drawn m w.

Section Judging.
  Variables (doc : json) (R : reading) (X : tied).

  Definition his_lists (breaking : json) : N -> list N :=
    read_replaced (proposing R) (receiving R) breaking@"proposers" (wants (stage R)).
  Definition her_lists (breaking : json) : (N -> list N) -> N -> list N :=
    read_replaced (receiving R) (proposing R) breaking@"receivers".
  Definition claim (key : text) : json := doc@"claims"@key.
  Definition evidence (key : text) : json := doc@"witnesses"@key.
  Definition when_claimed (key : text) (yes no : unit -> list text) : list text :=
    if given (claim key) then if is_true (claim key) then yes tt else no tt else [].

  Definition repeats_in (key : text) (breaking : json) : list text :=
    let twice (r : roll) (j : json) := existsb (fun m => negb (distinct (read_names r (snd m)))) (members j) in
    unless (negb (twice (receiving R) breaking@"proposers" || twice (proposing R) breaking@"receivers")
            && distinct (read_names (receiving R) breaking@"group")
            && distinct (read_names (proposing R) breaking@"order")
            && distinct (read_names (proposing R) breaking@"cycle"))
              ("at " +++ shown key +++ ": a list names someone twice").

  (** ** The claims about strict lists *)

  Definition untied : bool :=
    let single := forallb (fun tie : list N => is_empty (tl tie)) in
    forallb (fun m => single (his_ties R m)) (ms (stage R)) && forallb (fun w => single (her_ties R w)) (ws (stage R)).

  Definition is_rival (S : scene) (T : taste) (j : json) : bool :=
    let other := by_name (proposing R) j (read_name (receiving R)) in
    is_stable (scene_of (ms S) (ws S) (room S) (wants S) other) T &&
    existsb (fun m => negb (same (one_or_none (other m)) (one_or_none (lot S m)))) (ms S).

  Definition stability_problems (stable : bool) : list text :=
    unless (Bool.eqb stable (is_true (claim "stable"))) ("the matching is " +++ when (negb stable) "not " +++ "stable").

  Definition strict_problems (S : scene) (T : taste) (stable : bool) : list text :=
    unless (negb (is "proposers" (claim "best_for")) || stable && none_better S T)
      "it is not the best stable matching for the proposers" ++
    unless (negb (is "receivers" (claim "best_for")) || stable && none_worse S T)
      "it is not the best stable matching for the receivers" ++
    when_claimed "unique"
      (fun _ => unless (stable && (none_better S T && none_worse S T)) "it is not the only stable matching")
      (fun _ => unless (if given (evidence "unique") then is_rival S T (evidence "unique")@"matching" else negb stable)
                  "no other stable matching is shown").

  Definition list_problems : list text :=
    let lists := his_lists doc@"strict" in
    let P := her_lists doc@"strict" (true_list R) in
    let S := wanting (stage R) lists in
    if given doc@"strict" then
      if only_breaks X no_lottery lists P
      then let T := strict_taste (ws S) P in
           let stable := is_stable S T in
           stability_problems stable ++ strict_problems S T stable
      else [text_of "the strict lists do more than break ties"]
    else stability_problems (weakly_steady X no_lottery) ++
      if given (claim "best_for") || given (claim "unique") then
        if untied then let T := strict_taste (ws S) P in strict_problems S T (is_stable S T)
        else [text_of "the lists have ties, and 'best_for' and 'unique' need them broken"]
      else [].

  (** ** The claims about ties *)

  Definition drawn_lists (draw : lottery) (w : N) : list N := gather (sorted_by (draw w)) (her_ties R w).

  Definition rules_out (draw : lottery) (j : json) : bool :=
    if weakly_steady X draw then traps X draw (read_names (receiving R) j@"group") else negb (given j).

  Definition reachable_problems : list text :=
    let j := evidence "reachable" in
    when_claimed "reachable"
      (fun _ => unless (if given j then gives X no_lottery (his_lists j) (her_lists j (true_list R))
                        else is_true (claim "published_lottery") || is_true (claim "one_lottery"))
                  "no tie-breaking is shown to give the matching")
      (fun _ => unless (rules_out no_lottery j) "it is not shown that no tie-breaking gives the matching").

  Definition all_numbered (draw : lottery) : bool :=
    forallb (fun w => forallb (fun tie => is_empty (tl tie) ||
      forallb (fun m => is_some (draw w m) || negb (member w (wants (stage R) m))) tie) (her_ties R w)) (ws (stage R)).

  Definition published_problems : list text :=
    let j := evidence "published_lottery" in
    let judge (test : lottery -> bool) (problem : text) :=
      let draw := read_lottery doc R in
      unless (all_numbered draw) "the lottery has no number for someone who stands in a tie" ++
        unless (test draw) problem in
    when_claimed "published_lottery"
      (fun _ => judge (fun draw => given j && gives X draw (his_lists j) (her_lists j (drawn_lists draw)))
                  "the published lottery is not shown to give the matching")
      (fun _ => judge (fun draw => rules_out draw j)
        "it is not shown that the published lottery cannot give the matching").

  (** Only an exhaustive search shows it, which this program does not make. *)
  Definition by_search : bool := given (evidence "one_lottery")@"search".

  Definition one_lottery_problems : list text :=
    let j := evidence "one_lottery" in
    when_claimed "one_lottery"
      (fun _ => let order := read_names (proposing R) j@"order" in
                let draw := in_order order in
                unless (given j && rearranges (ms (stage R)) order &&
                  gives X draw (his_lists j) (memo (ws (stage R)) (drawn_lists draw)))
                  "no one lottery is shown to give the matching")
      (fun _ => unless (by_search ||
                        if given j then weakly_steady X no_lottery && circles X (read_names (proposing R) j@"cycle")
                        else given (claim "reachable") && negb (is_true (claim "reachable")) ||
                          negb (weakly_steady X no_lottery))
                  "it is not shown that no one lottery gives the matching").
End Judging.

Definition judge_matching (doc : json) (R : reading) : verdict :=
  demand repeats_in R "strict" doc@"strict" ++
    flat_map (fun m => repeats_in R (fst m) (snd m)) (members doc@"witnesses") then
  let X := tied_of R in
  match list_problems doc R X ++ reachable_problems doc R X ++ published_problems doc R X ++
    one_lottery_problems doc R X with
  | [] => if by_search doc then Undecided "the claim 'one_lottery' rests on an exhaustive search, which is not covered"
      else Verified
  | problems => Wrong problems
  end.

Lemma claimed_ok doc key yes no (this : Prop) :
  when_claimed doc key yes no = [] -> (yes tt = [] -> this) -> (no tt = [] -> ~ this) -> says (claim doc key) this.
Proof. unfold when_claimed, says. intros H Yes No Given. rewrite Given in H. destruct (is_true _); auto. Qed.

Lemma said j (this : Prop) : says j this -> is_true j = true -> this.
Proof. unfold says. intros H E. rewrite E in H. apply H. now destruct j as [[]| |]. Qed.

Section Matching.
  Context {doc : json} {R : reading} (Read : reads doc R).
  Let M := the_market doc.
  Let mu := target doc.
  Let X := tied_of R.
  Let V : shows (stage R) M mu := staged Read.

  Lemma tied_shown : ties_shown X M (wishes doc) (priorities doc) mu.
  Proof.
    constructor; try apply Read; auto. intros. cbn [X tied_of her_tiers]. now rewrite memo_is, (her_ties_is Read).
  Qed.

  Let Y := tied_shown.

  Lemma read_lottery_is w m : read_lottery doc R w m = published doc w m.
  Proof.
    unfold read_lottery, published. rewrite (proposing_is Read), (receiving_is Read), by_name_is.
    destruct (entry _ _ m); auto. apply by_name_is.
  Qed.

  Lemma stability_ok stable (this : Prop) :
    (stable = true <-> this) -> stability_problems doc stable = [] -> says (claim doc "stable") this.
  Proof. unfold says. intros E <-%unless_nil%eqb_prop _. destruct stable; intuition easy. Qed.

  Lemma rival_ok {S M' T P} j : shows S M' mu -> orders T M' P -> is_rival R S T j = true -> ~ forces M' P mu.
  Proof.
    intros V' Order [ST (m & I & Differs)%existsb_exists]%andb_true_iff [_ Only]. set (other := by_name _ _ _) in *.
    apply (is_stable_iff (M := M') (mu := other)) with (P := P) in ST; auto; [|apply scene_shows; auto; apply V'].
    rewrite (ms_is V') in I. rewrite (Only other ST m I), (lot_is V') in Differs.
    now rewrite (proj2 (same_iff _ _) eq_refl) in Differs.
  Qed.

  Lemma strict_ok {S M' T P} : shows S M' mu -> orders T M' P -> strict_problems doc R S T (is_stable S T) = [] ->
    (is "proposers" (claim doc "best_for") = true -> proposer_optimal M' P mu) /\
    (is "receivers" (claim doc "best_for") = true -> receiver_optimal M' P mu) /\
      says (claim doc "unique") (forces M' P mu).
  Proof.
    intros V' Order [His%unless_nil [Hers%unless_nil Unique]%app_eq_nil]%app_eq_nil.
    pose proof (is_stable_iff V' Order) as ST. split; [|split].
    - intros E. rewrite E in His. apply andb_true_iff in His as [?%ST ?]. now apply (none_better_ok V' Order).
    - intros E. rewrite E in Hers. apply andb_true_iff in Hers as [?%ST ?]. now apply (none_worse_ok V' Order).
    - apply (claimed_ok _ _ _ _ _ Unique); intros H%unless_nil.
      + apply andb_true_iff in H as [?%ST []%andb_true_iff]. now apply (alone_ok V' Order).
      + destruct (given _) in H; [apply (rival_ok _ V' Order H)|]. intros [E%ST _]. now rewrite E in H.
  Qed.

  Lemma untied_ok : untied R = true -> no_ties doc.
  Proof.
    intros [His Hers]%andb_true_iff. rewrite (ms_is V) in His. rewrite (ws_is V) in Hers.
    split; intros x tie I; [rewrite <- (his_ties_is Read); intros T%(all (all His x I))|rewrite <- (her_ties_is Read);
      intros T%(all (all Hers x I))];
      destruct tie as [|? []]; simpl; auto; easy.
  Qed.

  Lemma rules_out_ok draw draw' j :
    (forall w m, draw w m = draw' w m) -> rules_out R X draw j = true ->
      ~ given_by M (wishes doc) (priorities doc) mu draw'.
  Proof.
    unfold rules_out. intros D H.
    destruct (weakly_steady X draw) eqn:E; [apply (trapped_not_given Y _ _ _ D H)|apply (unsteady_not_given Y _ _ D E)].
  Qed.

  Lemma published_ok : published_problems doc R X = [] ->
    says (claim doc "published_lottery") (given_by M (wishes doc) (priorities doc) mu (published doc)).
  Proof.
    intros H. apply (claimed_ok _ _ _ _ _ H); intros [_ T%unless_nil]%app_eq_nil.
    - apply andb_true_iff in T as [_ T]. apply (gives_ok Y _ _ _ _ read_lottery_is T).
    - apply (rules_out_ok _ _ _ read_lottery_is T).
  Qed.

  Lemma one_lottery_ok : by_search doc = false -> reachable_problems doc R X = [] ->
    one_lottery_problems doc R X = [] ->
    says (claim doc "one_lottery") (by_one_lottery M (wishes doc) (priorities doc) mu).
  Proof.
    intros NoSearch Reach H. apply (claimed_ok _ _ _ _ _ H); intros T%unless_nil.
    - apply andb_true_iff in T as [[_ Perm]%andb_true_iff Gives]. apply (in_order_ok Y _ _ _ Perm Gives).
    - rewrite NoSearch, orb_false_l in T. destruct (given (evidence _ _)) in T.
      + apply andb_true_iff in T as [_ T]. eapply (circles_ok Y), T. rewrite (proposing_is Read), read_names_is.
        apply names_found.
      + intros (order & _ & Reached%given_is_reachable). revert Reached.
        apply orb_true_iff in T as [[Given No%negb_true_iff]%andb_true_iff|T%negb_true_iff];
          [|now apply (unsteady_not_given Y no_lottery)].
        unfold reachable_problems, when_claimed in Reach. rewrite Given, No in Reach.
        eapply rules_out_ok, unless_nil, Reach. auto.
  Qed.

  Lemma judge_matching_ok : judge_matching doc R = Verified -> matching_claim doc.
  Proof.
    intros [_ H]%demanded. cbv zeta in H. fold X in H. destruct (_ ++ _) eqn:E in H; [|easy].
    destruct (by_search doc) eqn:NoSearch; [easy|]. clear H.
    apply app_eq_nil in E as [Lists [Reach [Published%published_ok One%one_lottery_ok]%app_eq_nil]%app_eq_nil]; auto.
    assert (Reachable : says (claim doc "reachable") (reachable M (wishes doc) (priorities doc) mu)).
    { apply (claimed_ok _ _ _ _ _ Reach); intros T%unless_nil; [|eapply rules_out_ok, T; auto].
      destruct (given (evidence _ _)) in T; [eapply (gives_ok Y), T; auto|].
      apply orb_true_iff in T as [T%(said _ _ Published)|(order & _ & T)%(said _ _ One)];
        now apply given_is_reachable in T. }
    unfold matching_claim. cbv zeta. set (lists := replaced (Ms doc) _ _ _).
    set (P := replaced (Ws doc) _ _ _). fold M mu.
    assert (His : forall m, his_lists R doc@"strict" m = lists m).
    { intros. unfold his_lists. rewrite (proposing_is Read), (receiving_is Read). apply read_replaced_is, V. }
    assert (Hers : forall w, her_lists R doc@"strict" (true_list R) w = P w).
    { intros. unfold her_lists. rewrite (proposing_is Read), (receiving_is Read). apply read_replaced_is, Read. }
    pose proof (strict_orders (ws (stage R)) _ (with_choices M lists) _ Hers) as Order.
    unfold list_problems in Lists. cbv zeta in Lists. destruct (given doc@"strict") eqn:Strict.
    - destruct (only_breaks _ _ _ _) eqn:Breaks; [|easy].
      apply (only_breaks_ok Y _ no_lottery _ lists _ P) in Breaks as [Breaks _]; auto.
      pose proof (wanting_shows _ _ V (broken_formed Y Breaks) His) as V'.
      apply app_eq_nil in Lists
        as [Stable%(stability_ok _ _ (is_stable_iff V' Order)) (? & ? & ?)%(strict_ok V' Order)]. auto 10.
    - apply app_eq_nil in Lists as [Stable%(stability_ok _ _ (weakly_steady_iff Y)) Rest]. unfold claim in *.
      destruct (_ || _) eqn:Asked in Rest.
      + destruct (untied R) eqn:Untied; [apply untied_ok in Untied|easy].
        assert (WF : well_formed (with_choices M lists)) by (unfold lists; destruct doc@"strict" as [[]| |];
          try easy; apply V).
        apply (strict_ok (wanting_shows _ _ V WF His) Order) in Rest as (? & ? & ?). auto 10.
      + rewrite Asked. apply orb_false_iff in Asked as [Best Unique]. split; [now split|].
        destruct doc@"claims"@"best_for" as [[]| |]; try easy. do 2 (split; [easy|]). split; auto.
        intros Given. congruence.
  Qed.
End Matching.

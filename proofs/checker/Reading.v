(** * The part that all kinds share: the form, the market and the matching *)

From Standalone Require Export Forms Pointers.

Record reading := {
  proposing : roll; receiving : roll;
  his_ties : N -> list (list N); her_ties : N -> list (list N); true_list : N -> list N;
  stage : scene
}.

Record reads (doc : json) (R : reading) : Prop := {
  proposing_is : proposing R = roll_of (Ms doc);
  receiving_is : receiving R = roll_of (Ws doc);
  his_ties_is : forall m, his_ties R m = wishes doc m;
  her_ties_is : forall w, her_ties R w = priorities doc w;
  true_list_is : forall w, true_list R w = truth doc w;
  truth_is_profile : is_profile (the_market doc) (truth doc);
  staged : shows (stage R) (the_market doc) (target doc)
}.
Arguments proposing_is {doc R}.
Arguments receiving_is {doc R}.
Arguments his_ties_is {doc R}.
Arguments her_ties_is {doc R}.
Arguments true_list_is {doc R}.
Arguments truth_is_profile {doc R}.
Arguments staged {doc R}.

Definition read_market (doc : json) (rm rw : roll) : reading :=
  let his := by_name rm doc@"proposers" (read_ties rw) in
  let hers := by_name rw doc@"receivers" (read_ties rm) in
  {| proposing := rm; receiving := rw; his_ties := his; her_ties := hers;
     true_list := memo (numbers rw) (fun w => flatten (hers w));
     stage := scene_of (numbers rm) (numbers rw) (by_name rw doc@"capacities" seats)
                (memo (numbers rm) (fun m => flatten (his m))) (by_name rm doc@"matching" (read_name rw)) |}.

(** Unicode's white space, and the four separators that Python counts with it. *)
Definition is_space (c : N) : bool :=
  in_range 9 13 c || in_range 28 32 c || in_range 0x2000 0x200A c
  || member c [0x85; 0xA0; 0x1680; 0x2028; 0x2029; 0x202F; 0x205F; 0x3000]%N.

Definition name_flaws (key : text) (side : list text) : list text :=
  unless (negb (existsb (forallb is_space) side)) ("at " +++ shown key +++ ": a name is blank").

Definition with_market (doc : json) (judge : reading -> verdict) : verdict :=
  let rm := roll_of (names_declared doc@"proposers") in
  let rw := roll_of (names_declared doc@"receivers") in
  demand map worded
    (one_or_none (flaw_in (fun r => match r with Proposer => rm | Receiver => rw end) (certificate_form doc) doc)) then
  demand name_flaws "proposers" (called rm) ++ name_flaws "receivers" (called rw) then
  demand map (fun name => "the receiver " +++ shown name +++ " is given twice")
    (one_or_none (first_repeat Blank (called rw))) then
  let R := read_market doc rm rw in
  demand none_repeats "proposers" rm (wants (stage R)) ++ none_repeats "receivers" rw (true_list R) then
  judge R.

Lemma with_market_ok doc judge : with_market doc judge = Verified ->
  fits (fun r => match r with Proposer => Ms doc | Receiver => Ws doc end) (certificate_form doc) doc /\
    NoDup (Ws doc) /\
  exists R, reads doc R /\ judge R = Verified.
Proof.
  unfold with_market. rewrite !names_declared_is. fold (Ms doc) (Ws doc). cbv zeta. set (R := read_market _ _ _).
  intros [Form [_ [Once [[His Hers]%app_eq_nil Judged]%demanded]%demanded]%demanded]%demanded.
  assert (Wants : forall m, wants (stage R) m = choices (the_market doc) m).
  { intros. cbn [R read_market stage scene_of wants]. now rewrite memo_is, flatten_is, by_name_is, read_ties_is. }
  assert (Truth : forall w, true_list R w = truth doc w).
  { intros. cbn [R read_market true_list]. now rewrite memo_is, flatten_is, by_name_is, read_ties_is. }
  split; [|split].
  - destruct (flaw_in _ _ doc) eqn:E; [easy|]. eapply flawless, E. now intros [].
  - apply no_repeat. cbn [called roll_of] in Once. now destruct (first_repeat _ _).
  - exists R. split; auto. constructor; auto.
    + intros. cbn [R read_market his_ties]. now rewrite by_name_is, read_ties_is.
    + intros. cbn [R read_market her_ties]. now rewrite by_name_is, read_ties_is.
    + intros w I. split; [|apply ties_found]. rewrite <- Truth. now apply (none_repeats_nil _ _ _ Hers).
    + apply scene_shows; try apply numbers_is; auto.
      * repeat split; try apply NoDup_numbers; [|apply ties_found]. rewrite <- Wants.
        now apply (none_repeats_nil _ _ _ His).
      * intros. now rewrite by_name_is.
      * intros. now rewrite by_name_is, read_name_is.
Qed.

(** A target that is to be reached must fit the seats. *)
Definition overfull (R : reading) : list text :=
  match find (fun w => negb (within_seats (stage R) w)) (ws (stage R)) with
  | Some w => ["at 'matching': the receiver " +++ name_of (receiving R) w +++ " is over-full"]
  | None => []
  end.

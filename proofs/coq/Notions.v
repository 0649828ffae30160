(** * The further notions that the results mention

    A certificate's claim needs none of these. Nothing in this file is proved. *)

From Matchproof Require Export Spec.

Section Target.
  Variables (M : market) (mu : matching).

  (** ** Closed groups, for Theorems B and C *)

  (** The proposers who would go to [w]. *)
  Definition suitors (w : N) : list N :=
    filter (fun m => Nat.ltb (position (choices M m) w) (place (choices M m) (mu m))) (proposers M).

  Definition closed_group (G : list N) : Prop :=
    G <> [] /\
    forall w, In w G ->
      In w (receivers M) /\ ~ has_free_seat M mu w /\
      forall m, would_go M mu m w -> exists v, mu m = Some v /\ In v G.

  Definition disjoint_closed_groups (groups : list (list N)) : Prop :=
    NoDup (concat groups) /\ forall G, In G groups -> closed_group G.

  Definition free_receivers : list N :=
    filter (fun w => N.ltb (N.of_nat (length (partners M mu w))) (capacity M w)) (receivers M).

  Fixpoint fewest_suitors (G : list N) : nat :=
    match G with
    | [] => 0
    | [w] => length (suitors w)
    | w :: rest => Nat.min (length (suitors w)) (fewest_suitors rest)
    end.

  Definition lower_bound (groups : list (list N)) : nat :=
    sum (fun w => length (suitors w)) free_receivers + sum fewest_suitors groups.

  (** How many blacklists have more than [k] members. *)
  Definition longer_than (k : nat) (P : profile) : nat :=
    length (filter (fun w => Nat.ltb k (length (blacklist M P w))) (receivers M)).

  (** ** Pointers, for Theorem A *)

  Variable P : profile.

  Definition favourite_suitor (w s : N) : Prop :=
    would_go M mu s w /\ In s (P w) /\ forall m, would_go M mu m w -> ~ prefers (P w) m s.

  Definition points_up (w v : N) : Prop := exists s, favourite_suitor w s /\ mu s = Some v.

  (** [t] is the first receiver below his partner who would take him. *)
  Definition next_taker (m t : N) : Prop :=
    In m (proposers M) /\ In t (choices M m) /\ would_take M P mu t m /\
    place (choices M m) (mu m) < position (choices M m) t /\
    forall u, place (choices M m) (mu m) < position (choices M m) u ->
      prefers (choices M m) u t -> ~ would_take M P mu u m.

  Definition worst_partner (w k : N) : Prop :=
    In k (partners M mu w) /\ forall j, In j (partners M mu w) -> ~ prefers (P w) k j.

  Definition points_down (m k : N) : Prop :=
    exists t, next_taker m t /\ ~ has_free_seat M mu t /\ worst_partner t k.
End Target.

(** Some finite, nonempty set is never left by following the pointers. *)
Definition has_cycle (points : N -> N -> Prop) : Prop :=
  exists C, C <> [] /\ forall x, In x C -> exists y, points x y /\ In y C.

(** ** The paper's terms, for its Theorems 4 to 7 *)

Definition one_to_one_market (Ms Ws : list N) (lists : N -> list N) : market :=
  {| proposers := Ms; receivers := Ws; capacity := fun _ => 1%N; choices := lists |}.

Section Paper.
  Variable M : market.

  Definition one_to_one : Prop := forall w, In w (receivers M) -> capacity M w = 1%N.

  Definition matched_receivers (mu : matching) : list N :=
    filter (fun w => existsb (fun m => is_with (mu m) w) (proposers M)) (receivers M).

  Definition perfect (mu : matching) : Prop :=
    (forall m, In m (proposers M) -> mu m <> None) /\ incl (receivers M) (matched_receivers mu).

  (** The paper's n_h counts these: the matched receivers whom an unmatched proposer lists. *)
  Definition helped (mu : matching) : list N :=
    filter (fun w => existsb (fun m => if mu m then false else member w (choices M m)) (proposers M))
      (matched_receivers mu).

  (** The paper's n_b counts these. *)
  Definition with_blacklists (P : profile) (ws : list N) : list N :=
    filter (fun w => Nat.ltb 0 (length (blacklist M P w))) ws.

  Definition combined_size (P : profile) (ws : list N) : nat :=
    sum (fun w => length (blacklist M P w)) ws.

  Definition disjoint_blacklists (P : profile) (ws : list N) : Prop :=
    forall w v m, In w ws -> In v ws -> In m (blacklist M P w) -> In m (blacklist M P v) -> w = v.

  (** Among [ws], the nonempty blacklists are of exactly these sizes. *)
  Definition blacklist_sizes (P : profile) (ws : list N) (sizes : list nat) : Prop :=
    exists owners, NoDup owners /\ (forall w, In w owners <-> In w (with_blacklists P ws)) /\
      map (fun w => length (blacklist M P w)) owners = sizes.
End Paper.

(** ** Runs of deferred acceptance

    A run is its list of rejections, latest first, in any timing. *)

Section Runs.
  Variables (M : market) (P : profile).

  Definition rejected (R : list (N * N)) (m w : N) : bool :=
    existsb (fun pair => N.eqb (fst pair) m && N.eqb (snd pair) w)%bool R.

  (** Each proposer is at his best choice who has not rejected him. *)
  Definition standing (R : list (N * N)) : matching :=
    fun m => find (fun w => negb (rejected R m w)) (choices M m).

  (** The proposers who have come to [w] so far, and whom she prefers to [m]. *)
  Definition better_comers (R : list (N * N)) (w m : N) : list N :=
    filter (fun k => (is_with (standing R k) w || rejected R k w)
                     && Nat.ltb (position (P w) k) (position (P w) m))%bool (proposers M).

  Definition may_reject (R : list (N * N)) (m w : N) : Prop :=
    In m (proposers M) /\ standing R m = Some w /\
    (~ In m (P w) \/ (capacity M w <= N.of_nat (length (better_comers R w m)))%N).

  Inductive run : list (N * N) -> Prop :=
  | start : run []
  | reject R m w : run R -> may_reject R m w -> run ((m, w) :: R).

  Definition finished (R : list (N * N)) : Prop := forall m w, ~ may_reject R m w.
End Runs.

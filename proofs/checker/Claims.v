(** * The specification, part 2: lying, divorces and ties

    These add to Spec.v of the main theory, and are what docs/trust.md, proofs/liars.md and
    proofs/ties.md say in words. "Deferred acceptance ends in [mu]" is [proposer_optimal], by that theory's
    [every_run_ends_optimal] and [optimal_has_a_run]. Nothing in this file is proved. *)

From Coq Require Export Permutation.
From Coq Require Import QArith_base.
From Matchproof Require Export Spec.
Local Close Scope Q_scope.

(** ** Lying *)

Section Lying.
  Variables (M : market) (truth : profile) (may_lie : N -> Prop) (reorder_only : bool) (mu : matching).

  Definition liars (reports : profile) : list N :=
    filter (fun w => if list_eq_dec N.eq_dec (reports w) (truth w) then false else true) (receivers M).

  Definition dropped (reports : profile) : nat :=
    sum (fun w => length (filter (fun m => negb (member m (reports w))) (truth w))) (receivers M).

  (** The reports keep to the rules, and deferred acceptance on them ends in the target. *)
  Definition succeed (reports : profile) : Prop :=
    (forall w, In w (liars reports) -> may_lie w) /\
    (reorder_only = true -> dropped reports = 0) /\
    proposer_optimal M reports mu.

  (** They succeed, and none that do have less of the first count, or as much and less of the second. *)
  Definition cheapest (first second : profile -> nat) (reports : profile) : Prop :=
    succeed reports /\
    forall other, succeed other ->
      first reports < first other \/ first reports = first other /\ second reports <= second other.
End Lying.

(** ** Divorces

    A run goes night by night, in a one-to-one market with no blacklists. Its state is what is left
    of each proposer's list, and he stands at the first of those. Nights and seasons count from 1. *)

Section Divorces.
  (** [asks w m moment]: she asks to divorce him in that season or, if divorces come at once, on that night. *)
  Variables (M : market) (P : profile).
  Variables (asks : N -> N -> N -> bool) (priority : list N) (at_once : bool) (mu : matching).

  Section Night.
    Variables (left : N -> list N) (night divorces : N).

    Definition stands : matching := fun m => hd_error (left m).

    Definition beaten (m : N) : bool :=
      match stands m with
      | Some w => existsb (fun k => Nat.ltb (position (P w) k) (position (P w) m)) (partners M stands w)
      | None => false
      end.

    Definition kept (w : N) : option N := find (fun m => negb (beaten m)) (partners M stands w).
    Definition asking (moment w : N) : bool := match kept w with Some m => asks w m moment | None => false end.

    Definition divorcing : list N :=
      if at_once then filter (asking night) (receivers M)
      else if existsb beaten (proposers M) then []
      else match find (asking (N.succ divorces)) (priority ++ receivers M) with Some w => [w] | None => [] end.

    Definition moves_on (m : N) : bool := (beaten m || existsb (fun w => is_with (kept w) m) divorcing)%bool.
  End Night.

  (** From this state, night and number of divorces so far, the run ends in [mu] with [all] divorces. *)
  Inductive run_ends (all : N) : (N -> list N) -> N -> N -> Prop :=
  | quiet left night :
      (forall m, In m (proposers M) -> moves_on left night all m = false /\ stands left m = mu m) ->
      run_ends all left night all
  | restless left night divorces :
      (exists m, In m (proposers M) /\ moves_on left night divorces m = true) ->
      run_ends all
        (fun m => if (member m (proposers M) && moves_on left night divorces m)%bool then tl (left m) else left m)
        (N.succ night) (divorces + N.of_nat (length (divorcing left night divorces))) ->
      run_ends all left night divorces.
End Divorces.

(** ** The receivers' best *)

(** [mu] is stable, and no stable matching is worse for any proposer. *)
Definition receiver_optimal (M : market) (P : profile) (mu : matching) : Prop :=
  stable M P mu /\
  forall nu, stable M P nu -> forall m, In m (proposers M) -> place (choices M m) (nu m) <= place (choices M m) (mu m).

(** ** Ties

    A list with ties is a list of ties, best first. One who is tied with nobody is a tie of one. *)

Fixpoint tier (ties : list (list N)) (x : N) : nat :=
  match ties with
  | [] => 0
  | tie :: rest => if member x tie then 0 else S (tier rest x)
  end.

(** [l] has the same names, and keeps every strict preference. *)
Definition breaks (ties : list (list N)) (l : list N) : Prop :=
  Permutation (concat ties) l /\ forall a b, In a l -> In b l -> tier ties a < tier ties b -> prefers l a b.

Definition with_choices (M : market) (lists : N -> list N) : market :=
  {| proposers := proposers M; receivers := receivers M; capacity := capacity M; choices := lists |}.

(** The number, if any, that a receiver has for a proposer. The lowest is first, and having none is last. *)
Definition lottery := N -> N -> option Q.

Definition earlier (a b : option Q) : Prop :=
  match a, b with
  | Some x, Some y => Qlt x y
  | Some _, None => True
  | None, _ => False
  end.

Section Ties.
  (** [M] gives the participants and the seats. Each proposer has [wishes], and each receiver [priorities]. *)
  Variables (M : market) (wishes priorities : N -> list (list N)) (mu : matching).

  Definition weakly_stable : Prop :=
    is_matching M mu /\
    (forall m w, In m (proposers M) -> mu m = Some w -> In w (concat (wishes m)) /\ In m (concat (priorities w))) /\
    forall m w, In m (proposers M) -> In w (concat (wishes m)) -> In m (concat (priorities w)) ->
      (forall own, mu m = Some own -> tier (wishes m) w < tier (wishes m) own) ->
      ~ (has_free_seat M mu w \/ exists k, In k (partners M mu w) /\ tier (priorities w) m < tier (priorities w) k).

  Definition tie_breaking (lists : N -> list N) (P : profile) : Prop :=
    (forall m, In m (proposers M) -> breaks (wishes m) (lists m)) /\
    (forall w, In w (receivers M) -> breaks (priorities w) (P w)).

  Definition follows (draw : lottery) (P : profile) : Prop :=
    forall w a b, In w (receivers M) -> In a (P w) -> In b (P w) ->
      tier (priorities w) a = tier (priorities w) b -> earlier (draw w a) (draw w b) -> prefers (P w) a b.

  (** Deferred acceptance ends in [mu] under some tie-breaking that follows the lottery. *)
  Definition given_by (draw : lottery) : Prop :=
    exists lists P, tie_breaking lists P /\ follows draw P /\ proposer_optimal (with_choices M lists) P mu.

  Definition reachable : Prop := given_by (fun _ _ => None).

  Definition by_one_lottery : Prop :=
    exists order, Permutation (proposers M) order /\
      given_by (fun _ m => Some (inject_Z (Z.of_nat (position order m)))).
End Ties.

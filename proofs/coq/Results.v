(** * The results

    Spec.v and Notions.v define every word used here except [check], which need not be read,
    since [checker_is_sound] says what its answer means. The proofs are in the other files. *)

From Matchproof Require Import Optimum Checker Paper Tightness Runs LastSteps.
(* Last, so that no file of proofs can give one of their words another meaning. *)
From Matchproof Require Export Spec Notions.

(** The pointers decide whether a stable matching is the only one, and whether it is proposer-optimal. *)
Theorem theorem_A : forall M P mu,
  well_formed M -> stable M P mu ->
  (forces M P mu <-> ~ has_cycle (points_up M mu P) /\ ~ has_cycle (points_down M mu P)) /\
  (proposer_optimal M P mu <-> ~ has_cycle (points_up M mu P)).
Proof. exact pointers_decide. Qed.

(** Each receiver with a free seat blacklists all her suitors, and so does some member of each
    closed group. *)
Theorem theorem_B : forall M P mu,
  well_formed M -> forces M P mu \/ proposer_optimal M P mu ->
  (forall w, has_free_seat M mu w -> incl (suitors M mu w) (blacklist M P w)) /\
  (forall G, closed_group M mu G -> exists w, In w G /\ incl (suitors M mu w) (blacklist M P w)) /\
  (forall groups, disjoint_closed_groups M mu groups -> lower_bound M mu groups <= total M P).
Proof. exact groups_bound. Qed.

(** Some lists force the target and meet that bound. No others have a smaller total, or fewer
    blacklists longer than any [k]: so not fewer nonempty ones, and not a shorter longest one. *)
Theorem theorem_C : forall M mu,
  well_formed M -> is_matching M mu -> proposer_rational M mu ->
  exists P groups,
    is_profile M P /\ forces M P mu /\
    disjoint_closed_groups M mu groups /\ total M P = lower_bound M mu groups /\
    forall Q, forces M Q mu \/ proposer_optimal M Q mu ->
      total M P <= total M Q /\ forall k, longer_than M k P <= longer_than M k Q.
Proof. exact bound_is_met. Qed.

(** The paper's Theorem 4 and Corollary 1. Subtraction on [nat] stops at 0. *)
Theorem paper_theorem_4 : forall M mu,
  well_formed M -> one_to_one M -> is_matching M mu -> proposer_rational M mu -> perfect M mu ->
  let n := length (receivers M) in
  exists P, is_profile M P /\
    let n_b := length (with_blacklists M P (receivers M)) in
    (* 1 *) forces M P mu /\
    (* 2 *) disjoint_blacklists M P (receivers M) /\
    (* 3 *) n_b <= n / 2 /\
    (* 4 *) total M P <= n - n_b /\
    (* Corollary 1 *) total M P <= n - 1.
Proof. exact perfect_targets. Qed.

(** The paper's Theorem 5 and Remark 1. The list [sizes] holds its l_1 to l_(n_b). *)
Theorem paper_theorem_5 : forall (Ms Ws : list N) (sizes : list nat),
  NoDup Ms -> NoDup Ws -> length Ws = length Ms ->
  let n := length Ws in
  let n_b := length sizes in
  n_b <= n / 2 -> (forall l, In l sizes -> 0 < l) -> list_sum sizes <= n - n_b ->
  exists lists mu,
    let M := one_to_one_market Ms Ws lists in
    well_formed M /\ (forall m, In m Ms -> incl Ws (lists m)) /\ is_matching M mu /\ perfect M mu /\
    (* 1 *)
    (exists P, is_profile M P /\ forces M P mu /\ blacklist_sizes M P Ws sizes /\ disjoint_blacklists M P Ws) /\
    (* 2, and Remark 1 *)
    forall Q, forces M Q mu \/ proposer_optimal M Q mu ->
      exists ws, NoDup ws /\ incl ws Ws /\ Forall2 (fun l w => l <= length (blacklist M Q w)) sizes ws.
Proof. exact perfect_tightness. Qed.

(** The paper's Theorem 6 and Corollary 2. *)
Theorem paper_theorem_6 : forall M mu,
  well_formed M -> one_to_one M -> is_matching M mu -> proposer_rational M mu ->
  let W := matched_receivers M mu in
  let n_mu := length W in
  let n_h := length (helped M mu) in
  exists P, is_profile M P /\
    let n_b := length (with_blacklists M P W) in
    (* 1 *) forces M P mu /\
    (* 2 *) disjoint_blacklists M P W /\
            (forall w m, In w W -> In m (blacklist M P w) -> mu m <> None) /\
    (* 3 *) n_b <= (n_mu - n_h) / 2 /\
    (* 4 *) combined_size M P W <= n_mu - n_h - n_b /\
    (* Corollary 2, part 1 *) combined_size M P W <= n_mu - n_h - 1 /\
    (* Corollary 2, part 2 *)
    (incl (receivers M) W ->
     forall exception,
       (forall w, In w (receivers M) -> w <> exception ->
          exists m, In m (proposers M) /\ mu m = None /\ In w (choices M m)) ->
       forall w, In w (receivers M) -> blacklist M P w = []).
Proof. exact partial_targets. Qed.

(** The paper's Theorem 7 and Remark 2. [Mt] and [Wt] are those who are to be matched. *)
Theorem paper_theorem_7 : forall (Ms Ws Mt Wt : list N) (Bw Bm : N -> list N) (sizes : list nat),
  NoDup Ms -> NoDup Ws -> NoDup Mt -> NoDup Wt -> incl Mt Ms -> incl Wt Ws -> length Wt = length Mt ->
  let n_mu := length Wt in
  let n_h := length (filter (fun w => existsb (fun m => negb (member m Mt || member w (Bm m))) Ms) Wt) in
  let n_b := length sizes in
  n_b <= (n_mu - n_h) / 2 -> (forall l, In l sizes -> 0 < l) -> list_sum sizes <= n_mu - n_h - n_b ->
  exists lists mu,
    let M := one_to_one_market Ms Ws lists in
    well_formed M /\ is_matching M mu /\
    (* An unmatched proposer [m] blacklists [Bm m], and a matched one nobody. *)
    (forall m w, In w Ws -> In w (lists m) <-> In m Mt \/ ~ In w (Bm m)) /\
    (forall m, mu m <> None <-> In m Mt) /\ (forall w, In w (matched_receivers M mu) <-> In w Wt) /\
    (* 1 *)
    exists P, is_profile M P /\ forces M P mu /\
      (forall w m, ~ In w Wt -> In m Ms -> In m (Bw w) -> In m (blacklist M P w)) /\
      blacklist_sizes M P Wt sizes /\ disjoint_blacklists M P Wt /\
      (forall w, In w Wt -> incl (blacklist M P w) Mt) /\
    (* 2, and Remark 2 *)
    forall Q, forces M Q mu \/ proposer_optimal M Q mu ->
      (forall w m, ~ In w Wt -> In m (blacklist M P w) -> In w (lists m) -> In m (blacklist M Q w)) /\
      exists ws, NoDup ws /\ incl ws Wt /\
        Forall2 (fun l w => l <= length (filter (fun m => member m Mt) (blacklist M Q w))) sizes ws.
Proof. exact partial_tightness. Qed.

(** A certificate that the checker accepts is true. *)
Theorem checker_is_sound : forall M P mu groups claimed bound,
  check M P mu groups claimed bound = true -> certified M P mu claimed bound.
Proof. exact check_certifies. Qed.

(** The checker refuses a certificate only if one of these conditions fails. *)
Theorem checker_is_exact : forall M P mu groups claimed bound,
  check M P mu groups claimed bound = true <->
  well_formed M /\ is_profile M P /\ forces M P mu /\ N.of_nat (total M P) = claimed /\
  disjoint_closed_groups M mu groups /\ N.of_nat (lower_bound M mu groups) = bound.
Proof. exact check_decides. Qed.

(** A run of deferred acceptance cannot go on for ever, can always be finished, and then stands at
    the proposer-optimal matching. *)
Theorem every_run_ends_optimal : forall M P R,
  well_formed M -> run M P R ->
  length R <= length (proposers M) * length (receivers M) /\
  (exists later, run M P (later ++ R) /\ finished M P (later ++ R)) /\
  (finished M P R -> proposer_optimal M P (standing M R)).
Proof. exact runs_end_optimal. Qed.

(** Rejections that are allowed together, as on one of the paper's nights, can be made one by one. *)
Theorem rejections_stay_allowed : forall M P R m w other,
  well_formed M -> may_reject M P R m w -> other <> (m, w) -> may_reject M P (other :: R) m w.
Proof. exact allowed_stays. Qed.

(** A proposer-optimal matching is where some run ends. *)
Theorem optimal_has_a_run : forall M P mu,
  well_formed M -> proposer_optimal M P mu ->
  exists R, run M P R /\ finished M P R /\ forall m, In m (proposers M) -> standing M R m = mu m.
Proof. exact optimal_is_reached. Qed.

(** If a run ends in the target, in whatever timing, the clauses of the [run] level can be met. *)
Theorem theorem_F : forall M P mu R,
  well_formed M -> run M P R -> finished M P R ->
  (forall m, In m (proposers M) -> standing M R m = mu m) ->
  exists best t, run_clauses M P mu best t.
Proof. exact runs_meet_clauses. Qed.

(** So they can be met by any lists that force the target, or merely make it proposer-optimal.
    This statement uses Spec.v alone, and does not mention runs. *)
Theorem theorem_F_from_stability : forall M P mu,
  well_formed M -> forces M P mu \/ proposer_optimal M P mu ->
  exists best t, run_clauses M P mu best t.
Proof. exact optimal_meets_clauses. Qed.

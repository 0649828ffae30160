(** * The specification

    What "stable", "forces" and "blacklist" mean, after Gonczarowski, "Manipulation of Stable
    Matchings using Minimal Blacklists" (2014). The paper's men are proposers [m], and its women
    are receivers [w], who may here have several seats. Nothing in this file is proved. *)

From Coq Require Export List NArith.
Export ListNotations.

(** ** Lists

    A participant is a number of type [N]. The two sides are numbered separately. *)

Fixpoint member (x : N) (l : list N) : bool :=
  match l with
  | [] => false
  | y :: rest => if N.eqb x y then true else member x rest
  end.

(** The sum of [f x] over the members of [l]. *)
Definition sum {A} (f : A -> nat) (l : list A) : nat := list_sum (map f l).

(** A preference list names some of the other side, best first, and nobody twice. *)
Definition preference_list (others l : list N) : Prop := NoDup l /\ incl l others.

(** The best has position 0. Whoever is left out comes after all who are listed. *)
Fixpoint position (l : list N) (x : N) : nat :=
  match l with
  | [] => 0
  | y :: rest => if N.eqb x y then 0 else S (position rest x)
  end.

Definition prefers (l : list N) (a b : N) : Prop := position l a < position l b.

(** A proposer's lot is [Some] receiver, or [None], which is worse than anyone he lists. *)
Definition place (l : list N) (lot : option N) : nat :=
  match lot with
  | Some w => position l w
  | None => length l
  end.

(** ** Markets

    The sides may differ in size, a list may be incomplete, and a capacity may be 0. *)

Record market := {
  proposers : list N;
  receivers : list N;
  capacity : N -> N; (* of each receiver *)
  choices : N -> list N (* the preference list of each proposer *)
}.

(** The list that each receiver submits. *)
Definition profile := N -> list N.

(** The lot of each proposer. *)
Definition matching := N -> option N.

Section Market.
  Variable M : market.

  Definition well_formed : Prop :=
    NoDup (proposers M) /\ NoDup (receivers M) /\
    forall m, In m (proposers M) -> preference_list (receivers M) (choices M m).

  Definition is_profile (P : profile) : Prop :=
    forall w, In w (receivers M) -> preference_list (proposers M) (P w).

  (** ** Matchings *)

  Definition is_with (lot : option N) (w : N) : bool :=
    match lot with
    | Some v => N.eqb v w
    | None => false
    end.

  Definition partners (mu : matching) (w : N) : list N :=
    filter (fun m => is_with (mu m) w) (proposers M).

  Definition has_free_seat (mu : matching) (w : N) : Prop :=
    (N.of_nat (length (partners mu w)) < capacity M w)%N.

  Definition is_matching (mu : matching) : Prop :=
    (forall m w, In m (proposers M) -> mu m = Some w -> In w (receivers M)) /\
    (forall w, In w (receivers M) -> (N.of_nat (length (partners mu w)) <= capacity M w)%N).

  (** The paper's "M-rational" and "W-rational": everyone on that side lists his or her partners. *)
  Definition proposer_rational (mu : matching) : Prop :=
    forall m w, In m (proposers M) -> mu m = Some w -> In w (choices M m).

  Definition receiver_rational (P : profile) (mu : matching) : Prop :=
    forall m w, In m (proposers M) -> mu m = Some w -> In m (P w).

  (** ** Stability *)

  (** He lists her, and is unmatched or prefers her to his partner. *)
  Definition would_go (mu : matching) (m w : N) : Prop :=
    In m (proposers M) /\ position (choices M m) w < place (choices M m) (mu m).

  (** She lists him, and has a free seat or prefers him to one of her partners. *)
  Definition would_take (P : profile) (mu : matching) (w m : N) : Prop :=
    In m (P w) /\
    (has_free_seat mu w \/ exists k, In k (partners mu w) /\ prefers (P w) m k).

  Definition stable (P : profile) (mu : matching) : Prop :=
    is_matching mu /\ proposer_rational mu /\ receiver_rational P mu /\
    forall m w, ~ (would_go mu m w /\ would_take P mu w m).

  (** [mu] is stable, and no other matching is. *)
  Definition forces (P : profile) (mu : matching) : Prop :=
    stable P mu /\
    forall nu, stable P nu -> forall m, In m (proposers M) -> nu m = mu m.

  (** [mu] is stable, and no stable matching is better for any proposer. *)
  Definition proposer_optimal (P : profile) (mu : matching) : Prop :=
    stable P mu /\
    forall nu, stable P nu -> forall m, In m (proposers M) ->
      place (choices M m) (mu m) <= place (choices M m) (nu m).

  (** ** Blacklists *)

  Definition blacklist (P : profile) (w : N) : list N :=
    filter (fun m => negb (member m (P w))) (proposers M).

  (** The paper's "combined size" of all blacklists. *)
  Definition total (P : profile) : nat :=
    sum (fun w => length (blacklist P w)) (receivers M).

  (** ** What a certificate claims

      The lists [P] force [mu], their blacklists total [claimed], and no lists force [mu] with
      less than [bound]. *)
  Definition certified (P : profile) (mu : matching) (claimed bound : N) : Prop :=
    well_formed /\ is_profile P /\ forces P mu /\
    N.of_nat (total P) = claimed /\
    forall Q, forces Q mu -> (bound <= N.of_nat (total Q))%N.

  (** ** The clauses of the search's [run] level, for Theorem F

      A certificate's claim does not use these. [best w] stands for her best suitor, or [None]
      for nobody, and [t m] for the number of proposers whose last steps come before his. *)
  Definition run_clauses (P : profile) (mu : matching) (best : N -> option N) (t : N -> nat) : Prop :=
    (forall m, In m (proposers M) -> t m < length (proposers M)) /\
    forall w, In w (receivers M) ->
      (* 1 *) (forall p, In p (partners mu w) -> ~ In p (blacklist P w)) /\
      (* 2 *) (forall s, best w = Some s -> would_go mu s w) /\
      (* 3 *) (forall s, best w = Some s -> ~ In s (blacklist P w)) /\
              (best w = None -> forall s, would_go mu s w -> In s (blacklist P w)) /\
      (* 4 *) (has_free_seat mu w -> best w = None) /\
      (* 5 *) (forall s p k, best w = Some s -> In p (partners mu w) -> t p >= k -> t s >= k + 1).
End Market.

(** * A market with a matching, in tables, and the test of stability with or without ties *)

From Matchproof Require Export Stability.
From Standalone Require Export Messages.

Record scene := {
  ms : list N; ws : list N; room : N -> N; wants : N -> list N; lot : N -> option N; held : N -> list N;
    free : N -> bool
}.

Record shows (S : scene) (M : market) (mu : matching) : Prop := {
  formed : well_formed M;
  ms_is : ms S = proposers M;
  ws_is : ws S = receivers M;
  room_is : forall w, room S w = capacity M w;
  wants_is : forall m, wants S m = choices M m;
  lot_is : forall m, lot S m = mu m;
  held_is : forall w, held S w = partners M mu w;
  free_is : forall w, free S w = true <-> has_free_seat M mu w
}.
Arguments formed {S M mu}.
Arguments ms_is {S M mu}.
Arguments ws_is {S M mu}.
Arguments room_is {S M mu}.
Arguments wants_is {S M mu}.
Arguments lot_is {S M mu}.
Arguments held_is {S M mu}.
Arguments free_is {S M mu}.

(** Puts the market's own words for the scene's. *)
Ltac plainly V :=
  rewrite ?(ms_is V), ?(ws_is V), ?(room_is V), ?(wants_is V), ?(lot_is V), ?(held_is V), ?count_is, ?those_is,
    ?each_is in *.

Definition scene_of (ms ws : list N) (room : N -> N) (wants : N -> list N) (lot : N -> option N) : scene :=
  let held := inverse (fun m => one_or_none (lot m)) ms in
  {| ms := ms; ws := ws; room := room; wants := wants; lot := lot; held := held;
     free := memo ws (fun w => N.ltb (count (held w)) (room w)) |}.

Lemma scene_shows M mu ms ws room wants lot :
  well_formed M -> ms = proposers M -> ws = receivers M -> (forall w, room w = capacity M w) ->
  (forall m, wants m = choices M m) -> (forall m, lot m = mu m) -> shows (scene_of ms ws room wants lot) M mu.
Proof.
  intros WF -> -> Room Wants Lot.
  assert (Held : forall w, inverse (fun m => one_or_none (lot m)) (proposers M) w = partners M mu w).
  { intros. rewrite inverse_is by (intros m _; destruct (lot m); now repeat constructor).
    apply filter_ext. intros m. rewrite Lot. destruct (mu m) as [v|]; simpl; auto. rewrite N.eqb_sym.
    now destruct (N.eqb v w). }
  constructor; auto. intros w. cbn [free scene_of]. now rewrite memo_is, Held, count_is, Room, N.ltb_lt.
Qed.

Definition wanting (S : scene) (lists : N -> list N) : scene :=
  {| ms := ms S; ws := ws S; room := room S; wants := lists; lot := lot S; held := held S; free := free S |}.

Lemma wanting_shows {S M mu} lists lists' :
  shows S M mu -> well_formed (with_choices M lists') -> (forall m, lists m = lists' m) ->
  shows (wanting S lists) (with_choices M lists') mu.
Proof. intros []. now constructor. Qed.

(** ** The receivers' preferences *)

Record taste := { listed : N -> N -> bool; above : N -> N -> N -> bool }.

(** [key] is a position, or with ties a tier. *)
Record ranks (T : taste) (M : market) (P : profile) (key : N -> N -> nat) : Prop := {
  listed_is : forall w a, In a (proposers M) -> listed T w a = true <-> In a (P w);
  above_is : forall w a b, In a (proposers M) -> In b (proposers M) -> In a (P w) -> In b (P w) ->
    above T w a b = true <-> key w a < key w b
}.
Arguments listed_is {T M P key}.
Arguments above_is {T M P key}.

Definition orders (T : taste) (M : market) (P : profile) : Prop := ranks T M P (fun w => position (P w)).

Definition taste_of (tables : N -> table N) : taste :=
  {| listed := fun w => has (tables w);
     above := fun w a b => let t := tables w in N.ltb (fetch_or 0%N t a) (fetch_or 0%N t b) |}.

Lemma taste_ranks tables M P key :
  (forall w x, fetch (tables w) x = provided (member x (P w)) (N.of_nat (key w x))) -> ranks (taste_of tables) M P key.
Proof.
  intros H. split; cbn [listed above taste_of]; unfold has, fetch_or.
  - intros w a _. rewrite H, <- member_In. now destruct (member a (P w)).
  - intros w a b _ _ A%member_In B%member_In. rewrite !H, A, B, N.ltb_lt. simpl. lia.
Qed.

Definition strict_taste (ws : list N) (lists : N -> list N) : taste :=
  taste_of (memo ws (fun w => places_of (lists w))).

Lemma strict_orders ws lists M P : (forall w, lists w = P w) -> orders (strict_taste ws lists) M P.
Proof. intros H. apply taste_ranks. intros. now rewrite memo_is, fetch_places, H. Qed.

(** ** Stability *)

Definition within_seats (S : scene) (w : N) : bool := N.leb (count (held S w)) (room S w).

Definition feasible (S : scene) (T : taste) : bool :=
  forallb (within_seats S) (ws S) &&
  forallb (fun m => match lot S m with Some w => member w (wants S m) && listed T w m | None => true end) (ms S).

Definition worst_of (S : scene) (T : taste) : N -> option N :=
  memo (ws S) (fun w => pick (fun a b => above T w b a) (held S w)).

Definition takes (S : scene) (T : taste) (worst : N -> option N) (w m : N) : bool :=
  listed T w m && (free S w || match worst w with Some z => above T w m z | None => false end).

(** [test] for each proposer and those of his [lists]. Taking one receiver at a time keeps her tables in the cache. *)
Definition by_receiver (S : scene) (lists : N -> list N) (test : N -> N -> bool) : N -> N -> bool :=
  let comers := inverse lists (ms S) in
  memo (ws S) (fun w => among (those (test w) (comers w))).

Lemma by_receiver_is S lists test w m : In m (ms S) -> In w (lists m) -> by_receiver S lists test w m = test w m.
Proof.
  intros. unfold by_receiver. rewrite memo_is, those_is. apply eq_true_iff_eq. rewrite among_In, filter_In.
  intuition auto using In_inverse.
Qed.

(** [better m] lists those whom he strictly prefers to his lot. *)
Definition steady (S : scene) (T : taste) (better : N -> list N) : bool :=
  feasible S T &&
  let keen := by_receiver S better (takes S T (worst_of S T)) in
  forallb (fun m => forallb (fun w => negb (keen w m)) (better m)) (ms S).

Lemma steady_is S T better : steady S T better = true <->
  feasible S T = true /\ forall m w, In m (ms S) -> In w (better m) -> takes S T (worst_of S T) w m <> true.
Proof.
  unfold steady. rewrite andb_true_iff, forallb_forall. apply and_iff_compat_l. split.
  - intros H m w I B. pose proof (all (H m I) w B) as No. cbv beta in No. rewrite by_receiver_is in No by auto.
    now destruct (takes _ _ _ w m).
  - intros H m I. apply forallb_forall. intros w B. rewrite by_receiver_is by auto.
    now apply negb_true_iff, not_true_iff_false, H.
Qed.

Definition is_feasible (M : market) (P : profile) (mu : matching) : Prop :=
  is_matching M mu /\ proposer_rational M mu /\ receiver_rational M P mu.

Section Steady.
  Context {S : scene} {M : market} {mu : matching} (V : shows S M mu) {T : taste} {P : profile}.

  Lemma feasible_iff :
    (forall w a, In a (proposers M) -> listed T w a = true <-> In a (P w)) -> feasible S T = true <->
      is_feasible M P mu.
  Proof.
    intros L. unfold feasible, within_seats. rewrite andb_true_iff, !forallb_forall. plainly V. split.
    - intros [Seats Pairs].
      assert (Both : forall m w, In m (proposers M) -> mu m = Some w -> In w (choices M m) /\ In m (P w)).
      { intros m w I E. specialize (Pairs m I). plainly V. now rewrite E, andb_true_iff, member_In, L in Pairs. }
      repeat split; try (intros m w I E; now apply Both).
      + intros m w I E. now apply (formed V) with (m := m), Both.
      + intros w I%Seats. plainly V. now apply N.leb_le.
    - intros ([_ Seats] & His & Hers). split; intros x I; plainly V; [now apply N.leb_le, Seats|].
      destruct (mu x) eqn:E; auto. rewrite andb_true_iff, member_In, L; auto.
  Qed.

  Context {key : N -> N -> nat} (R : ranks T M P key).

  Lemma worst_is w : (forall k, In k (partners M mu w) -> In k (P w)) ->
    match worst_of S T w with
    | Some z => In z (partners M mu w) /\ forall k, In k (partners M mu w) -> key w k <= key w z
    | None => partners M mu w = []
    end.
  Proof.
    intros Hers. unfold worst_of. rewrite memo_is. plainly V.
    lapply (pick_least (fun k => - Z.of_nat (key w k))%Z (fun a b => above T w b a) (partners M mu w)).
    - destruct (pick _ _); auto. intros [? Least]. split; auto. intros k K%Least. lia.
    - intros a b A B. rewrite (above_is R); auto; [lia|now apply In_partners in B|now apply In_partners in A].
  Qed.

  Lemma partners_listed w : receiver_rational M P mu -> forall k, In k (partners M mu w) -> In k (P w).
  Proof. intros Hers k []%In_partners. auto. Qed.

  Lemma takes_iff w m : receiver_rational M P mu -> In m (proposers M) ->
    takes S T (worst_of S T) w m = true <->
    In m (P w) /\ (has_free_seat M mu w \/ exists k, In k (partners M mu w) /\ key w m < key w k).
  Proof.
    intros Hers I. unfold takes. rewrite andb_true_iff, orb_true_iff, (listed_is R), (free_is V) by auto.
    pose proof (worst_is w (partners_listed w Hers)) as Worst. destruct (worst_of S T w) as [z|].
    - destruct Worst as [Z Worst]. pose proof (proj1 (In_partners _ _ _ _) Z) as [Iz Ez].
      split; intros [L H]; (split; [auto|destruct H as [|H]; [auto|right]]).
      + exists z. rewrite <- (above_is R); auto.
      + destruct H as (k & K%Worst & ?). rewrite (above_is R); auto. lia.
    - rewrite Worst. split; intros [L [|H]]; auto; now destruct H as (k & [] & _) || easy.
  Qed.

  Lemma steady_iff better : steady S T better = true <->
    is_feasible M P mu /\ forall m w, In m (proposers M) -> In w (better m) -> In m (P w) ->
      ~ (has_free_seat M mu w \/ exists k, In k (partners M mu w) /\ key w m < key w k).
  Proof.
    rewrite steady_is, (feasible_iff (listed_is R)). plainly V.
    split; intros [F H]; split; auto; pose proof (proj2 (proj2 F)) as Hers.
    - intros m w I B L Takes. now apply (H m w I B), takes_iff.
    - intros m w I B. rewrite takes_iff by auto. intros []. now apply (H m w).
  Qed.
End Steady.

(** ** Without ties *)

Fixpoint before (own : option N) (l : list N) : list N :=
  match l with
  | [] => []
  | w :: rest => if is_with own w then [] else w :: before own rest
  end.

Lemma In_before own l w : In w (before own l) <-> position l w < place l own.
Proof.
  induction l as [|v l IH]; [destruct own; simpl; lia|]. destruct own as [o|]; simpl in *.
  - destruct (N.eqb o v); simpl; [lia|]. rewrite IH. destruct (N.eqb_spec w v); intuition (congruence || lia).
  - rewrite IH. destruct (N.eqb_spec w v); intuition (congruence || lia).
Qed.

Lemma NoDup_before own l : NoDup l -> NoDup (before own l).
Proof.
  induction 1; simpl; [|destruct (is_with own x)]; constructor; auto. now intros ?%In_before%before_In.
Qed.

Definition courted (S : scene) (m : N) : list N := before (lot S m) (wants S m).
Definition is_stable (S : scene) (T : taste) : bool := steady S T (courted S).
Definition suitors_of (S : scene) : N -> list N := inverse (courted S) (ms S).

Section Strict.
  Context {S : scene} {M : market} {mu : matching} (V : shows S M mu).

  Lemma courted_iff m w : In m (proposers M) /\ In w (courted S m) <-> would_go M mu m w.
  Proof. unfold courted. plainly V. now rewrite In_before. Qed.

  Lemma is_stable_iff {T P} : orders T M P -> is_stable S T = true <-> stable M P mu.
  Proof.
    intros R. unfold is_stable. rewrite (steady_iff V R). unfold is_feasible, stable, would_take, prefers.
    setoid_rewrite <- courted_iff.
    split; [intros [(? & ? & ?) Calm]|intros (? & ? & ? & Calm)]; repeat (split; [tauto|]).
    - intros m w [[] []]. now apply (Calm m w).
    - intros m w ? ? ? ?. now apply (Calm m w).
  Qed.

  Lemma suitors_of_is w : suitors_of S w = suitors M mu w.
  Proof.
    unfold suitors_of, courted. plainly V. rewrite inverse_is.
    - apply filter_ext. intros m. plainly V. apply eq_true_iff_eq. now rewrite member_In, In_before, Nat.ltb_lt.
    - intros m I. plainly V. now apply NoDup_before, (formed V).
  Qed.
End Strict.

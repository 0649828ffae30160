(** * Holding a value to a form, and saying where it departs from it *)

From Standalone Require Export Names.

(** The keys that lead to a flaw, and what it is. A flaw is worded only if it is reported. *)
Definition flaw := unit -> text * text.

Definition flawed (cause : unit -> text) : option flaw := Some (fun _ => ([], cause tt)).

Definition inside (step : unit -> text) (f : flaw) : flaw := fun _ =>
  let (place, cause) := f tt in (step tt +++ when (negb (is_empty place)) (" > " +++ place), cause).

Definition worded (f : flaw) : text :=
  let (place, cause) := f tt in when (negb (is_empty place)) ("at " +++ place +++ ": ") +++ cause.

Definition role_name (r : role) : text := match r with Proposer => "proposer" | Receiver => "receiver" end.

Fixpoint described (f : form) : text :=
  match f with
  | Any what _ => what
  | Name r => "a " +++ role_name r +++ "'s name"
  | ListOf 0 _ => "a list"
  | ListOf n _ => "a list of " +++ figure (N.of_nat n) +++ " or more"
  | Couple => "a list of a proposer and a receiver"
  | By _ _ | Key _ _ _ _ | Closed => "an object"
  | Either f g => described f +++ " or " +++ described g
  end.

(** Whether the value is of the form's outer type, so that a flaw found there is the one worth reporting. *)
Definition resembles (f : form) (j : json) : bool :=
  match f, j with
  | Name _, Atom (Text _) | (ListOf _ _ | Couple), Array _ | (By _ _ | Key _ _ _ _), Object _ => true
  | _, _ => false
  end.

Definition first_flaw {A} (check : A -> option flaw) (step : N -> A -> text) : N -> list A -> option flaw :=
  fix walk next l :=
    match l with
    | [] => None
    | x :: rest =>
        match check x with Some f => Some (inside (fun _ => step next x) f) | None => walk (N.succ next) rest end
    end.

Definition besides (a b : option flaw) : option flaw := if a then a else b.

Section Forms.
  Variable side : role -> roll.

  Definition stranger (r : role) (name : text) : option flaw :=
    if look_up (index (side r)) name then None else flawed (fun _ => shown name +++ " is not a " +++ role_name r).

  Definition misfit (f : form) : option flaw := flawed (fun _ => described f +++ " is needed").

  Fixpoint flaw_in (f : form) (j : json) : option flaw :=
    match f, j with
    | Any _ test, _ => if test j then None else misfit f
    | Name r, Atom (Text t) => stranger r t
    | ListOf at_least g, Array l =>
        if at_least <=? length (firstn at_least l) then first_flaw (flaw_in g) (fun i _ => "item " +++ figure i) 1 l
        else misfit f
    | Couple, Array [Atom (Text m); Atom (Text w)] => besides (stranger Proposer m) (stranger Receiver w)
    | By r g, Object l =>
        first_flaw (fun m => besides (stranger r (fst m)) (flaw_in g (snd m))) (fun _ m => shown (fst m)) 1 l
    | Key required key g others, Object l =>
        let name := text_of key in
        match (if existsb (fun m => same name (fst m)) l
               then option_map (inside (fun _ => shown name)) (flaw_in g j@name)
               else if required then flawed (fun _ => "the key " +++ shown name +++ " is missing") else None) with
        | None => flaw_in others (Object (those (fun m => negb (same name (fst m))) l))
        | found => found
        end
    | Closed, Object [] => None
    | Closed, Object (m :: _) => flawed (fun _ => "unknown key " +++ shown (fst m))
    | Either g h, _ =>
        match flaw_in g j with
        | None => None
        | first => match flaw_in h j with
                   | None => None
                   | second => if resembles g j then first else if resembles h j then second else misfit f
                   end
        end
    | _, _ => misfit f
    end.
End Forms.

Lemma no_first_flaw {A} (check : A -> option flaw) step l :
  forall next, first_flaw check step next l = None -> forall x, In x l -> check x = None.
Proof.
  induction l as [|y l IH]; simpl; [easy|]. intros next. destruct (check y) eqn:E; [easy|]. intros H x [<-|]; eauto.
Qed.

Lemma neither a b : besides a b = None -> a = None /\ b = None.
Proof. now destruct a. Qed.

Lemma flawless rolls side f :
  (forall r, rolls r = roll_of (side r)) -> forall j, flaw_in rolls f j = None -> fits side f j.
Proof.
  intros Rolls.
  assert (Known : forall r t, stranger rolls r t = None -> In t (side r)).
  { intros r t. unfold stranger. rewrite Rolls, index_is. destruct (number _ t) eqn:E; [|easy].
    now apply number_found in E. }
  induction f as [what test|r|n f IH| |r f IH|required key f IH others IHo| |f IH g IHg]; intros j; cbn [flaw_in fits].
  - now destruct (test j).
  - destruct j as [[]| |]; try easy. apply Known.
  - destruct j as [|l|]; try easy. rewrite firstn_length. destruct (Nat.leb_spec n (Nat.min n (length l))); [|easy].
    intros E. split; [lia|]. intros i I. apply IH, (no_first_flaw _ _ _ _ E _ I).
  - destruct j as [|[|[[]| |] [|[[]| |] [|]]]|]; try easy. intros []%neither. auto.
  - destruct j as [| |l]; try easy. intros E key value I. apply (no_first_flaw _ _ _ _ E), neither in I as []. auto.
  - destruct j as [| |l]; try easy. rewrite those_is.
    destruct (existsb _ l); [destruct (flaw_in rolls f _) eqn:E|destruct required]; try easy; simpl; auto.
  - now destruct j as [| |[]].
  - destruct (flaw_in rolls f j) eqn:F; auto. destruct (flaw_in rolls g j) eqn:G; auto.
    now destruct (resembles f j), (resembles g j).
Qed.

(** * The specification, part 3: what a certificate claims, and the words in which that is printed

    The functions here say what is meant, however slowly they would run. Nothing in this file is proved. *)

From Coq Require Import QArith_base.
From Standalone Require Export Grammar Claims.
Local Close Scope Q_scope.

(** ** Parts of a value

    What is absent counts as null, and so as empty. [fits], below, rules out a value of the wrong type. *)

Definition items (j : json) : list json := match j with Array l => l | _ => [] end.
Definition members (j : json) : list (text * json) := match j with Object l => l | _ => [] end.
Definition texts (j : json) : list text := match j with Atom (Text t) => [t] | _ => [] end.
Definition amount (j : json) : N := match j with Atom (Whole z) => Z.to_N z | _ => 0%N end.
Definition given (j : json) : bool := match j with Atom Null => false | _ => true end.
Definition is_true (j : json) : bool := match j with Atom (Boolean true) => true | _ => false end.
Definition is (t : text) (j : json) : bool := match j with Atom (Text u) => same t u | _ => false end.

Definition under (wanted : text -> bool) (j : json) : json :=
  match find (fun m => wanted (fst m)) (members j) with Some m => snd m | None => Atom Null end.

Definition field (j : json) (key : text) : json := under (same key) j.
Infix "@" := field (at level 8, left associativity).

(** A value of true or false says that this holds, or that it does not. An absent one says nothing. *)
Definition says (j : json) (this : Prop) : Prop := given j = true -> if is_true j then this else ~ this.

(** ** Names

    Each side is numbered from 0, in the order in which it is declared. *)

Definition declared (j : json) : list text := map fst (members j) ++ flat_map texts (items j).
Definition everyone (side : list text) : list N := map N.of_nat (seq 0 (length side)).

Fixpoint number (side : list text) (name : text) : option N :=
  match side with
  | [] => None
  | first :: rest => if same name first then Some 0%N else option_map N.succ (number rest name)
  end.

Definition named (side : list text) (j : json) : option N :=
  match j with Atom (Text t) => number side t | _ => None end.
Definition one_or_none {A} (o : option A) : list A := match o with Some x => [x] | None => [] end.
Definition names (side : list text) (j : json) : list N := flat_map (fun i => one_or_none (named side i)) (items j).

Definition ties (side : list text) (j : json) : list (list N) :=
  map (fun i => one_or_none (named side i) ++ names side i) (items j).

(** What an object holds under the name of participant [x]. *)
Definition entry (side : list text) (j : json) (x : N) : json := under (fun key => is_with (number side key) x) j.

(** A lottery's number, such as "-12.50": 45 is the minus sign and 46 the point. *)
Fixpoint at_point (t : text) : text * option text :=
  match t with
  | [] => ([], None)
  | c :: rest => if N.eqb c 46 then ([], Some rest) else let (whole, part) := at_point rest in (c :: whole, part)
  end.

Definition decimal (j : json) : option Q :=
  match j with
  | Atom (Text t) =>
      let negative := same (firstn 1 t) [45%N] in
      (* 82 characters are already too many. *)
      let (whole, part) := at_point (firstn 82 (if negative then tl t else t)) in
      let places := concat (one_or_none part) in
      if forallb (fun ds => forallb is_digit ds && (1 <=? length ds) && (length ds <=? 40)) (whole :: one_or_none part)
      then let size := Z.of_N (in_base 10 (whole ++ places)) in
           let scale := fold_left (fun d _ => 10 * d)%positive places 1%positive in
           Some (Qmake (if negative then Z.opp size else size) scale)
      else None
  | _ => None
  end.

(** ** The form, after certificate.schema.json *)

Inductive role := Proposer | Receiver.

Inductive form :=
| Any (what : literal) (test : json -> bool)
| Name (r : role)
| ListOf (at_least : nat) (f : form)
| Couple (* a proposer and a receiver *)
| By (r : role) (f : form) (* an object whose keys are names *)
| Key (required : bool) (key : literal) (f : form) (others : form)
| Closed (* an object with no keys, or no more *)
| Either (f g : form).

Section Fits.
  Variable side : role -> list text.

  Fixpoint fits (f : form) (j : json) : Prop :=
    match f, j with
    | Any _ test, _ => test j = true
    | Name r, Atom (Text t) => In t (side r)
    | ListOf at_least f, Array l => at_least <= length l /\ forall i, In i l -> fits f i
    | Couple, Array [Atom (Text m); Atom (Text w)] => In m (side Proposer) /\ In w (side Receiver)
    | By r f, Object l => forall key value, In (key, value) l -> In key (side r) /\ fits f value
    | Key required key f others, Object l =>
        (if existsb (fun m => same key (fst m)) l then fits f j@key else required = false) /\
        fits others (Object (filter (fun m => negb (same key (fst m))) l))
    | Closed, Object [] => True
    | Either f g, _ => fits f j \/ fits g j
    | _, _ => False
    end.
End Fits.

Notation "'needs' key 'as' f ; others" := (Key true key f others) (at level 90, key at level 0, right associativity).
Notation "'allows' key 'as' f ; others" := (Key false key f others) (at level 90, key at level 0, right associativity).

Definition whole (what : literal) (test : Z -> bool) :=
  Any what (fun j => match j with Atom (Whole z) => test z | _ => false end).
Definition Count := whole "a whole number from 0" (Z.leb 0).
Definition Flag := Any "true or false" (fun j => match j with Atom (Boolean _) => true | _ => false end).
Definition Note := Any "text" (fun j => match j with Atom (Text _) => true | _ => false end).
Definition Nothing := Any "null" (fun j => negb (given j)).
Definition Word (w : literal) := Any w (is w).
Definition Decimal := Any "a decimal number in quotes" (fun j => if decimal j then true else false).
Infix "or" := Either (at level 85, right associativity).
Definition Names (r : role) := ListOf 0 (Name r).
Definition Tied (r : role) := ListOf 0 (Name r or ListOf 2 (Name r)).
Definition Pairs := By Proposer (Name Receiver or Nothing).
Definition Seed := whole "a whole number" (fun _ => true) or Nothing.
Definition Rule := Word "order" or Word "single" or Word "multiple".

Inductive kind := Blacklists | Divorces | Manipulation | Matching.

Section Certificate.
  Variable doc : json.

  Definition kind_of : kind :=
    if is "divorces" doc@"kind" then Divorces else if is "manipulation" doc@"kind" then Manipulation
    else if is "matching" doc@"kind" then Matching else Blacklists.

  Definition submitted_form (others : form) : form :=
    needs "proposers" as By Proposer (Names Receiver);
    needs "receivers" as By Receiver (Names Proposer) or Names Receiver;
    needs "others" as Word "acceptable" or Word "blacklisted";
    needs "lists" as By Receiver (Names Proposer);
    needs "blacklists" as By Receiver
      (if is "acceptable" doc@"others" then Names Proposer
       else Any "an empty list" (fun j => match j with Array [] => true | _ => false end));
    others.

  Definition blacklists_form : form := submitted_form (
    needs "groups" as ListOf 0 (Names Receiver);
    needs "total" as Count; needs "lower_bound" as Count; needs "method" as Note; Closed).

  Definition moments : literal := if is_true doc@"at_once" then "nights" else "seasons".

  Definition divorces_form : form := submitted_form (
    needs "strategies" as By Receiver (Word "never" or
      (allows "partners" as Names Proposer;
       allows moments as ListOf 0 (whole "a whole number from 1" (Z.leb 1)); Closed));
    needs "priority" as Names Receiver; allows "at_once" as Flag; needs "divorces" as Count; Closed).

  Definition manipulation_form : form :=
    needs "proposers" as By Proposer (Names Receiver);
    needs "receivers" as By Receiver (Names Proposer);
    allows "coalition" as Names Receiver or Nothing;
    needs "least" as Word "liars" or Word "dropped"; needs "reorder_only" as Flag; needs "possible" as Flag;
    if is_true doc@"possible" then
      needs "liars" as Names Receiver; needs "dropped" as Count; needs "unique" as Flag;
      needs "lists" as By Receiver (Names Proposer);
      needs "sets" as ListOf 0
        (needs "price" as Count; needs "receivers" as Names Receiver; allows "within" as Count or Nothing; Closed);
      Closed
    else needs "stuck" as Names Receiver; allows "blocking_pair" as Couple or Nothing; Closed.

  Definition Breaking : form :=
    allows "proposers" as By Proposer (Names Receiver); allows "receivers" as By Receiver (Names Proposer); Closed.

  Definition witness (claim : literal) (for_true for_false : form) (others : form) : form :=
    if given doc@"claims"@claim
    then allows claim as (if is_true doc@"claims"@claim then for_true else for_false); others
    else others.

  Definition matching_form : form :=
    let Group := needs "group" as ListOf 1 (Name Receiver); Closed in
    needs "proposers" as By Proposer (Tied Receiver);
    needs "receivers" as By Receiver (Tied Proposer);
    allows "strict" as Breaking;
    needs "claims" as
      (needs "stable" as Flag; allows "best_for" as Word "proposers" or Word "receivers"; allows "unique" as Flag;
       allows "reachable" as Flag; allows "published_lottery" as Flag; allows "one_lottery" as Flag; Closed);
    Key (given doc@"claims"@"published_lottery") "lottery" (By Proposer (Decimal or By Receiver Decimal)) (
    allows "witnesses" as
      witness "unique" (Any "no witness" (fun _ => false)) (needs "matching" as Pairs; Closed) (
      witness "reachable" Breaking Group (
      witness "published_lottery" Breaking Group (
      witness "one_lottery"
        (needs "order" as Names Proposer; allows "proposers" as By Proposer (Names Receiver); Closed)
        ((needs "cycle" as ListOf 1 (Name Proposer); Closed) or (needs "search" as Any "true" is_true; Closed))
      Closed)));
    Closed).

  Definition certificate_form : form :=
    needs "format" as Word "matchproof-certificate";
    needs "version" as whole "1" (Z.eqb 1);
    needs "kind" as Word "blacklists" or Word "divorces" or Word "manipulation" or Word "matching";
    allows "capacities" as By Receiver (whole "a number of seats" (fun z => (0 <=? z) && (z <? 0x8000000000000000))%Z);
    needs "matching" as Pairs;
    allows "tie_breaking" as (needs "rule" as Rule; needs "seed" as Seed; Closed);
    allows "priorities" as
      (needs "rule" as Word "tied" or Word "grades" or Rule; needs "seed" as Seed;
       needs "column" as (if is "grades" doc@"priorities"@"rule" then Note else Nothing); Closed);
    match kind_of with
    | Blacklists => blacklists_form | Divorces => divorces_form
    | Manipulation => manipulation_form | Matching => matching_form
    end.

  (** ** The market *)

  Definition Ms : list text := declared doc@"proposers".
  Definition Ws : list text := declared doc@"receivers".

  Definition wishes (m : N) : list (list N) := ties Ws (entry Ms doc@"proposers" m).
  Definition priorities (w : N) : list (list N) := ties Ms (entry Ws doc@"receivers" w).
  Definition seats (j : json) : N := if given j then amount j else 1%N.

  Definition the_market : market :=
    {| proposers := everyone Ms; receivers := everyone Ws;
       capacity := fun w => seats (entry Ws doc@"capacities" w); choices := fun m => concat (wishes m) |}.

  Definition truth : profile := fun w => concat (priorities w).
  Definition target : matching := fun m => named Ws (entry Ms doc@"matching" m).

  (** ** The kind "blacklists" *)

  Fixpoint first_mentions (l : list N) : list N :=
    match l with
    | [] => []
    | x :: rest => x :: filter (fun y => negb (N.eqb y x)) (first_mentions rest)
    end.

  Definition submitted : profile := fun w =>
    let head := names Ms (entry Ws doc@"lists" w) in
    let refused := names Ms (entry Ws doc@"blacklists" w) in
    if is "acceptable" doc@"others"
    then filter (fun m => negb (member m refused)) (first_mentions ((head ++ truth w) ++ everyone Ms))
    else head.

  Definition blacklists_claim : Prop :=
    certified the_market submitted target (amount doc@"total") (amount doc@"lower_bound").

  (** ** The kind "divorces" *)

  Definition asks (w m moment : N) : bool :=
    let strategy := entry Ws doc@"strategies" w in
    member m (names Ms strategy@"partners") || member moment (map amount (items strategy@moments)).

  Definition divorces_claim : Prop :=
    (forall w, In w (everyone Ws) -> capacity the_market w = 1%N) /\
    is_profile the_market submitted /\ total the_market submitted = 0 /\
    run_ends the_market submitted asks (names Ws doc@"priority") (is_true doc@"at_once") target
      (amount doc@"divorces") (choices the_market) 1 0.

  (** ** The kind "manipulation" *)

  (** One who is absent from the object keeps the usual list. *)
  Definition replaced (owners others : list text) (j : json) (usual : N -> list N) (x : N) : list N :=
    if given (entry owners j x) then names others (entry owners j x) else usual x.

  Definition may_lie (w : N) : Prop := given doc@"coalition" = true -> In w (names Ws doc@"coalition").

  Definition manipulation_claim : Prop :=
    let reorder_only := is_true doc@"reorder_only" in
    if is_true doc@"possible" then
      let reports := replaced Ws Ms doc@"lists" truth in
      let lies := fun P => length (liars the_market truth P) in
      let drops := dropped the_market truth in
      is_profile the_market reports /\
      Permutation (liars the_market truth reports) (names Ws doc@"liars") /\
      N.of_nat (drops reports) = amount doc@"dropped" /\
      says doc@"unique" (forces the_market reports target) /\
      if is "liars" doc@"least" then cheapest the_market truth may_lie reorder_only target lies drops reports
      else cheapest the_market truth may_lie reorder_only target drops lies reports
    else
      (forall reports, ~ succeed the_market truth may_lie reorder_only target reports) /\
      forall jm jw m w, items doc@"blocking_pair" = [jm; jw] -> named Ms jm = Some m -> named Ws jw = Some w ->
        would_go the_market target m w /\ would_take the_market truth target w m.

  (** ** The kind "matching" *)

  Definition published : lottery := fun w m =>
    match entry Ms doc@"lottery" m with
    | Object l => decimal (entry Ws (Object l) w)
    | j => decimal j
    end.

  Definition no_ties : Prop :=
    (forall m tie, In m (everyone Ms) -> In tie (wishes m) -> length tie <= 1) /\
    (forall w tie, In w (everyone Ws) -> In tie (priorities w) -> length tie <= 1).

  Definition matching_claim : Prop :=
    let claims := doc@"claims" in
    let lists := replaced Ms Ws doc@"strict"@"proposers" (choices the_market) in
    let P := replaced Ws Ms doc@"strict"@"receivers" truth in
    let M := with_choices the_market lists in
    (if given doc@"strict"
     then tie_breaking the_market wishes priorities lists P /\ says claims@"stable" (stable M P target)
     else says claims@"stable" (weakly_stable the_market wishes priorities target) /\
          (given claims@"best_for" || given claims@"unique" = true -> no_ties)) /\
    (is "proposers" claims@"best_for" = true -> proposer_optimal M P target) /\
    (is "receivers" claims@"best_for" = true -> receiver_optimal M P target) /\
    says claims@"unique" (forces M P target) /\
    says claims@"reachable" (reachable the_market wishes priorities target) /\
    says claims@"published_lottery" (given_by the_market wishes priorities target published) /\
    says claims@"one_lottery" (by_one_lottery the_market wishes priorities target).

  (** ** A true certificate *)

  Definition true_certificate : Prop :=
    fits (fun r => match r with Proposer => Ms | Receiver => Ws end) certificate_form doc /\
    NoDup Ws /\ well_formed the_market /\ is_profile the_market truth /\
    match kind_of with
    | Blacklists => blacklists_claim | Divorces => divorces_claim
    | Manipulation => manipulation_claim | Matching => matching_claim
    end.
End Certificate.

(** * From tokens to a value, one token at a time *)

From Standalone Require Export Messages.

(** An open array or object, with what it holds so far, latest first. *)
Inductive frame := InArray (done : list json) | InObject (done : list (text * json)) (key : text).

Inductive parser :=
| WantValue (stack : list frame)
| HasValue (j : json) (stack : list frame)
| WantKey (done : list (text * json)) (stack : list frame)
| WantColon (key : text) (done : list (text * json)) (stack : list frame).

Definition nested (stack : list frame) (p : parser) : parser + text :=
  if skipn 19 stack then inl p else inr (text_of "nested deeper than the limit of 20").

Definition close_object (done : list (text * json)) (stack : list frame) : parser + text :=
  let l := reversed done in
  match first_repeat Blank (each fst l) with
  | None => inl (HasValue (Object l) stack)
  | Some key => inr ("the key " +++ shown key +++ " is given twice in the object that ends here")
  end.

Definition take_value (stack : list frame) (t : token) : parser + text :=
  match t, stack with
  | Scalar a, _ => inl (HasValue (Atom a) stack)
  | OpenArray, _ => nested stack (WantValue (InArray [] :: stack))
  | OpenObject, _ => nested stack (WantKey [] stack)
  | CloseArray, InArray [] :: outer => inl (HasValue (Array []) outer)
  | _, _ => inr (text_of "not JSON: a value is needed")
  end.

Definition take (p : parser) (t : token) : parser + text :=
  match p, t with
  | WantValue stack, _ => take_value stack t
  | HasValue j (InArray done :: outer), Comma => inl (WantValue (InArray (j :: done) :: outer))
  | HasValue j (InArray done :: outer), CloseArray => inl (HasValue (Array (reversed (j :: done))) outer)
  | HasValue j (InObject done key :: outer), Comma => inl (WantKey ((key, j) :: done) outer)
  | HasValue j (InObject done key :: outer), CloseObject => close_object ((key, j) :: done) outer
  | HasValue _ [], _ => inr (text_of "not JSON: more follows the end")
  | HasValue _ _, _ => inr (text_of "not JSON: a comma or the closing bracket is needed")
  | WantKey done stack, Scalar (Text key) => inl (WantColon key done stack)
  | WantKey [] stack, CloseObject => inl (HasValue (Object []) stack)
  | WantKey _ _, _ => inr (text_of "not JSON: a key in quotes is needed")
  | WantColon key done stack, Colon => inl (WantValue (InObject done key :: stack))
  | WantColon _ _ _, _ => inr (text_of "not JSON: a colon is needed")
  end.

Fixpoint take_all (p : parser) (ts : list token) : parser + text :=
  match ts with
  | [] => inl p
  | t :: rest => match take p t with inl next => take_all next rest | failure => failure end
  end.

(** ** A state determines the tokens that led to it *)

Definition written_member (m : text * json) : list token := Scalar (Text (fst m)) :: Colon :: written (snd m).

Fixpoint so_far {A} (write : A -> list token) (done : list A) : list token :=
  match done with [] => [] | x :: earlier => so_far write earlier ++ write x ++ [Comma] end.

Fixpoint opening (stack : list frame) : list token :=
  match stack with
  | [] => []
  | InArray done :: outer => opening outer ++ [OpenArray] ++ so_far written done
  | InObject done key :: outer => opening outer ++ [OpenObject] ++ so_far written_member done ++
      [Scalar (Text key); Colon]
  end.

Definition history (p : parser) : list token :=
  match p with
  | WantValue stack => opening stack
  | HasValue j stack => opening stack ++ written j
  | WantKey done stack => opening stack ++ [OpenObject] ++ so_far written_member done
  | WantColon key done stack => opening stack ++ [OpenObject] ++ so_far written_member done ++ [Scalar (Text key)]
  end.

Definition values (f : frame) : list json := match f with InArray done => done | InObject done _ => map snd done end.

Definition finished_values (p : parser) : list json :=
  match p with
  | WantValue stack => flat_map values stack
  | HasValue j stack => j :: flat_map values stack
  | WantKey done stack | WantColon _ done stack => map snd done ++ flat_map values stack
  end.

Lemma commas_so_far {A} (write : A -> list token) done : forall later, later <> [] ->
  with_commas (map write (rev_append done later)) = so_far write done ++ with_commas (map write later).
Proof.
  induction done as [|x done IH]; intros later NE; auto. simpl rev_append. rewrite IH by easy.
  destruct later; [easy|]. simpl. now rewrite <- !app_assoc.
Qed.

Lemma take_history p t next : take p t = inl next -> history next = history p ++ [t].
Proof.
  destruct p as [stack|j stack|done stack|key done stack]; cbn [take].
  - unfold take_value, nested. destruct t; try easy.
    + destruct (skipn 19 stack); now intros [= <-].
    + destruct stack as [|[[|]|]]; try easy. intros [= <-]. simpl. now rewrite <- app_assoc.
    + destruct (skipn 19 stack); now intros [= <-].
    + now intros [= <-].
  - destruct stack as [|[done|done key] outer], t; try easy; unfold close_object, reversed; cbn [rev_append];
      try (destruct (first_repeat _ _); [easy|]); intros [= <-]; cbn [history opening written so_far];
      fold written_member; rewrite ?commas_so_far by easy; simpl; now repeat (rewrite <- ?app_assoc; simpl).
  - destruct done, t as [| | | | | |[]]; try easy; intros [= <-]; simpl; now repeat (rewrite <- ?app_assoc; simpl).
  - destruct t; try easy. intros [= <-]. simpl. now repeat (rewrite <- ?app_assoc; simpl).
Qed.

Lemma take_keys p t next :
  take p t = inl next -> Forall no_repeated_keys (finished_values p) -> Forall no_repeated_keys (finished_values next).
Proof.
  destruct p as [stack|j stack|done stack|key done stack]; cbn [take].
  - unfold take_value, nested. destruct t; try easy.
    + destruct (skipn 19 stack); now intros [= <-].
    + destruct stack as [|[[|]|]]; try easy. intros [= <-]. now repeat constructor.
    + destruct (skipn 19 stack); now intros [= <-].
    + intros [= <-]. now repeat constructor.
  - destruct stack as [|[done|done key] outer], t; try easy; try now intros [= <-].
    + rewrite reversed_is. intros [= <-] [Inner Outer]%(Forall_app _ (j :: done)). repeat constructor; auto.
      now apply (Forall_rev Inner).
    + unfold close_object. rewrite each_is, reversed_is. destruct (first_repeat _ _) eqn:E; [easy|].
      intros [= <-] [Inner Outer]%(Forall_app _ (map snd ((key, j) :: done))). constructor; auto.
      constructor; [now apply no_repeat|]. apply Forall_rev in Inner. now rewrite <- map_rev in Inner.
  - destruct done, t as [| | | | | |[]]; try easy; intros [= <-]; auto. now repeat constructor.
  - destruct t; try easy. now intros [= <-].
Qed.

Lemma parser_is_sound ts j : take_all (WantValue []) ts = inl (HasValue j []) -> ts = written j /\ no_repeated_keys j.
Proof.
  enough (H : forall p, take_all p ts = inl (HasValue j []) -> Forall no_repeated_keys (finished_values p) ->
              history p ++ ts = written j /\ no_repeated_keys j) by (intros E; apply (H _ E); constructor).
  induction ts as [|t ts IH]; simpl; intros p.
  - intros [= ->] K%Forall_inv. now rewrite app_nil_r.
  - destruct (take p t) as [next|] eqn:E; [|easy]. intros Rest K%(take_keys _ _ _ E).
    specialize (IH next Rest K). now rewrite (take_history _ _ _ E), <- app_assoc in IH.
Qed.

Lemma take_all_app a b : forall p next, take_all p a = inl next -> take_all p (a ++ b) = take_all next b.
Proof. induction a; simpl; intros p next; [now intros [= ->]|]. destruct (take p a); [auto|easy]. Qed.

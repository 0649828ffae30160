(** * From bytes to a value, one byte at a time *)

From Standalone Require Export Parser.
Local Open Scope N_scope.

(** Bytes and units that have been read are kept latest first, but for those of an unfinished character. *)
Inductive mode := Between | InText (done : text) (pending : list N) | InWord (done : list N) (length : N).

(** [known] holds one copy of each text, so that a name takes its space once however many lists it is in. *)
Inductive reader :=
| Opening (expected : list N)
| Reading (now : mode) (p : parser) (known : dictionary token) (line : N)
| Stopped (covered : bool) (why : text).

Definition byte_order_mark : list N := [239; 187; 191].
Definition unread : reader := Opening byte_order_mark.
Definition begun : reader := Reading Between (WantValue []) Blank 1.

Definition at_line (line : N) (why : text) : text := "line " +++ figure line +++ ": " +++ why.
Definition refuse (line : N) (why : text) : reader := Stopped true (at_line line why).

Definition emit (ts : list token) (p : parser) (known : dictionary token) (line : N) : reader :=
  match take_all p ts with inl next => Reading Between next known line | inr why => refuse line why end.

Definition end_text (t : text) (p : parser) (known : dictionary token) (line : N) : reader :=
  match look_up known t with
  | Some copy => emit [copy] p known line
  | None => let new := Scalar (Text t) in emit [new] p (enter t new known) line
  end.

(** Converting a number takes quadratic time, so one that is longer than any real count is not converted. *)
Definition end_word (done : list N) (length : N) (marks : list token) (p : parser) known (line : N) : reader :=
  if (100 <? length) && forallb is_digit (removelast done)
  then Stopped false (at_line line "a number of over 100 characters is not covered")
  else match word (reversed done) with
       | Some a => emit (Scalar a :: marks) p known line
       | None => refuse line (shown (reversed done) +++ " is not a whole number, true, false, null or text in quotes")
       end.

Definition counting_line (b : N) (r : reader) : reader :=
  match r with Reading now p known line => if b =? 10 then Reading now p known (N.succ line) else r | _ => r end.

Definition advance (r : reader) (b : N) : reader :=
  match r with
  | Reading Between p known line =>
      match separator b with
      | Some marks => counting_line b (emit marks p known line)
      | None => Reading (if b =? 34 then InText [] [] else InWord [b] 1) p known line
      end
  | Reading (InText done pending) p known line =>
      if is_empty pending && (b =? 34) then end_text (reversed done) p known line
      else let bytes := pending ++ [b] in
           match character bytes with
           | Some c => Reading (InText (rev_append c done) []) p known line
           | None => if skipn 5 bytes then Reading (InText done bytes) p known line
                     else refuse line "a text holds a control character, a bad escape or bytes that are not UTF-8"
           end
  | Reading (InWord done length) p known line =>
      match separator b with
      | Some marks => counting_line b (end_word done length marks p known line)
      | None => if 4300 <? length then refuse line "a number has too many digits, or a word lacks its quotes"
                else Reading (InWord (b :: done) (N.succ length)) p known line
      end
  | _ => r
  end.

Definition feed (r : reader) (b : N) : reader :=
  match r with
  | Opening [] => advance begun b
  | Opening ((next :: rest) as expected) =>
      if b =? next then Opening rest
      else if negb (same expected byte_order_mark) then refuse 1 "this is not UTF-8 text"
      else if member b [0; 254; 255]
      then Stopped false "the file starts as UTF-16 or UTF-32 does, and only UTF-8 is covered"
      else advance begun b
  | _ => advance r b
  end.

Definition result (r : reader) : json + verdict :=
  match r with
  | Reading Between (HasValue j []) _ _ => inl j
  | Reading _ _ _ line => inr (Malformed (at_line line "not a whole JSON object: the file ends too soon"))
  | Opening _ => inr (Malformed "the file is empty")
  | Stopped covered why => inr (if covered then Malformed why else Undecided why)
  end.

(** ** What is read is what the bytes spell *)

Definition faithful (known : dictionary token) : Prop :=
  forall t copy, look_up known t = Some copy -> copy = Scalar (Text t).

(** In this mode, the remaining bytes give the remaining tokens. *)
Definition continues (now : mode) (bytes : list N) (ts : list token) : Prop :=
  match now with
  | Between => tokens bytes ts
  | InText done pending => exists body t rest later,
      bytes = body ++ 34 :: rest /\ characters (pending ++ body) t /\ tokens rest later /\
        ts = Scalar (Text (rev done ++ t)) :: later
  | InWord done _ => tokens (rev done ++ bytes) ts
  end.

Definition leads_to (j : json) (bytes : list N) (r : reader) : Prop :=
  match r with
  | Reading now p known _ => faithful known -> exists ts, continues now bytes ts /\ take_all p ts = inl (HasValue j [])
  | _ => False
  end.

Lemma uncounted j bytes b r : leads_to j bytes (counting_line b r) -> leads_to j bytes r.
Proof. destruct r; simpl; auto. now destruct (b =? 10). Qed.

Lemma emitted j bytes marks p known line :
  leads_to j bytes (emit marks p known line) -> faithful known ->
  exists ts, tokens bytes ts /\ take_all p (marks ++ ts) = inl (HasValue j []).
Proof.
  unfold emit. destruct (take_all p marks) eqn:E; [|easy]. intros H (ts & ? & ?)%H.
  exists ts. now rewrite (take_all_app _ _ _ _ E).
Qed.

Lemma advanced j bytes r b : leads_to j bytes (advance r b) -> leads_to j (b :: bytes) r.
Proof.
  destruct r as [|[|done pending|done length] p known line|]; cbn [advance]; auto; intros H Known.
  - destruct (separator b) as [marks|] eqn:E.
    + apply uncounted, emitted in H as (ts & ? & ?); auto. exists (marks ++ ts). split; auto. now constructor.
    + destruct (H Known) as (ts & C & ?). exists ts. split; auto. destruct (N.eqb_spec b 34) as [->|]; auto.
      destruct C as (body & t & rest & later & -> & ? & ? & ->). now constructor.
  - destruct (is_empty pending && (b =? 34)) eqn:E.
    + destruct pending; [|easy]. apply N.eqb_eq in E as ->. unfold end_text in H. rewrite reversed_is in H.
      assert (exists ts, tokens bytes ts /\ take_all p ([Scalar (Text (rev done))] ++ ts) = inl (HasValue j []))
        as (ts & ? & Rest).
      { destruct (look_up known _) eqn:L; [rewrite (Known _ _ L) in H|]; apply emitted in H; auto.
        intros t copy. rewrite look_up_enter. destruct (sameP t (rev done)); [congruence|apply Known]. }
      eexists. split; [|exact Rest]. exists [], [], bytes, ts. rewrite !app_nil_r. now repeat constructor.
    + destruct (character _) as [c|] eqn:C; [|destruct (skipn 5 _); [|easy]];
        destruct (H Known) as (ts & (body & t & rest & later & -> & Body & ? & ->) & Rest); eexists;
          (split; [|exact Rest]).
      * exists (b :: body), (c ++ t), rest, later. repeat split; auto.
        -- change (b :: body) with ([b] ++ body). rewrite app_assoc. now constructor.
        -- now rewrite rev_append_rev, rev_app_distr, rev_involutive, app_assoc.
      * exists (b :: body), t, rest, later. now rewrite <- app_assoc in Body.
  - destruct (separator b) as [marks|] eqn:E.
    + apply uncounted in H. unfold end_word in H. rewrite reversed_is in H. destruct (_ && _); [easy|].
      destruct (word _) as [a|] eqn:W; [|easy]. apply emitted in H as (ts & ? & Rest); auto.
      eexists. split; [|exact Rest]. apply bare; auto; [intros ? [= <-]; congruence|now constructor].
    + destruct (4300 <? length); [easy|]. destruct (H Known) as (ts & C & ?). exists ts. split; auto.
      simpl in C. now rewrite <- app_assoc in C.
Qed.

Lemma stays_open r b expected : advance r b = Opening expected -> r = Opening expected.
Proof.
  destruct r as [|[]|]; cbn [advance]; auto; unfold end_text, end_word, emit, refuse, counting_line; intros H;
    repeat match type of H with context [match ?x with _ => _ end] =>
      lazymatch x with context [match _ with _ => _ end] => fail | _ => destruct x; try discriminate H end end.
Qed.

Lemma read_on j bytes :
  forall r, (forall e, r <> Opening e) -> result (fold_left feed bytes r) = inl j -> leads_to j bytes r.
Proof.
  induction bytes as [|b bytes IH]; intros r Begun; cbn [fold_left].
  - destruct r as [|[] [|? []| |]|]; try easy. intros [= ->] _. exists []. now repeat constructor.
  - replace (feed r b) with (advance r b) by (destruct r as [e| |]; auto; now destruct (Begun e)).
    intros H. apply advanced, IH; auto. now intros e E%stays_open%Begun.
Qed.

Theorem reader_is_sound file j : result (fold_left feed file unread) = inl j -> spells file j.
Proof.
  assert (Body : forall bytes, result (fold_left feed bytes begun) = inl j -> no_repeated_keys j /\
    tokens bytes (written j)).
  { intros bytes H%read_on; [|easy]. destruct H as (ts & ? & [-> ?]%parser_is_sound); auto.
    intros t copy. now rewrite look_up_blank. }
  assert (Stop : forall bytes c why, result (fold_left feed bytes (Stopped c why)) <> inl j)
    by now intros ? ? ? H%read_on.
  destruct file as [|a file]; [easy|]. cbn [fold_left feed unread byte_order_mark].
  destruct (N.eqb_spec a 239) as [->|].
  - destruct file as [|b file]; [easy|]. cbn [fold_left feed].
    destruct (N.eqb_spec b 187) as [->|]; [|now intros H%Stop].
    destruct file as [|c file]; [easy|]. cbn [fold_left feed].
    destruct (N.eqb_spec c 191) as [->|]; [|now intros H%Stop].
    destruct file as [|d file]; [easy|]. intros []%(Body (d :: file)). split; auto. exists (d :: file). auto.
  - change (negb _) with false. cbv iota. destruct (member a _); [now intros H%Stop|].
    intros []%(Body (a :: file)). split; eauto.
Qed.

Lemma refusal_is_not_verified r : result r <> inr Verified.
Proof. now destruct r as [|[] [|? []| |]|[]]. Qed.

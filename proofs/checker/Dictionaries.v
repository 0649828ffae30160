(** * Tables by text *)

From Standalone Require Export Tables.

Inductive dictionary (A : Type) :=
| Blank | Only (key : text) (value : A) | Branch (here : option A) (next : table (dictionary A)).
Arguments Blank {A}.
Arguments Only {A}.
Arguments Branch {A}.

Section Dictionaries.
  Context {A : Type}.

  Fixpoint look_up (d : dictionary A) (key : text) {struct key} : option A :=
    match d with
    | Blank => None
    | Only k v => if same key k then Some v else None
    | Branch here next => match key with [] => here | c :: rest => look_up (fetch_or Blank next c) rest end
    end.

  Definition branches (d : dictionary A) : option A * table (dictionary A) :=
    match d with
    | Blank => (None, Empty)
    | Only [] v => (Some v, Empty)
    | Only (c :: rest) v => (None, store c (Only rest v) Empty)
    | Branch here next => (here, next)
    end.

  Fixpoint enter (key : text) (v : A) (d : dictionary A) : dictionary A :=
    match d with
    | Blank => Only key v
    | _ => let (here, next) := branches d in
           match key with
           | [] => Branch (Some v) next
           | c :: rest => Branch here (store c (enter rest v (fetch_or Blank next c)) next)
           end
    end.

  Lemma look_up_blank key : look_up Blank key = None.
  Proof. now destruct key. Qed.

  Lemma look_up_branches d key : look_up d key = look_up (Branch (fst (branches d)) (snd (branches d))) key.
  Proof.
    destruct d as [|[|c k] v|], key as [|b key]; simpl; auto; try (symmetry; apply look_up_blank).
    unfold fetch_or. rewrite fetch_store. destruct (N.eqb b c), key; auto.
  Qed.

  Lemma look_up_enter key v : forall d k, look_up (enter key v d) k = if same k key then Some v else look_up d k.
  Proof.
    induction key as [|c key IH]; intros d k.
    - rewrite (look_up_branches d). destruct d as [|[|]|], k; simpl; rewrite ?look_up_blank; auto.
    - assert (H : forall here next, look_up (Branch here (store c (enter key v (fetch_or Blank next c)) next)) k
                    = if same k (c :: key) then Some v else look_up (Branch here next) k).
      { intros. destruct k as [|b k]; simpl; auto. unfold fetch_or at 1. rewrite fetch_store.
        destruct (N.eqb_spec b c) as [->|]; simpl; auto. }
      destruct d as [|[|]|]; [now destruct k|..]; rewrite (look_up_branches _ k) at 1; symmetry;
        rewrite look_up_branches; symmetry; apply H.
  Qed.
End Dictionaries.

Fixpoint first_repeat (seen : dictionary unit) (l : list text) : option text :=
  match l with
  | [] => None
  | t :: rest => if look_up seen t then Some t else first_repeat (enter t tt seen) rest
  end.

Lemma no_repeat l : first_repeat Blank l = None -> NoDup l.
Proof.
  enough (H : forall seen, first_repeat seen l = None -> NoDup l /\ forall t, In t l -> look_up seen t = None)
    by apply H.
  induction l as [|u l IH]; simpl; intros seen; [now repeat constructor|].
  destruct (look_up seen u) eqn:New; [easy|]. intros [ND Rest]%IH. split.
  - constructor; auto. intros I%Rest. rewrite look_up_enter in I. now destruct (sameP u u).
  - intros t [<-|I%Rest]; auto. rewrite look_up_enter in I. now destruct (same t u).
Qed.

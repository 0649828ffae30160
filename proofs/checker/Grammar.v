(** * The specification, part 1: what a file's bytes spell

    This is JSON in UTF-8, with no repeated keys and no numbers but whole ones. A byte is a number.
    Nothing in this file is proved. *)

From Coq Require Export List NArith ZArith Bool.
From Coq Require Strings.Byte.
Export ListNotations.
Local Open Scope N_scope.

(** A text is its UTF-16 code units, by which JSON compares. So an escape names what the plain character does. *)
Definition text := list N.

Fixpoint same (a b : text) : bool :=
  match a, b with
  | [], [] => true
  | x :: a, y :: b => (x =? y) && same a b
  | _, _ => false
  end.

(** These lines let "abc" stand for a text. *)
Record literal := Literal { literal_bytes : list Byte.byte }.
Declare Scope literal_scope.
String Notation literal Literal literal_bytes : literal_scope.
Global Open Scope literal_scope.
Coercion text_of (l : literal) : text := map Byte.to_N (literal_bytes l).

Inductive atom := Null | Boolean (b : bool) | Whole (z : Z) | Text (t : text).
Inductive json := Atom (a : atom) | Array (items : list json) | Object (members : list (text * json)).

(** ** Characters between quotes *)

Definition in_range (low high b : N) : bool := (low <=? b) && (b <=? high).
Definition provided {A} (condition : bool) (value : A) : option A := if condition then Some value else None.

Definition is_digit : N -> bool := in_range 48 57.
Definition is_hex (b : N) : bool := is_digit b || in_range 65 70 b || in_range 97 102 b.
Definition digit (b : N) : N := if b <=? 57 then b - 48 else if b <=? 70 then b - 55 else b - 87.
Definition in_base (base : N) (digits : list N) : N := fold_left (fun n b => base * n + digit b) digits 0.

(** What follows a backslash, and what the two stand for: quote, backslash, slash, b, f, n, r and t. *)
Definition escapes : list (N * N) := [(34, 34); (92, 92); (47, 47); (98, 8); (102, 12); (110, 10); (114, 13); (116, 9)].

(** UTF-8: the first byte's share, then six bits from each later byte, for a code within the range. *)
Definition utf8 (share : N) (later : list N) (low high : N) : option text :=
  let code := fold_left (fun n b => 64 * n + (b - 128)) later share in
  provided (forallb (in_range 128 191) later && in_range low high code && negb (in_range 0xD800 0xDFFF code))
    (if code <? 0x10000 then [code] else [0xD800 + (code - 0x10000) / 1024; 0xDC00 + code mod 1024]).

(** The meaning of these bytes, if they are exactly one character. A quote is 34 and a backslash 92. *)
Definition character (bytes : list N) : option text :=
  match bytes with
  | [a] => provided (in_range 32 127 a && negb (a =? 34) && negb (a =? 92)) [a]
  | [a; b] =>
      if a =? 92 then option_map (fun e => [snd e]) (find (fun e => fst e =? b) escapes)
      else if in_range 192 223 a then utf8 (a - 192) [b] 0x80 0x7FF else None
  | [a; b; c] => if in_range 224 239 a then utf8 (a - 224) [b; c] 0x800 0xFFFF else None
  | [a; b; c; d] => if in_range 240 247 a then utf8 (a - 240) [b; c; d] 0x10000 0x10FFFF else None
  | [a; u; c; d; e; f] => provided ((a =? 92) && (u =? 117) && forallb is_hex [c; d; e; f]) [in_base 16 [c; d; e; f]]
  | _ => None
  end.

Inductive characters : list N -> text -> Prop :=
| no_characters : characters [] []
| one_more bytes c rest t : character bytes = Some c -> characters rest t -> characters (bytes ++ rest) (c ++ t).

(** ** Words without quotes *)

(** Digits, with no needless 0 in front. *)
Definition natural (bytes : list N) : option Z :=
  match bytes with
  | [] => None
  | first :: rest =>
      if forallb is_digit bytes && (negb (first =? 48) || same rest []) then Some (Z.of_N (in_base 10 bytes)) else None
  end.

Definition word (bytes : list N) : option atom :=
  if same bytes "null" then Some Null
  else if same bytes "true" then Some (Boolean true)
  else if same bytes "false" then Some (Boolean false)
  else if same (firstn 1 bytes) "-" then option_map (fun n => Whole (- n)) (natural (tl bytes))
  else option_map Whole (natural bytes).

(** ** Tokens *)

Inductive token := OpenArray | CloseArray | OpenObject | CloseObject | Comma | Colon | Scalar (a : atom).

(** The bytes that separate words, and their tokens. White space has none. *)
Definition separator (b : N) : option (list token) :=
  match b with
  | 32 | 9 | 10 | 13 => Some []
  | 91 => Some [OpenArray]  | 93 => Some [CloseArray]
  | 123 => Some [OpenObject] | 125 => Some [CloseObject]
  | 44 => Some [Comma] | 58 => Some [Colon]
  | _ => None
  end.

Inductive tokens : list N -> list token -> Prop :=
| no_tokens : tokens [] []
| separated b marks rest ts : separator b = Some marks -> tokens rest ts -> tokens (b :: rest) (marks ++ ts)
| quoted body t rest ts :
    characters body t -> tokens rest ts -> tokens (34 :: body ++ 34 :: rest) (Scalar (Text t) :: ts)
| bare bytes a rest ts :
    word bytes = Some a -> (forall b, hd_error rest = Some b -> separator b <> None) ->
    tokens rest ts -> tokens (bytes ++ rest) (Scalar a :: ts).

(** ** Values *)

Fixpoint with_commas (parts : list (list token)) : list token :=
  match parts with
  | [] => []
  | [last] => last
  | part :: rest => part ++ Comma :: with_commas rest
  end.

Fixpoint written (j : json) : list token :=
  match j with
  | Atom a => [Scalar a]
  | Array l => OpenArray :: with_commas (map written l) ++ [CloseArray]
  | Object l =>
      OpenObject :: with_commas (map (fun m => Scalar (Text (fst m)) :: Colon :: written (snd m)) l) ++ [CloseObject]
  end.

Inductive no_repeated_keys : json -> Prop :=
| in_atom a : no_repeated_keys (Atom a)
| in_array l : Forall no_repeated_keys l -> no_repeated_keys (Array l)
| in_object l : NoDup (map fst l) -> Forall no_repeated_keys (map snd l) -> no_repeated_keys (Object l).

(** A file may start with UTF-8's byte-order mark. *)
Definition spells (file : list N) (j : json) : Prop :=
  no_repeated_keys j /\
  exists bytes, (file = bytes \/ file = [239; 187; 191] ++ bytes) /\ tokens bytes (written j).

(** * The whole program: bytes in, an exit status and bytes out *)

From Standalone Require Export Lexer Blacklists Divorces Manipulation Matching.

Definition judge (doc : json) : verdict :=
  with_market doc match kind_of doc with
                  | Blacklists => judge_blacklists doc | Divorces => judge_divorces doc
                  | Manipulation => judge_manipulation doc | Matching => judge_matching doc
                  end.

Definition answer (claim : text) (v : verdict) : N * text :=
  match v with
  | Wrong problems => (1%N, line "false" +++ claim +++ flat_map (fun p => line ("problem: " +++ p)) problems)
  | Malformed flaw => (2%N, line "malformed" +++ line ("problem: " +++ flaw))
  | Undecided reason => (3%N, line "undecided" +++ claim +++ line ("problem: " +++ reason))
  | Verified => (0%N, claim)
  end.

Definition finish (r : reader) : N * text :=
  match result r with
  | inl doc =>
      let confirmed := confirmation doc in
      let claim := line ("claim: " +++ statement doc) in
      match judge doc with Verified => answer confirmed Verified | v => answer claim v end
  | inr v => answer [] v
  end.

Lemma judge_ok doc : judge doc = Verified -> true_certificate doc.
Proof.
  unfold judge. intros (Form & Once & R & Read & H)%with_market_ok. do 2 (split; [assumption|]).
  split; [apply (staged Read)|]. split; [apply Read|].
  destruct (kind_of doc);
    [exact (judge_blacklists_ok _ _ Read H)|exact (judge_divorces_ok _ _ Read H)
    |exact (judge_manipulation_ok Read H)|exact (judge_matching_ok Read H)].
Qed.

Lemma finish_ok r printed :
  finish r = (0%N, printed) -> exists doc, result r = inl doc /\ true_certificate doc /\ printed = confirmation doc.
Proof.
  unfold finish. pose proof (refusal_is_not_verified r). destruct (result r) as [doc|[]]; try easy.
  remember (confirmation doc) as confirmed. generalize (line ("claim: " +++ statement doc)). intros claim.
  destruct (judge doc) eqn:E; try discriminate. intros [= <-]. apply judge_ok in E. exists doc.
  exact (conj eq_refl (conj E Heqconfirmed)).
Qed.

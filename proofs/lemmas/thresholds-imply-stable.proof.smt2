; In any model of the clauses, giving everyone the first partner whose threshold is true is a stable
; matching. An answer of unsat proves this for markets of any size.
(set-logic UF)
(set-info :status unsat)
(declare-sort M 0)
(declare-sort W 0)
(declare-const noM M)
(declare-const noW W)
(declare-fun P (M W W) Bool)
(declare-fun R (W M M) Bool)
(declare-fun wife (M) W)
(declare-fun husband (W) M)
(define-fun mutual ((m M) (w W)) Bool (and (distinct m noM) (distinct w noW) (P m w noW) (R w m noM)))
(declare-fun A (M W) Bool)
(declare-fun a (M W) Bool)
(declare-fun B (M W) Bool)
(declare-fun b (M W) Bool)
; proposers' lists are orders
(assert (and
  (forall ((o M) (x W)) (not (P o x x)))
  (forall ((o M) (x W) (y W)) (or (= x y) (P o x y) (P o y x)))
  (forall ((o M) (x W) (y W) (z W)) (=> (and (P o x y) (P o y z)) (P o x z)))))
; receivers' lists are orders
(assert (and
  (forall ((o W) (x M)) (not (R o x x)))
  (forall ((o W) (x M) (y M)) (or (= x y) (R o x y) (R o y x)))
  (forall ((o W) (x M) (y M) (z M)) (=> (and (R o x y) (R o y z)) (R o x z)))))
; a or B
(assert (forall ((m M) (w W)) (=> (mutual m w) (or (a m w) (B m w)))))
; b or A
(assert (forall ((m M) (w W)) (=> (mutual m w) (or (b m w) (A m w)))))
; not A or a or not b
(assert (forall ((m M) (w W)) (=> (mutual m w) (or (not (A m w)) (a m w) (not (b m w))))))
; not B or b or not a
(assert (forall ((m M) (w W)) (=> (mutual m w) (or (not (B m w)) (b m w) (not (a m w))))))
; his ladder
(assert (forall ((m M) (w W)) (=> (mutual m w) (and (=> (a m w) (A m w)) (= (a m w) (exists ((v W)) (and (mutual m v) (P m v w) (A m v))))))))
; her ladder
(assert (forall ((m M) (w W)) (=> (mutual m w) (and (=> (b m w) (B m w)) (= (b m w) (exists ((k M)) (and (mutual k w) (R w k m) (B k w))))))))
; finite: his true thresholds, if any, have a first
(assert (and
  (forall ((m M)) (or (= (wife m) noW) (and (mutual m (wife m)) (A m (wife m)))))
  (forall ((m M) (w W)) (=> (and (mutual m w) (A m w)) (not (P m w (wife m)))))))
; finite: her true thresholds, if any, have a first
(assert (and
  (forall ((w W)) (or (= (husband w) noM) (and (mutual (husband w) w) (B (husband w) w))))
  (forall ((m M) (w W)) (=> (and (mutual m w) (B m w)) (not (R w m (husband w)))))))
; The conclusion, denied
(assert (not (and (and (= (wife noM) noW) (= (husband noW) noM)
  (forall ((m M)) (or (= (wife m) noW) (= (husband (wife m)) m)))
  (forall ((w W)) (or (= (husband w) noM) (= (wife (husband w)) w))))
 (and
  (forall ((m M)) (not (P m noW (wife m))))
  (forall ((w W)) (not (R w noM (husband w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w (wife m))) (not (R w m (husband w)))))))))
(check-sat)

; The thresholds of a stable matching satisfy every clause. An answer of sat shows that the hypotheses
; can hold together.
(set-logic UFDT)
(set-info :status sat)
(declare-datatype M ((noM) (m1) (m2) (m3)))
(declare-datatype W ((noW) (w1) (w2) (w3)))
(declare-fun P (M W W) Bool)
(declare-fun R (W M M) Bool)
(declare-fun wife (M) W)
(declare-fun husband (W) M)
(define-fun mutual ((m M) (w W)) Bool (and (distinct m noM) (distinct w noW) (P m w noW) (R w m noM)))
(define-fun A ((m M) (w W)) Bool (not (P m w (wife m))))
(define-fun a ((m M) (w W)) Bool (P m (wife m) w))
(define-fun B ((m M) (w W)) Bool (not (R w m (husband w))))
(define-fun b ((m M) (w W)) Bool (R w (husband w) m))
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
; the target is a matching
(assert (and (= (wife noM) noW) (= (husband noW) noM)
  (forall ((m M)) (or (= (wife m) noW) (= (husband (wife m)) m)))
  (forall ((w W)) (or (= (husband w) noM) (= (wife (husband w)) w)))))
; the target is stable
(assert (and
  (forall ((m M)) (not (P m noW (wife m))))
  (forall ((w W)) (not (R w noM (husband w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w (wife m))) (not (R w m (husband w)))))))
; The model is not a trivial one
(assert (exists ((m M) (w W)) (and (mutual m w) (P m w (wife m)))))
(check-sat)

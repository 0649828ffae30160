; Move each receiver's target partner to the top of her list. The target stays stable, and any
; matching that is stable now was stable before. An answer of sat shows that it fails without: the new
; lists have the target on top.
(set-logic UFDT)
(set-info :status sat)
(declare-datatype M ((noM) (m1) (m2) (m3)))
(declare-datatype W ((noW) (w1) (w2) (w3)))
(declare-fun P (M W W) Bool)
(declare-fun R (W M M) Bool)
(declare-fun wife (M) W)
(declare-fun husband (W) M)
(declare-fun wife2 (M) W)
(declare-fun husband2 (W) M)
(declare-fun R2 (W M M) Bool)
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
; the new lists are asymmetric
(assert (forall ((w W) (m M) (k M)) (not (and (R2 w m k) (R2 w k m)))))
; the new lists change nothing else
(assert (forall ((w W) (m M) (k M)) (=> (or (= (husband w) noM) (and (distinct m (husband w)) (distinct k (husband w)))) (= (R2 w m k) (R w m k)))))
; the rival is a matching
(assert (and (= (wife2 noM) noW) (= (husband2 noW) noM)
  (forall ((m M)) (or (= (wife2 m) noW) (= (husband2 (wife2 m)) m)))
  (forall ((w W)) (or (= (husband2 w) noM) (= (wife2 (husband2 w)) w)))))
; the rival is stable under the new lists
(assert (and
  (forall ((m M)) (not (P m noW (wife2 m))))
  (forall ((w W)) (not (R2 w noM (husband2 w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w (wife2 m))) (not (R2 w m (husband2 w)))))))
; The conclusion, denied
(assert (not (and (and
  (forall ((m M)) (not (P m noW (wife m))))
  (forall ((w W)) (not (R2 w noM (husband w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w (wife m))) (not (R2 w m (husband w))))))
 (and
  (forall ((m M)) (not (P m noW (wife2 m))))
  (forall ((w W)) (not (R w noM (husband2 w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w (wife2 m))) (not (R w m (husband2 w)))))))))
(check-sat)

; If a stable target is on top of every list and the pointers have no cycle, no other matching is
; stable. An answer of sat shows that it fails without: pointers lead to smaller depth.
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
(declare-fun favourite (W) M)
(define-fun acceptable_suitor ((m M) (w W)) Bool
  (and (distinct m noM) (distinct w noW) (P m w (wife m)) (R w m noM)))
(declare-fun shallower (W W) Bool)
(declare-const least W)
(define-fun differs ((w W)) Bool (distinct (husband2 w) (husband w)))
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
; the target is on top
(assert (forall ((w W) (m M)) (or (= (husband w) noM) (= m (husband w)) (R w (husband w) m))))
; the rival is a matching
(assert (and (= (wife2 noM) noW) (= (husband2 noW) noM)
  (forall ((m M)) (or (= (wife2 m) noW) (= (husband2 (wife2 m)) m)))
  (forall ((w W)) (or (= (husband2 w) noM) (= (wife2 (husband2 w)) w)))))
; the rival is stable
(assert (and
  (forall ((m M)) (not (P m noW (wife2 m))))
  (forall ((w W)) (not (R w noM (husband2 w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w (wife2 m))) (not (R w m (husband2 w)))))))
; finite: a nonempty set of suitors has a best member
(assert (forall ((m M) (w W)) (=> (acceptable_suitor m w) (and (acceptable_suitor (favourite w) w) (not (R w m (favourite w)))))))
; finite: a nonempty set of receivers has a member of least depth
(assert (forall ((w W)) (=> (differs w) (and (differs least) (not (shallower w least))))))
; finite: a matching with more proposers has more receivers (pigeonhole)
(assert (=>
  (and (forall ((m M)) (=> (= (wife2 m) noW) (= (wife m) noW)))
       (forall ((w W)) (=> (= (husband w) noM) (= (husband2 w) noM))))
  (and (forall ((m M)) (=> (= (wife m) noW) (= (wife2 m) noW)))
       (forall ((w W)) (=> (= (husband2 w) noM) (= (husband w) noM))))))
; The conclusion, denied
(assert (not (forall ((w W)) (not (differs w)))))
(check-sat)

; Giving each receiver on a cycle of pointers her favourite acceptable suitor yields another stable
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
(declare-fun favourite (W) M)
(define-fun acceptable_suitor ((m M) (w W)) Bool
  (and (distinct m noM) (distinct w noW) (P m w (wife m)) (R w m noM)))
(declare-fun on_cycle (W) Bool)
(declare-fun previous (W) W)
(declare-const start W)
(define-fun husband2 ((w W)) M (ite (on_cycle w) (favourite w) (husband w)))
(define-fun wife2 ((m M)) W (ite (on_cycle (wife m)) (previous (wife m)) (wife m)))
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
; the cycle is not empty
(assert (on_cycle start))
; pointers permute the cycle
(assert (forall ((w W)) (=> (on_cycle w) (and (acceptable_suitor (favourite w) w)
  (on_cycle (wife (favourite w))) (= (previous (wife (favourite w))) w)
  (on_cycle (previous w)) (= (wife (favourite (previous w))) w)))))
; each points by her favourite
(assert (forall ((m M) (w W)) (=> (and (on_cycle w) (acceptable_suitor m w)) (not (R w m (favourite w))))))
; The conclusion, denied
(assert (not (and (distinct (husband2 start) (husband start))
 (and (= (wife2 noM) noW) (= (husband2 noW) noM)
  (forall ((m M)) (or (= (wife2 m) noW) (= (husband2 (wife2 m)) m)))
  (forall ((w W)) (or (= (husband2 w) noM) (= (wife2 (husband2 w)) w))))
 (and
  (forall ((m M)) (not (P m noW (wife2 m))))
  (forall ((w W)) (not (R w noM (husband2 w))))
  (forall ((m M) (w W)) (or (= m noM) (= w noW) (not (P m w (wife2 m))) (not (R w m (husband2 w)))))))))
(check-sat)

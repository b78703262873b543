; invstream certificate, format 1
; checked with z3
(define-fun invstream.certificate () Bool (! (and
  (<= (- 2) x)
  (<= (- 1) x)
  (<= (- (/ 5.0 3.0)) (+ (to_real x) r))
  (<= (- 1.0) (+ (to_real x) r))
  (<= (- (/ 5.0 3.0)) (+ (to_real x) (* 2.0 r)))
  (<= (- (/ 4.0 3.0)) (+ (to_real x) (* 2.0 r)))
  (<= (- 2.0) r))
  :k-inductive 1 :proves 0))

; invstream certificate, format 1
; checked with z3
(define-fun invstream.certificate () Bool (! (and
  (<= (- 1) x)
  (<= |#count| (+ x 5))
  (<= |#count| 8)
  (<= |#count| 64)
  (<= |#count| 1024)
  (<= |#count| 1048576)
  (<= |#count| 1099511627776))
  :k-inductive 1 :proves 3 :k-liveness 8))

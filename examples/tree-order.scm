(define (walk t acc)
  (if (null? t)
      acc
      (walk (car t) (walk (caddr t) (shift k (cons (cadr t) (k acc)))))))
(reset (walk '(((() 1 ()) 2 (() 3 ())) 4 (() 5 ())) '()))

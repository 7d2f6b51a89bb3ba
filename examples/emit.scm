(define (flip) (shift k (begin (reset (k #t)) (reset (k #f)) 'no)))
(define (fail) (shift k 'no))
(define (emit v) (shift2 k (cons v (k '()))))
(reset2 (begin (reset (emit (if (flip) (if (flip) 1 (fail)) (if (flip) 3 4)))) '()))

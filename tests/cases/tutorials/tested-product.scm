#lang racket
(require rackunit)
(define visits 0)
(define (product numbers)
  (let/cc return
    (foldl (λ (n total) (set! visits (add1 visits)) (if (zero? n) (return 0) (* n total))) 1 numbers)))
(test-case "a zero ends the walk"
  (check-equal? (product '(1 0 3 4)) 0)
  (check-eqv? visits 2))
(check-= (product '(0.1 3)) 0.3 1e-9)
(check-exn exn:fail? (λ () (product '(a))))
(check-not-exn (λ () (product '())))
(product (range 1 26))

#lang racket
(require racket/control)
;; A traversal turned inside out.
(struct done ())
(struct next (item resume))
(define (walk tree)
  (cond [(null? tree) (void)]
        [(pair? tree) (walk (car tree)) (walk (cdr tree))]
        [else (shift k (next tree k))]))
(define (start tree) (reset (walk tree) (done)))
(define (same-fringe? a b)
  (let loop ([a (start a)] [b (start b)])
    (match* (a b)
      [((done) (done)) #t]
      [((next x ka) (next x kb)) (loop (ka #f) (kb #f))]
      [(_ _) #f])))
(same-fringe? '(1 (2 3) ((4))) '((1 2) 3 4))
(same-fringe? '(1 2) '(1 (3)))

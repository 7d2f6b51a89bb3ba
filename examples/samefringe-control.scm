(define (fringe t)
  (define (walk t)
    (if (pair? t)
        (control k
          (k #f) (walk (car t)) (walk (cdr t)) '())
        (control k (cons t k))))
  (prompt (walk t) '()))

(define (same-fringe? s t)
  (let loop ([a (fringe s)] [b (fringe t)])
    (if (and (pair? a) (pair? b))
        (and (= (car a) (car b))
             (loop (prompt ((cdr a) #f)) (prompt ((cdr b) #f))))
        (eq? a b))))

(same-fringe? '((1 . 2) . 3) '(1 . (2 . 3)))
(same-fringe? '((1 . 2) . 3) '(9 . (2 . 3)))

(define (next stack)
  (cond [(null? stack) '()]
        [(pair? (car stack))
         (next (cons (caar stack)
                     (cons (cdar stack) (cdr stack))))]
        [else stack]))

(define (fringe t) (next (list t)))

(define (same-fringe? s t)
  (let loop ([a (fringe s)] [b (fringe t)])
    (if (and (pair? a) (pair? b))
        (and (= (car a) (car b))
             (loop (next (cdr a)) (next (cdr b))))
        (eq? a b))))

(same-fringe? '((1 . 2) . 3) '(1 . (2 . 3)))
(same-fringe? '((1 . 2) . 3) '(9 . (2 . 3)))

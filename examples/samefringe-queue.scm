(define (next queue)
  (cond [(null? queue) '()]
        [(pair? (car queue))
         (next (append (cdr queue)
                       (list (caar queue) (cdar queue))))]
        [else queue]))

(define (fringe t) (next (list t)))

(define (same-fringe? s t)
  (let loop ([a (fringe s)] [b (fringe t)])
    (if (and (pair? a) (pair? b))
        (and (= (car a) (car b))
             (loop (next (cdr a)) (next (cdr b))))
        (eq? a b))))

(same-fringe? '((1 . 2) . 3) '(1 . (2 . 3)))
(same-fringe? '((1 . 2) . 3) '(9 . (2 . 3)))

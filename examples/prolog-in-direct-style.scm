(define clauses '((p (or (q) (q q))) (q (or () ())) (r fail)))
(define (solve goal n)
  (if (null? goal) n (solve (cdr goal) (solve-atom (car goal) n))))
(define (solve-atom a n)
  (cond [(pair? a) (shift k (let ([n (reset (k (solve (cadr a) n)))])
                              (k (solve (caddr a) n))))]
        [(assq a clauses) (solve (cdr (assq a clauses)) n)]
        [else (shift k n)]))
(reset (+ 1 (solve '(p (or (r) (q))) 0)))

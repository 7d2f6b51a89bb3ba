(define (but-last-two xs) (if (null? (cddr xs)) '() (cons (car xs) (but-last-two (cdr xs)))))
(define (last-two xs) (if (null? (cddr xs)) xs (last-two (cdr xs))))
(define (walk t i)
  (control k
    (if (pair? t)
        (let* ([r (prompt (let* ([r (k (+ i 1))]
                                 [j (walk (car t) (cdr r))])
                            (cons (car r) (walk (caddr t) j))))]
               [kids (last-two (car r))])
          (cons (cons (list (car kids) i (cadr kids)) (but-last-two (car r))) (cdr r)))
        (let ([r (prompt (k (+ i 1)))])
          (cons (cons i (car r)) (cdr r))))))
(caar (prompt (let ([i (walk '((0 0 0) 0 0) 1)]) (cons '() i))))

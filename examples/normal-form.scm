(define (conjunction t)
  (cond [(eq? t #t) '()]
        [(eq? t #f) (shift k '())]
        [(symbol? t) (list t)]
        [(eq? (car t) 'and) (append (conjunction (cadr t)) (conjunction (caddr t)))]
        [else (shift k (append (reset (k (conjunction (cadr t))))
                               (reset (k (conjunction (caddr t))))))]))
(reset (list (conjunction '(and (or a (or #f b)) (and #t (or c d))))))

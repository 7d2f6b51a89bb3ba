(define (walk xs)
  (if (null? xs)
      '()
      (walk (shift k
              (cons (car xs)
                    (k (cdr xs)))))))

(reset (walk '(1 2 3)))

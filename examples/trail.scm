(define (walk xs)
  (if (null? xs)
      '()
      (walk (control k
              (cons (car xs)
                    (k (cdr xs)))))))

(prompt (walk '(1 2 3)))

(define (visit xs)
  (if (null? xs)
      (control k (k '()))
      (cons (car xs) (visit (cdr xs)))))

(prompt (visit '(1 2 3 4 5)))

;; A link names a step, and these procedures take steps: once released, their code stays as it is.

(define (map f xs . more)
  (if (null? more)
      (%map f (%list 'map xs))
      (%map-across f (%lists 'map (cons xs more)))))

(define (%map f xs)
  (if (null? xs) '() (cons (f (car xs)) (%map f (cdr xs)))))

(define (%map-across f lists)
  (if (memq '() lists)
      '()
      (cons (apply f (%cars lists)) (%map-across f (%cdrs lists)))))

(define (for-each f xs . more)
  (if (null? more)
      (%for-each f (%list 'for-each xs))
      (%for-each-across f (%lists 'for-each (cons xs more)))))

(define (%for-each f xs)
  (unless (null? xs)
    (f (car xs))
    (%for-each f (cdr xs))))

(define (%for-each-across f lists)
  (unless (memq '() lists)
    (apply f (%cars lists))
    (%for-each-across f (%cdrs lists))))

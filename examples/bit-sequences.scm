(define (flip) (shift k (begin (k #t) (k #f) "No")))
(define (fail) (shift k "No"))
(define (bits n s)
  (cond [(zero? n) (if (zero? s) '() (fail))]
        [(or (zero? s) (flip)) (cons 0 (bits (- n 1) s))]
        [else (cons 1 (bits (- n 1) (- s 1)))]))
(reset (begin (display (bits 4 2)) (newline)))

(define (escape)
  (call/cc (lambda (k)
             (* 10 (k 41)))))

(+ 1 (escape))

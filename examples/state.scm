(define (get)
  (shift k (lambda (s) ((k s) s))))

(define (put new)
  (shift k (lambda (s) ((k #f) new))))

((reset (put (+ (get) 1))
        (let ([result (* 10 (get))])
          (lambda (s) result)))
 4)

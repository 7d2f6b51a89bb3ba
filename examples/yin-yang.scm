(define rows 0)

(call/cc
 (lambda (stop)
   (let* ([yin ((lambda (k)
                  (newline)
                  (set! rows (+ rows 1))
                  (when (> rows 6) (stop 'done))
                  k)
                (call/cc (lambda (k) k)))]
          [yang ((lambda (k) (display "*") k)
                 (call/cc (lambda (k) k)))])
     (yin yang))))

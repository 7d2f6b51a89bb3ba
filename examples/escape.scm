(+ 1 (call/cc (lambda (k)
                (* 10 (k 41)))))

(add1 ((lambda (f) (f (f 1)))
       (lambda (x) (add1 x))))

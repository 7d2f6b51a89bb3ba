(define (walk t i)
  (shift k
    (if (pair? t)
        (let ([done (reset (k (walk (caddr t) (walk (car t) (+ i 1)))))])
          (cons (list (car done) i (cadr done)) (cddr done)))
        (cons i (k (+ i 1))))))
(car (reset (begin (walk '((0 0 0) 0 0) 1) '())))

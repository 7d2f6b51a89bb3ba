(define (norm t)
  (cond [(symbol? t) (list t)]
        [(eqv? t 1) '()]
        [(eqv? t 2) (shift k1 '())]
        [(eqv? t 3) (shift2 k2 '())]
        [(= (cadr t) 1) (append (norm (caddr t)) (norm (cadddr t)))]
        [(= (cadr t) 2)
         (shift k1 (append (reset (k1 (norm (caddr t)))) (reset (k1 (norm (cadddr t))))))]
        [else
         (shift k1 (shift2 k2 (append (reset2 (k2 (reset (k1 (norm (caddr t))))))
                                      (reset2 (k2 (reset (k1 (norm (cadddr t)))))))))]))
(reset2 (list (reset (list (norm '(* 1 (* 2 a (* 2 2 b)) (* 3 c (* 3 3 (* 1 d 1)))))))))

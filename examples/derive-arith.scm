(struct Num (n))
(struct Plus (left right))

(define (eval e)
  (match e
    [(Num n) n]
    [(Plus left right) (+ (eval left) (eval right))]))

(eval (Plus (Plus (Num 1) (Num 2)) (Num 4)))

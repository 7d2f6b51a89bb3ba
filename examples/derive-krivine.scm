(struct Lit (n))
(struct Var (x))
(struct Lam (x body))
(struct App (fun arg))
(struct Succ (arg))

(define (lookup x env) (cdr (assq x env)))
(define (extend x v env) (cons (cons x v) env))

(define (eval t env)
  (match t
    [(Lit n) n]
    [(Var x)
     (let ([thunk (lookup x env)])
       (thunk))]
    [(Lam x body)
     (lambda (thunk) (eval body (extend x thunk env)))]
    [(App fun arg)
     ((eval fun env) (lambda () (eval arg env)))]
    [(Succ arg) (add1 (eval arg env))]))

(define (run t) (eval t '()))

;; The argument would never end, and is never needed.
(define twin (Lam 'y (App (Var 'y) (Var 'y))))
(run (App (Lam 'x (Succ (Lit 41))) (App twin twin)))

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
    [(Var x) (lookup x env)]
    [(Lam x body)
     (lambda (v) (eval body (extend x v env)))]
    [(App fun arg) ((eval fun env) (eval arg env))]
    [(Succ arg) (add1 (eval arg env))]))

(define (run t) (eval t '()))

(run (App (Lam 'x (Succ (Var 'x))) (Lit 41)))

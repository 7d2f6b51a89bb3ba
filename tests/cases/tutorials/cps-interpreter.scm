#lang racket
(define (interpret e env k)
  (match e
    [(? number?) (k e)]
    [(? symbol?) (k (hash-ref env e))]
    [`(λ (,x) ,body) (k (λ (v k) (interpret body (hash-set env x v) k)))]
    [`(,(and op (or '+ '*)) ,a ,b)
     (interpret a env (λ (a) (interpret b env (λ (b) (k ((case op [(+) +] [else *]) a b))))))]
    [`(reset ,body) (k (interpret body env identity))]
    [`(shift ,c ,body) (interpret body (hash-set env c (λ (v k2) (k2 (k v)))) identity)]
    [(list f a) (interpret f env (λ (f) (interpret a env (λ (a) (f a k)))))]))
(module+ main (run '(+ 1 (reset (* 2 (shift k (k (k 5))))))))
(define (run e) (displayln (interpret e (hasheq) identity)))
(run '((λ (x) (* x x)) 12))

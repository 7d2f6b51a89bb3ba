(define (lookup x env) (cdr (assq x env)))

;; The first use of an argument evaluates it for the others.
(define (suspend t env)
  (let ([value #f])
    (lambda ()
      (unless value
        (set! value (eval t env)))
      value)))

(define (eval t env)
  (cond
    [(number? t) t]
    [(symbol? t) ((lookup t env))]
    [(eq? (car t) 'lambda)
     (lambda (thunk)
       (eval (caddr t) (cons (cons (caadr t) thunk) env)))]
    [(eq? (car t) '+)
     (displayln "adding")
     (+ (eval (cadr t) env) (eval (caddr t) env))]
    [else ((eval (car t) env) (suspend (cadr t) env))]))

(eval '((lambda (x) (+ x x)) (+ 20 1)) '())

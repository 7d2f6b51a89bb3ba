(define (eval t handler)
  (match t
    [(? number? n) n]
    [`(+ ,a ,b) (+ (eval a handler) (eval b handler))]
    [`(raise ,a) (handler (eval a handler))]
    [`(try ,body ,recovery)
     (let/cc done
       (+ (let/cc raised (done (eval body raised)))
          (eval recovery handler)))]))

(define (run t)
  (let/cc stop
    (eval t (lambda (v) (stop (list 'uncaught v))))))

;; `try` adds what was raised to its second operand.
(run '(+ 1 (try (+ 10 (raise 2)) 39)))

#lang racket
(struct not-found exn:fail (key))
(define-syntax try
  (syntax-rules (catch finally)
    [(_ body (catch [test e handler] ...) (finally cleanup))
     (dynamic-wind void (λ () (with-handlers ([test (λ (e) handler)] ...) body)) (λ () cleanup))]))
(define (fetch key)
  (hash-ref #hash((a . 1) (z . 0)) key
            (λ () (raise (not-found "no such key" (current-continuation-marks) key)))))
(for/list ([key '(a b z)])
  (try (/ 10 (fetch key))
       (catch [not-found? e (list (exn-message e) (not-found-key e))]
              [exn:fail:contract:divide-by-zero? e +inf.0])
       (finally (printf "closed ~a~n" key))))

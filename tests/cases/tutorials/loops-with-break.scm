#lang racket
(define-syntax-rule (repeat-while test (break continue) body ...)
  (let/ec break (let loop () (when test (let/ec continue body ...) (loop)))))
(define-syntax-rule (inc! x) (set! x (add1 x)))
(define loop 0) ; the macro's own `loop` is another
(repeat-while #t (stop next)
  (inc! loop)
  (when (even? loop) (next (void)))
  (when (> loop 7) (stop 'stopped))
  (display loop))

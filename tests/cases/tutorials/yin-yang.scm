#lang racket
(define left 30)
(let/ec stop
  (define ((show c) k) (when (zero? left) (stop (newline))) (set! left (sub1 left)) (write-char c) k)
  (let* ([yin ((show #\@) (call/cc values))] [yang ((show #\*) (call/cc values))])
    (yin yang)))

#lang racket
(require racket/generator)
(define fibonacci (generator () (let loop ([a 0] [b 1]) (yield a) (loop b (+ a b)))))
(for/list ([_ 10]) (fibonacci))
(define echo (generator (first) (yield (list (yield first))) 'finished))
(list (echo 1) (echo 2) (echo) (echo))
(for/list ([x (in-generator (for-each yield '(a b c)))]) x)

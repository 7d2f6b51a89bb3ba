#lang racket
(require racket/control)
(define (slot show) (shift k (λ (x) (k (show x)))))
(define-syntax-rule (sprintf part ...) (reset (string-append part ...)))
(define line (sprintf (slot string-upcase) " has " (slot number->string) " of " (slot ~s)))
(((line "the box") 3/4) '(a "b"))

#lang racket
(require racket/control)
(define counter 0)
(define (fresh) (set! counter (+ counter 1)) (string->symbol (format "t~a" counter)))
(define (name! e) (shift k (let ([t (fresh)]) `(let ([,t ,e]) ,(k t)))))
(define/match (normalize e)
  [((list 'if c a b)) (let ([c (normalize c)]) (name! `(if ,c ,(reset (normalize a)) ,(reset (normalize b)))))]
  [((list parts ...)) (name! (map normalize parts))]
  [(atom) atom])
(reset (normalize '(f (g x) (if (p x) (h 1) 2))))

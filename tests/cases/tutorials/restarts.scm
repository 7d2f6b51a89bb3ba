#lang racket
(define restarts (make-parameter '()))
(define on-problem (make-parameter (λ (p) (error 'signal "nobody handles ~a" p))))
(define-syntax-rule (restart-case body [name formals reply] ...)
  ((let/ec leave
     (parameterize ([restarts (list* (cons 'name (λ formals (leave (λ () reply)))) ... (restarts))])
       (let ([result body]) (λ () result))))))
(define (invoke name . arguments) (apply (cdr (assq name (restarts))) arguments))
(define (parse text)
  (restart-case (or (string->number text) ((on-problem) text)) [use-value (v) v] [skip () #f]))
(parameterize ([on-problem (λ (text) (if (equal? text "") (invoke 'skip) (invoke 'use-value 0)))])
  (filter-map parse (string-split "1,two,,4" ",")))
(with-handlers ([exn:fail? exn-message]) (parse "x"))

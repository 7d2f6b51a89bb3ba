#lang racket
(define state-tag (make-continuation-prompt-tag 'state))
(define (request f)
  (call-with-composable-continuation (λ (k) (abort-current-continuation state-tag f k)) state-tag))
(define (get) (request (λ (s) (values s s))))
(define (put! new) (request (λ (s) (values (void) new))))
(define (run-state state thunk)
  (call-with-continuation-prompt
   thunk state-tag
   (λ (f k) (let-values ([(answer state) (f state)]) (run-state state (λ () (k answer)))))))
(run-state 1 (λ () (for ([i (in-range 1 6)]) (put! (* i (get)))) (format "5! = ~a" (get))))

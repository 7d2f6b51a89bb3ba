#lang racket
(require racket/control)
(define sessions (make-hash))
(define (ask question)
  (shift k (let ([url (~a "/k/" (hash-count sessions))])
             (hash-set! sessions url k)
             `(form ([action ,url]) ,question))))
(define (submit url text) ((hash-ref sessions url) (string->number (string-trim text))))
(reset `(p "The sum is " ,(+ (ask "First?") (ask "Second?"))))
(submit "/k/0" " 3 ")
(submit "/k/1" "4")
(submit "/k/0" "10") ; the back button
(submit "/k/2" "0.5")

;; Guile, R7RS
(import (scheme base) (scheme write) (scheme lazy) (scheme case-lambda))
(define fuel 0)
(define out-of-fuel #f)
(define (tick!)
  (if (= fuel 0) (call/cc (lambda (k) (out-of-fuel #f (lambda () (k #f))))))
  (set! fuel (- fuel 1)))
(define run
  (case-lambda
    ((work) (run work 25))
    ((work ticks)
     (set! fuel ticks)
     (call/cc (lambda (k) (set! out-of-fuel k) (let ((v (work))) (out-of-fuel #t v)))))))
(define (fib n) (tick!) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define answer (delay (fib 10)))
(let loop ((work (lambda () (force answer))) (slices 1))
  (let-values (((done? result) (run work)))
    (if done? (write (vector result slices (force answer))) (loop result (+ slices 1)))))
(newline)

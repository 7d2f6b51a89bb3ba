#lang racket
(define trail '())
(define (fail) (let ([k (car trail)]) (set! trail (cdr trail)) (k #f)))
(define (choose options)
  (cond [(null? options) (fail)]
        [(let/cc k (set! trail (cons k trail)) #t) (car options)]
        [else (choose (cdr options))]))
(define (insist ok?) (unless ok? (fail)))
(let* ([floors (range 1 5)]
       [red (choose floors)] [green (choose floors)] [blue (choose floors)] [grey (choose floors)])
  (insist (not (check-duplicates (list red green blue grey))))
  (insist (> red blue))
  (insist (= 2 (abs (- green grey))))
  (insist (odd? red))
  `((red ,red) (green ,green) (blue ,blue) (grey ,grey)))

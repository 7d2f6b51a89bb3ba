#lang racket
(require racket/control)
(define-struct node (left label right))
(define (leaf x) (make-node #f x #f))
(define tree (make-node (make-node (leaf 4) 2 (leaf 5)) 1 (make-node #f 3 (leaf 6))))
(define (visit-all postpone)
  (with-output-to-string
    (λ () (prompt (let visit ([t tree])
                    (when t (postpone (λ () (display (node-label t)) (visit (node-left t)) (visit (node-right t))))))))))
(visit-all (λ (work) (control k (k #f) (work))))
(visit-all (λ (work) (shift k (k #f) (work))))
